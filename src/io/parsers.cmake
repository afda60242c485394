# The parsers use neither MPI nor Trilinos, so that a fuzzer can build them alone.
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

# Debian's matio has no CMake package, and that of its libzip needs programs from other packages.
foreach(library IN ITEMS matio zip)
  string(TOUPPER ${library} prefix)
  find_path(${prefix}_INCLUDE_DIR ${library}.h REQUIRED)
  find_library(${prefix}_LIBRARY ${library} REQUIRED)
endforeach()
# The serial HDF5 that matio uses. FindHDF5 would need a C compiler, and Trilinos may have its own.
find_path(MATIO_HDF5_INCLUDE_DIR hdf5.h PATH_SUFFIXES hdf5/serial REQUIRED)
find_library(MATIO_HDF5_LIBRARY NAMES hdf5_serial hdf5 REQUIRED)

set(parser_sources
  array_file.cpp
  array_headers.cpp
  array_taker.cpp
  byte_source.cpp
  column_reader.cpp
  decoding.cpp
  dense_table.cpp
  fields.cpp
  formats.cpp
  fortran_cards.cpp
  freefem.cpp
  harwell_boeing.cpp
  hdf5_length.cpp
  held_matrix.cpp
  line_reader.cpp
  market_entries.cpp
  market_header.cpp
  matlab.cpp
  matlab_level5.cpp
  matrix_reader.cpp
  npy.cpp
  npz.cpp
  petsc_binary.cpp
  petsc_text.cpp
  seekable_file.cpp
  table_cells.cpp
  table_layout.cpp
  triplets.cpp
  workbook.cpp
  zip_archive.cpp)
list(TRANSFORM parser_sources PREPEND "${CMAKE_CURRENT_LIST_DIR}/")
add_library(rakes_io_parsers STATIC ${parser_sources})
target_link_libraries(rakes_io_parsers PRIVATE FastFloat::fast_float fmt::fmt ZLIB::ZLIB
                                               "${MATIO_LIBRARY}" "${MATIO_HDF5_LIBRARY}"
                                               "${ZIP_LIBRARY}")
target_include_directories(rakes_io_parsers SYSTEM PRIVATE "${MATIO_INCLUDE_DIR}"
                           "${MATIO_HDF5_INCLUDE_DIR}" "${ZIP_INCLUDE_DIR}")
rakes_internal_target(rakes_io_parsers)
