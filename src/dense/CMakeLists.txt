find_package(hwy CONFIG REQUIRED)

add_library(rakes_dense
  balance.cpp
  early_deflation.cpp
  eigenvectors.cpp
  frame.cpp
  iteration.cpp
  kernels.cpp
  lapack.cpp
  preparation.cpp
  recurrence.cpp
  reduction.cpp
  schur.cpp
  schur_form.cpp
  shifts.cpp
  spectrum.cpp
  swap.cpp
  sweep.cpp
  triangular_reduction.cpp
  two_by_two.cpp
  validate.cpp)
rakes_public_library(rakes_dense dense)
target_link_libraries(rakes_dense PRIVATE ${rakes_blas} hwy::hwy)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # A square root is then one instruction, and position independence does not prevent inlining.
  target_compile_options(rakes_dense PRIVATE -fno-math-errno -fno-semantic-interposition)
endif()
