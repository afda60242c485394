find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

add_library(rakes_commands STATIC
  amplification.cpp
  amplification_report.cpp
  amplification_run.cpp
  command_line.cpp
  eigs.cpp
  generate.cpp
  info.cpp
  memory_guard.cpp
  output.cpp
  process.cpp
  progress.cpp
  qz.cpp
  region_values.cpp
  signals.cpp
  solver_options.cpp
  solver_run.cpp
  stability.cpp
  storage_options.cpp
  summary.cpp
  sweep.cpp
  sweep_resume.cpp
  version.cpp
  warm_start.cpp)
target_link_libraries(rakes_commands PUBLIC rakes::rakes
                                     PRIVATE rakes::dense rakes_io rakes_flow rakes_partition CLI11::CLI11
                                             nlohmann_json::nlohmann_json ${rakes_blas} ${CMAKE_DL_LIBS})
rakes_internal_target(rakes_commands)

add_executable(rakes_program main.cpp)
target_link_libraries(rakes_program PRIVATE rakes_commands)
set_target_properties(rakes_program PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                               "${PROJECT_BINARY_DIR}/libexec/rakes")

# The command is a launcher of that program. The one in the build tree also knows the program's
# full path, so that a copy of it works; the one that is installed must not.
file(RELATIVE_PATH to_program "${CMAKE_INSTALL_FULL_BINDIR}"
     "${CMAKE_INSTALL_FULL_LIBEXECDIR}/rakes/rakes")
add_executable(rakes_launcher launcher.cpp)
target_compile_definitions(rakes_launcher PRIVATE "RAKES_PROGRAM_FROM_HERE=\"${to_program}\"")
set_target_properties(rakes_launcher PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                "${CMAKE_CURRENT_BINARY_DIR}/to_install")
add_executable(rakes_cli launcher.cpp)
target_compile_definitions(rakes_cli PRIVATE
  "RAKES_PROGRAM_FROM_HERE=\"../libexec/rakes/rakes\""
  "RAKES_PROGRAM_IN_BUILD=\"$<TARGET_FILE:rakes_program>\"")
add_dependencies(rakes_cli rakes_program rakes_launcher)
foreach(target IN ITEMS rakes_program rakes_launcher rakes_cli)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME rakes)
  rakes_internal_target(${target})
endforeach()

# Parsing arguments takes no time, and optimising CLI11 would double this file's compile time.
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU,Clang>:-O0>")
set_property(SOURCE version.cpp PROPERTY COMPILE_DEFINITIONS
  "RAKES_VERSION=\"${PROJECT_VERSION}\"" "RAKES_TRILINOS_VERSION=\"${RAKES_TRILINOS_VERSION}\""
  "RAKES_MUMPS_VERSION=\"${mumps_in_use}\"")
