# Always shared: it then brings Trilinos and the C++ run time itself, and a project in C or Fortran
# needs no C++ compiler to link it.
add_library(rakes_c SHARED callbacks.cpp guard.cpp matrix.cpp options.cpp result.cpp runtime.cpp
                           solve.cpp user_code.cpp)
rakes_public_library(rakes_c c)
set_target_properties(rakes_c PROPERTIES INTERFACE_COMPILE_FEATURES "")
target_link_libraries(rakes_c PUBLIC MPI::MPI_CXX PRIVATE rakes::rakes)
set_source_files_properties(runtime.cpp PROPERTIES COMPILE_DEFINITIONS
                                                   "RAKES_VERSION=\"${PROJECT_VERSION}\"")
if(NOT RAKES_INSTALL)
  set_target_properties(rakes_c PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# Only a parent project enables Fortran.
if(CMAKE_Fortran_COMPILER_LOADED)
  find_package(MPI QUIET COMPONENTS Fortran)
  if(TARGET MPI::MPI_Fortran)
    include(RakesFortran)
    rakes_add_fortran_module("${CMAKE_CURRENT_SOURCE_DIR}/fortran")
  endif()
endif()
