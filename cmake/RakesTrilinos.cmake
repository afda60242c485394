# Finds MPI and Trilinos, and wraps them in the target rakes_trilinos.
# Every difference between Trilinos releases lives here or in src/space/tpetra.hpp.

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Trilinos COMPONENTS Amesos2 Tpetra)
if(NOT Trilinos_FOUND)
  message(FATAL_ERROR "Trilinos with Tpetra and Amesos2 was not found. Add its prefix to "
                      "CMAKE_PREFIX_PATH or, on Debian, install trilinos-all-dev.")
endif()

add_library(rakes_trilinos INTERFACE)
if(TARGET Trilinos::all_selected_libs)
  target_link_libraries(rakes_trilinos INTERFACE Trilinos::all_selected_libs)
else()
  target_include_directories(rakes_trilinos SYSTEM INTERFACE ${Trilinos_INCLUDE_DIRS}
                                                             ${Trilinos_TPL_INCLUDE_DIRS})
  target_link_libraries(rakes_trilinos INTERFACE ${Trilinos_LIBRARIES} ${Trilinos_TPL_LIBRARIES})
  # Before release 14 the targets do not carry the flag that Kokkos' OpenMP back end needs.
  if(Trilinos_CXX_COMPILER_FLAGS MATCHES "-[fq]openmp")
    find_package(OpenMP REQUIRED COMPONENTS CXX)
    target_link_libraries(rakes_trilinos INTERFACE OpenMP::OpenMP_CXX)
  endif()
endif()
target_link_libraries(rakes_trilinos INTERFACE MPI::MPI_CXX)
