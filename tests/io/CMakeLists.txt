find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

add_library(rakes_io_test_files STATIC files.cpp samples.cpp)
target_link_libraries(rakes_io_test_files PUBLIC rakes_io PRIVATE GTest::gtest ZLIB::ZLIB)
target_include_directories(rakes_io_test_files PRIVATE "${PROJECT_SOURCE_DIR}/tests")
rakes_internal_target(rakes_io_test_files)
rakes_unoptimised(rakes_io_test_files)

set_source_files_properties(result_json_test.cpp PROPERTIES
  COMPILE_DEFINITIONS "RAKES_JSON_FIXTURE=\"${CMAKE_CURRENT_SOURCE_DIR}/result_format_1.json\"")
set_source_files_properties(tools_test.cpp vector_file_test.cpp PROPERTIES
  COMPILE_DEFINITIONS "RAKES_IO_FIXTURES=\"${CMAKE_CURRENT_SOURCE_DIR}/fixtures\"")

rakes_add_test(NAME io_serial
  SOURCES atomic_file_test.cpp contours_test.cpp formats_test.cpp line_reader_test.cpp market_test.cpp
          plot_test.cpp result_json_test.cpp tables_test.cpp tools_test.cpp viewers_test.cpp
  LIBRARIES rakes_io_test_files nlohmann_json::nlohmann_json)
rakes_add_test(NAME io_matrix_file SOURCES matrix_file_test.cpp matrix_writer_test.cpp
  map_file_test.cpp ordered_file_test.cpp storage_test.cpp vector_file_test.cpp
  LIBRARIES rakes_io_test_files RANKS 1 2 4)
rakes_add_test(NAME io_samples SOURCES samples_test.cpp LIBRARIES rakes_io_test_files RANKS 1 2)
get_target_property(partition_sources rakes_partition SOURCES)
if("partition.cpp" IN_LIST partition_sources)
  rakes_add_test(NAME io_partition SOURCES partition_test.cpp
    LIBRARIES rakes_io_test_files rakes_partition RANKS 2 4)
endif()
