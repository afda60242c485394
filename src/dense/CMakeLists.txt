find_package(LAPACK REQUIRED)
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
add_library(rakes::dense ALIAS rakes_dense)
rakes_internal_target(rakes_dense)
set_target_properties(rakes_dense PROPERTIES EXPORT_NAME dense POSITION_INDEPENDENT_CODE ON)
target_compile_features(rakes_dense PUBLIC cxx_std_17)
target_include_directories(rakes_dense PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                                              "$<INSTALL_INTERFACE:include>")
target_link_libraries(rakes_dense PRIVATE LAPACK::LAPACK hwy::hwy)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # A square root is then one instruction, and position independence does not prevent inlining.
  target_compile_options(rakes_dense PRIVATE -fno-math-errno -fno-semantic-interposition)
endif()
