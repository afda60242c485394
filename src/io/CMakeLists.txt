find_package(nlohmann_json 3.9 REQUIRED)
include(parsers.cmake)

add_library(rakes_io STATIC
  amplification_json.cpp
  amplification_plot.cpp
  atomic_file.cpp
  contours.cpp
  matrix_facts.cpp
  matrix_file.cpp
  matrix_writer.cpp
  ordered_file.cpp
  plot.cpp
  result_json.cpp
  storage.cpp
  svg.cpp
  sweep_json.cpp
  sweep_list.cpp
  sweep_plot.cpp
  vector_file.cpp)
target_link_libraries(rakes_io PUBLIC rakes::rakes rakes_io_parsers
                               PRIVATE nlohmann_json::nlohmann_json)
rakes_internal_target(rakes_io)

if(RAKES_WITH_ZOLTAN2)
  rakes_find_trilinos(rakes::trilinos_zoltan2 Zoltan2Core)
endif()
if(TARGET rakes::trilinos_zoltan2)
  add_library(rakes_partition STATIC partition.cpp)
  target_link_libraries(rakes_partition PRIVATE rakes::trilinos_zoltan2)
else()
  message(STATUS "Building without Zoltan2: rows stay in the order of the file")
  add_library(rakes_partition STATIC no_partition.cpp)
endif()
target_link_libraries(rakes_partition PUBLIC rakes::rakes)
rakes_internal_target(rakes_partition)
