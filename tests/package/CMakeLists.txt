if(NOT RAKES_INSTALL)
  return()
endif()

set(components rakes)
foreach(adapter IN ITEMS anasazi loca)
  if(TARGET rakes::${adapter})
    string(APPEND components " ${adapter}")
  endif()
endforeach()

# The projects must use this build's compiler, dependencies and sanitizers.
set(arguments "-DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}")
if(RAKES_SANITIZE)
  list(APPEND arguments "-DCMAKE_CXX_FLAGS=-fsanitize=${RAKES_SANITIZE}")
endif()
cmake_path(CONVERT "${CMAKE_PREFIX_PATH}" TO_NATIVE_PATH_LIST prefixes)

add_test(NAME package COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/package_test.sh"
                              "${PROJECT_BINARY_DIR}" "${components}" ${arguments})
set(environment "MPIEXEC=${MPIEXEC_EXECUTABLE}" "MPIEXEC_NUMPROC_FLAG=${MPIEXEC_NUMPROC_FLAG}")
if(prefixes)
  list(APPEND environment "CMAKE_PREFIX_PATH=${prefixes}")
endif()
set_tests_properties(package PROPERTIES ENVIRONMENT "${environment}")
rakes_schedule_test(package 1) # it mostly compiles
