include("${PROJECT_SOURCE_DIR}/tests/dense/pairs.cmake")

add_executable(dense_benchmark benchmark.cpp)
rakes_internal_target(dense_benchmark)
find_package(hwy CONFIG REQUIRED)
target_link_libraries(dense_benchmark PRIVATE rakes_dense_pairs hwy::hwy)

if(TARGET rakes_dense_contour)
  add_executable(dense_experiments experiments.cpp)
  rakes_internal_target(dense_experiments)
  target_link_libraries(dense_experiments PRIVATE rakes_dense_contour)
endif()
