rakes_add_script_test(NAME lint_cache SCRIPT tidy_test.sh RANKS 1)
