find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

add_library(rakes_commands STATIC
  command_line.cpp
  eigs.cpp
  generate.cpp
  info.cpp
  output.cpp
  process.cpp
  progress.cpp
  qz.cpp
  signals.cpp
  solver_run.cpp
  stability.cpp
  storage_options.cpp
  summary.cpp
  version.cpp)
target_link_libraries(rakes_commands PUBLIC rakes::rakes
                                     PRIVATE rakes::dense rakes_io rakes_flow rakes_partition CLI11::CLI11
                                             nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
rakes_internal_target(rakes_commands)

add_executable(rakes_cli main.cpp)
set_target_properties(rakes_cli PROPERTIES OUTPUT_NAME rakes)
target_link_libraries(rakes_cli PRIVATE rakes_commands)
rakes_internal_target(rakes_cli)

# Parsing arguments takes no time, and optimising CLI11 would double this file's compile time.
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU,Clang>:-O0>")
set_property(SOURCE version.cpp PROPERTY COMPILE_DEFINITIONS
  "RAKES_VERSION=\"${PROJECT_VERSION}\"" "RAKES_TRILINOS_VERSION=\"${RAKES_TRILINOS_VERSION}\""
  "RAKES_MUMPS_VERSION=\"${MUMPS_VERSION}\"")
