# The seeded pairs that the tests and the benchmarks share; either may be built without the other.
if(NOT TARGET rakes_dense_pairs)
  add_library(rakes_dense_pairs STATIC "${CMAKE_CURRENT_LIST_DIR}/pairs.cpp")
  rakes_internal_target(rakes_dense_pairs)
  target_include_directories(rakes_dense_pairs PUBLIC "${CMAKE_CURRENT_LIST_DIR}")
  target_link_libraries(rakes_dense_pairs PUBLIC rakes::dense PRIVATE ${rakes_blas})
endif()

# Reading the data folder takes the project's Matrix Market parser, which a dense-only build lacks.
if(TARGET rakes_io_parsers AND NOT TARGET rakes_dense_contour)
  add_library(rakes_dense_contour STATIC "${CMAKE_CURRENT_LIST_DIR}/contour.cpp")
  rakes_internal_target(rakes_dense_contour)
  target_link_libraries(rakes_dense_contour PUBLIC rakes_dense_pairs PRIVATE rakes_io_parsers)
endif()
