find_package(hwy CONFIG REQUIRED)
include(pairs.cmake)

add_executable(dense_tests
  balance_test.cpp
  eigenvectors_test.cpp
  hard_cases_test.cpp
  iteration_test.cpp
  kernels_test.cpp
  recurrence_test.cpp
  reduction_test.cpp
  schur_form_test.cpp
  schur_test.cpp
  spectrum_test.cpp
  swap_test.cpp
  sweep_test.cpp
  validate_test.cpp)
rakes_internal_target(dense_tests)
target_link_libraries(dense_tests PRIVATE rakes_dense_pairs hwy::hwy GTest::gtest_main)
rakes_unoptimised(dense_tests)

add_test(NAME dense COMMAND dense_tests)
set_tests_properties(dense PROPERTIES ENVIRONMENT OPENBLAS_NUM_THREADS=1)

if(TARGET rakes_dense_contour)
  add_executable(dense_contour_test contour_test.cpp)
  rakes_internal_target(dense_contour_test)
  rakes_unoptimised(dense_contour_test)
  target_link_libraries(dense_contour_test PRIVATE rakes_dense_contour GTest::gtest_main)
  add_test(NAME dense_contour COMMAND dense_contour_test)
  set_tests_properties(dense_contour PROPERTIES ENVIRONMENT OPENBLAS_NUM_THREADS=1
                                                SKIP_REGULAR_EXPRESSION "SKIPPED")
endif()
