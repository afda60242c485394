cmake_minimum_required(VERSION 3.21)
project(rakes VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A restarted rational Krylov eigensolver")

option(RAKES_DENSE_ONLY "Build only rakes::dense, which needs neither MPI nor Trilinos" OFF)
option(RAKES_WITH_MUMPS "Build the MUMPS solver when MUMPS is found" ON)
option(RAKES_BUILD_TESTS "Build the tests and examples" OFF)
option(RAKES_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(RAKES_WERROR "Treat compiler warnings as errors" OFF)
set(RAKES_SANITIZE "" CACHE STRING "Value for -fsanitize, such as address,undefined")

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(RakesBuild)

add_subdirectory(src)

if(RAKES_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
endif()
if(RAKES_BUILD_BENCHMARKS)
  add_subdirectory(tests/benchmarks)
endif()
