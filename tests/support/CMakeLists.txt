find_package(Eigen3 REQUIRED NO_MODULE)

add_library(rakes_test_support STATIC entries.cpp oracle.cpp)
rakes_internal_target(rakes_test_support)
target_include_directories(rakes_test_support PUBLIC "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(rakes_test_support PUBLIC rakes::rakes Eigen3::Eigen GTest::gtest GTest::gmock
                                         PRIVATE ${rakes_blas})

add_library(rakes_test_main STATIC main.cpp)
rakes_internal_target(rakes_test_main)
rakes_unoptimised(rakes_test_main)
target_link_libraries(rakes_test_main PUBLIC rakes_test_support)
