# Finds the real and complex double-precision MUMPS, built with MPI, as the target MUMPS::MUMPS.
# Set MUMPS_ROOT to its prefix. A static MUMPS also needs MUMPS_EXTRA_LIBRARIES: its orderings,
# ScaLAPACK and the Fortran run time.

find_path(MUMPS_INCLUDE_DIR zmumps_c.h PATH_SUFFIXES mumps MUMPS)
find_library(MUMPS_REAL_LIBRARY dmumps)
find_library(MUMPS_COMPLEX_LIBRARY zmumps)
find_library(MUMPS_COMMON_LIBRARY mumps_common)
set(MUMPS_EXTRA_LIBRARIES "" CACHE STRING "What a static MUMPS depends on")

if(MUMPS_INCLUDE_DIR)
  file(STRINGS "${MUMPS_INCLUDE_DIR}/zmumps_c.h" version_line REGEX "define MUMPS_VERSION \"")
  string(REGEX MATCH "[0-9]+(\\.[0-9]+)+" MUMPS_VERSION "${version_line}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(
  MUMPS
  REQUIRED_VARS MUMPS_COMPLEX_LIBRARY MUMPS_REAL_LIBRARY MUMPS_COMMON_LIBRARY MUMPS_INCLUDE_DIR
  VERSION_VAR MUMPS_VERSION)

if(MUMPS_FOUND AND NOT TARGET MUMPS::MUMPS)
  add_library(MUMPS::MUMPS INTERFACE IMPORTED)
  target_include_directories(MUMPS::MUMPS INTERFACE "${MUMPS_INCLUDE_DIR}")
  target_link_libraries(MUMPS::MUMPS INTERFACE "${MUMPS_REAL_LIBRARY}" "${MUMPS_COMPLEX_LIBRARY}"
                                               "${MUMPS_COMMON_LIBRARY}" ${MUMPS_EXTRA_LIBRARIES})
endif()
