get_target_property(python rakes_python RAKES_PYTHON)
foreach(name IN ITEMS serial ranks)
  rakes_add_script_test(NAME python_${name} SCRIPT run.sh RANKS 1)
  set_property(TEST python_${name} APPEND PROPERTY ENVIRONMENT "RAKES_PYTHON=${python}"
               "RAKES_PYTHON_TESTS=${name}" "PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endforeach()
set_tests_properties(python_ranks PROPERTIES PROCESSORS 2)
