rakes_add_script_test(NAME docs_snippets SCRIPT snippets_test.sh RANKS 1)
rakes_add_script_test(NAME docs_layers SCRIPT layers_test.sh RANKS 1)
rakes_add_script_test(NAME docs_commands SCRIPT commands_test.sh)
