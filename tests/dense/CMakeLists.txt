include(pairs.cmake)

add_executable(dense_tests
  eigenvectors_test.cpp
  hard_cases_test.cpp
  iteration_test.cpp
  recurrence_test.cpp
  schur_form_test.cpp
  schur_test.cpp)
rakes_internal_target(dense_tests)
target_link_libraries(dense_tests PRIVATE rakes_dense_pairs GTest::gtest_main)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # The time goes into the library; optimising the assertions only slows the build.
  target_compile_options(dense_tests PRIVATE -O0)
endif()

add_test(NAME dense COMMAND dense_tests)
set_tests_properties(dense PROPERTIES ENVIRONMENT OPENBLAS_NUM_THREADS=1)
