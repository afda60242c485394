add_subdirectory(dense)
if(RAKES_DENSE_ONLY)
  return()
endif()

include(RakesTesting)
add_executable(example_eigs eigs.cpp)
rakes_internal_target(example_eigs)
target_link_libraries(example_eigs PRIVATE rakes::rakes)
add_test(NAME example_eigs COMMAND ${RAKES_TEST_LAUNCHER} 2 $<TARGET_FILE:example_eigs>)
set_tests_properties(example_eigs PROPERTIES PROCESSORS 2 TIMEOUT ${RAKES_TEST_TIMEOUT}
                                             PASS_REGULAR_EXPRESSION "-9\\.8696.*Certified")
