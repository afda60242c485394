# Without MPI or Trilinos, so that ThreadSanitizer can run it.
add_executable(frontal_test lu_test.cpp parts_test.cpp)
rakes_internal_target(frontal_test)
target_link_libraries(frontal_test PRIVATE rakes_frontal GTest::gtest_main)
add_test(NAME frontal COMMAND frontal_test)
set_tests_properties(frontal PROPERTIES PROCESSORS 2 TIMEOUT ${RAKES_TEST_TIMEOUT}
                                        ENVIRONMENT OPENBLAS_NUM_THREADS=1)
