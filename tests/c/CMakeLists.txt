rakes_add_test(NAME c_interface SOURCES bad_input_test.cpp callbacks_test.cpp solve_test.cpp
               LIBRARIES rakes::c RANKS 1 2)

# The programs in C and Fortran are built as a user builds them: against an installed prefix. They
# could not load a library with sanitizers.
if(RAKES_INSTALL AND NOT RAKES_SANITIZE)
  foreach(language IN ITEMS c fortran)
    set(name installed_${language})
    add_test(NAME ${name} COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.sh"
                                  "${PROJECT_BINARY_DIR}")
    set(environment "MPIEXEC=${MPIEXEC_EXECUTABLE}" "MPIEXEC_NUMPROC_FLAG=${MPIEXEC_NUMPROC_FLAG}")
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77)
    rakes_schedule_test(${name} 1) # it mostly compiles and waits for MPI to start
  endforeach()
endif()
