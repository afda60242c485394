find_package(CLI11 2.1 REQUIRED)

add_executable(rakes_cli
  command_line.cpp
  eigs.cpp
  generate.cpp
  main.cpp
  output.cpp
  process.cpp
  solver_run.cpp
  stability.cpp
  summary.cpp)
set_target_properties(rakes_cli PROPERTIES OUTPUT_NAME rakes)
target_link_libraries(rakes_cli PRIVATE rakes::rakes rakes_io rakes_flow CLI11::CLI11
                                        ${CMAKE_DL_LIBS})
rakes_internal_target(rakes_cli)

# Parsing arguments takes no time, and optimising CLI11 would double this file's compile time.
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_DEFINITIONS "RAKES_VERSION=\"${PROJECT_VERSION}\""
  COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU,Clang>:-O0>")
