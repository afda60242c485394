find_package(fmt REQUIRED)
find_package(MPI REQUIRED COMPONENTS CXX)

add_library(rakes_bench_contender STATIC contender.cpp question.cpp)
target_link_libraries(rakes_bench_contender PUBLIC rakes_io_parsers PRIVATE fmt::fmt)
rakes_internal_target(rakes_bench_contender)

# Makes the program bench_NAME. The arguments after the source are libraries.
function(rakes_add_contender name source)
  add_executable(bench_${name} ${source})
  target_link_libraries(bench_${name} PRIVATE rakes_bench_contender ${ARGN})
  rakes_internal_target(bench_${name})
endfunction()

rakes_add_contender(rakes rakes_contender.cpp rakes_io)

add_library(rakes_bench_shift_invert STATIC shift_invert.cpp)
target_link_libraries(rakes_bench_shift_invert PUBLIC rakes_bench_contender rakes_io)
rakes_internal_target(rakes_bench_shift_invert)

include(RakesTrilinos)
rakes_find_trilinos(trilinos_anasazi Anasazi Tpetra)
if(TARGET trilinos_anasazi)
  rakes_add_contender(anasazi anasazi_contender.cpp rakes_bench_shift_invert trilinos_anasazi)
endif()

find_path(ARPACK_INCLUDE arpack.hpp PATH_SUFFIXES arpack arpack-ng)
find_library(ARPACK_LIBRARY arpack)
if(ARPACK_INCLUDE AND ARPACK_LIBRARY)
  rakes_add_contender(arpack arpack_contender.cpp rakes_bench_shift_invert ${ARPACK_LIBRARY})
  target_include_directories(bench_arpack SYSTEM PRIVATE ${ARPACK_INCLUDE})
endif()

# A PETSc has one scalar type, so each needs a program of its own. The names and places are
# Debian's; set the four cache variables of a build to use another.
foreach(scalar real complex)
  find_path(PETSC_${scalar}_INCLUDE petscconf.h
            PATHS /usr/lib/petscdir/petsc-${scalar}/include NO_DEFAULT_PATH)
  find_path(SLEPC_${scalar}_INCLUDE slepceps.h
            PATHS /usr/lib/slepcdir/slepc-${scalar}/include NO_DEFAULT_PATH)
  find_library(PETSC_${scalar}_LIBRARY petsc_${scalar})
  find_library(SLEPC_${scalar}_LIBRARY slepc_${scalar})
  if(PETSC_${scalar}_INCLUDE AND SLEPC_${scalar}_INCLUDE AND
     PETSC_${scalar}_LIBRARY AND SLEPC_${scalar}_LIBRARY)
    rakes_add_contender(slepc_${scalar} slepc_contender.cpp
                        ${SLEPC_${scalar}_LIBRARY} ${PETSC_${scalar}_LIBRARY} MPI::MPI_CXX)
    target_include_directories(bench_slepc_${scalar} SYSTEM PRIVATE
                               ${SLEPC_${scalar}_INCLUDE} ${PETSC_${scalar}_INCLUDE})
  else()
    message(STATUS "No ${scalar} SLEPc was found, so the benchmark goes without it")
  endif()
endforeach()

# A second SLEPc, such as a newer one from conda-forge. Its prefix holds PETSc and their MPI too.
foreach(scalar real complex)
  set(RAKES_OTHER_SLEPC_${scalar} "" CACHE PATH "The prefix of another ${scalar} SLEPc to time")
  set(prefix "${RAKES_OTHER_SLEPC_${scalar}}")
  if(prefix)
    # Its HDF5 and that of our readers both load libcrypto, and only the newer one serves both.
    file(GLOB crypto "${prefix}/lib/libcrypto.so")
    rakes_add_contender(other_slepc_${scalar} slepc_contender.cpp "${prefix}/lib/libslepc.so"
                        "${prefix}/lib/libpetsc.so" "${prefix}/lib/libmpi.so" ${crypto})
    target_include_directories(bench_other_slepc_${scalar} SYSTEM PRIVATE "${prefix}/include")
    # The linker would hold the libraries of each side to the other's libcurl and libstdc++.
    target_link_options(bench_other_slepc_${scalar} PRIVATE
                        LINKER:--allow-shlib-undefined,--no-as-needed)
  endif()
endforeach()
