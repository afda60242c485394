# Objects, which go into rakes::rakes. Their tests link them without MPI or Trilinos.
add_library(
  rakes_frontal OBJECT
  analysis.cpp
  assembly.cpp
  blas.cpp
  factorize.cpp
  front.cpp
  graph.cpp
  kernels.cpp
  ordering.cpp
  solve.cpp
  storage.cpp
  team.cpp
  tree.cpp)
rakes_internal_target(rakes_frontal)
set_target_properties(rakes_frontal PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(rakes_frontal PUBLIC ${rakes_blas} hwy::hwy Orderings::Orderings Threads::Threads
                                           ${CMAKE_DL_LIBS})
