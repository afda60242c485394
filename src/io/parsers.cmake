# The parsers use neither MPI nor Trilinos, so that a fuzzer can build them alone.
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

set(parser_sources
  byte_source.cpp
  column_reader.cpp
  decoding.cpp
  fields.cpp
  formats.cpp
  fortran_cards.cpp
  harwell_boeing.cpp
  line_reader.cpp
  market_entries.cpp
  market_header.cpp
  matrix_reader.cpp
  petsc_binary.cpp
  triplets.cpp)
list(TRANSFORM parser_sources PREPEND "${CMAKE_CURRENT_LIST_DIR}/")
add_library(rakes_io_parsers STATIC ${parser_sources})
target_link_libraries(rakes_io_parsers PRIVATE FastFloat::fast_float fmt::fmt ZLIB::ZLIB)
rakes_internal_target(rakes_io_parsers)
