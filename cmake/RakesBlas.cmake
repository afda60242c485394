# Sets `rakes_blas` to the LAPACK and BLAS that every target links. They are those of Trilinos: with
# two in one process, the order of loading would decide which one runs.

set(RAKES_BLAS_LIBRARIES "" CACHE STRING "LAPACK and the BLAS, if not those of Trilinos")

function(rakes_choose_blas)
  if(RAKES_BLAS_LIBRARIES)
    set(libraries ${RAKES_BLAS_LIBRARIES})
  elseif(RAKES_TRILINOS_BLAS)
    set(libraries ${RAKES_TRILINOS_BLAS})
  else()
    set(BLA_SIZEOF_INTEGER 4)
    find_package(LAPACK REQUIRED)
    set(libraries ${LAPACK_LINKER_FLAGS} ${LAPACK_LIBRARIES})
  endif()

  if(NOT CMAKE_CROSSCOMPILING AND NOT libraries STREQUAL rakes_blas)
    set(folder "${PROJECT_BINARY_DIR}/CMakeFiles/blas_integers")
    # A library that reads 64 bits finds a negative length here, and returns zero.
    file(WRITE "${folder}/main.cpp" [[
      extern "C" double ddot_(const int*, const double*, const int*, const double*, const int*);
      int main() {
        alignas(8) const int length[] = {1, -1};
        alignas(8) const int step[] = {1, 0};
        const double one = 1;
        return ddot_(length, &one, step, &one, step) == 1 ? 0 : 64;
      }]])
    try_run(rakes_blas_exit rakes_blas_links "${folder}" "${folder}/main.cpp"
            LINK_LIBRARIES ${libraries} COMPILE_OUTPUT_VARIABLE log)
    if(NOT rakes_blas_links)
      message(FATAL_ERROR "The BLAS in ${libraries} cannot be linked. Name LAPACK and the BLAS in "
                          "RAKES_BLAS_LIBRARIES.\n${log}")
    elseif(rakes_blas_exit EQUAL 64)
      message(FATAL_ERROR "The BLAS in ${libraries} takes 64-bit integers, but rakes and Trilinos "
                          "pass 32-bit ones. Name its LP64 build in RAKES_BLAS_LIBRARIES.")
    endif()
  endif()
  set(rakes_blas "${libraries}" CACHE INTERNAL "")
endfunction()

rakes_choose_blas()
