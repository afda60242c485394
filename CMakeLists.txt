cmake_minimum_required(VERSION 3.21)
project(rakes VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A restarted rational Krylov eigensolver")

option(RAKES_DENSE_ONLY "Build only rakes::dense, which needs neither MPI nor Trilinos" OFF)
option(RAKES_WITH_MUMPS "Build the MUMPS solver when MUMPS is found" ON)
option(RAKES_WITH_ANASAZI "Build rakes::anasazi when Trilinos has Anasazi" ON)
option(RAKES_WITH_LOCA "Build rakes::loca when Trilinos has LOCA and Thyra" ON)
option(RAKES_WITH_ZOLTAN2 "Partition matrices from files when Trilinos has Zoltan2" ON)
option(RAKES_BUILD_PROGRAM "Build the program rakes" ${PROJECT_IS_TOP_LEVEL})
option(RAKES_INSTALL "Add the rules that install rakes" ${PROJECT_IS_TOP_LEVEL})
option(RAKES_BUILD_TESTS "Build the tests and examples" OFF)
option(RAKES_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(RAKES_PRECOMPILE "Precompile other libraries' headers, with GCC" ON)
option(RAKES_WERROR "Treat compiler warnings as errors" OFF)
set(RAKES_SANITIZE "" CACHE STRING "Value for -fsanitize, such as address,undefined")

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(RakesBuild)

add_subdirectory(src)
if(RAKES_INSTALL)
  include(RakesInstall)
endif()

if(RAKES_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
endif()
if(RAKES_BUILD_BENCHMARKS)
  add_subdirectory(tests/benchmarks)
endif()

get_property(is_multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
if(RAKES_PRECOMPILE AND PROJECT_IS_TOP_LEVEL AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND
   NOT is_multi_config AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
  include(RakesPrecompiled)
endif()
