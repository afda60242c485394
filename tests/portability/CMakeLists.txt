foreach(name IN ITEMS configure setup sources)
  rakes_add_script_test(NAME portability_${name} SCRIPT ${name}_test.sh RANKS 1)
endforeach()
cmake_path(CONVERT "${CMAKE_PREFIX_PATH}" TO_NATIVE_PATH_LIST prefixes)
set_property(TEST portability_configure APPEND PROPERTY ENVIRONMENT "CXX=${CMAKE_CXX_COMPILER}"
             "CMAKE_PREFIX_PATH=${prefixes}")
