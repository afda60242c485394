# Finds METIS 5 and SuiteSparse's AMD, as the target Orderings::Orderings. Name their prefixes in
# CMAKE_PREFIX_PATH. A static AMD also needs ORDERINGS_EXTRA_LIBRARIES: suitesparseconfig.

find_path(METIS_INCLUDE_DIR metis.h)
find_library(METIS_LIBRARY metis)
find_path(AMD_INCLUDE_DIR amd.h PATH_SUFFIXES suitesparse)
find_library(AMD_LIBRARY amd)
set(ORDERINGS_EXTRA_LIBRARIES "" CACHE STRING "What a static METIS or AMD depends on")

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Orderings REQUIRED_VARS METIS_LIBRARY METIS_INCLUDE_DIR AMD_LIBRARY
                                                          AMD_INCLUDE_DIR)

if(Orderings_FOUND AND NOT TARGET Orderings::Orderings)
  add_library(Orderings::Orderings INTERFACE IMPORTED)
  target_include_directories(Orderings::Orderings INTERFACE "${METIS_INCLUDE_DIR}" "${AMD_INCLUDE_DIR}")
  target_link_libraries(Orderings::Orderings INTERFACE "${METIS_LIBRARY}" "${AMD_LIBRARY}"
                                                       ${ORDERINGS_EXTRA_LIBRARIES})
endif()
