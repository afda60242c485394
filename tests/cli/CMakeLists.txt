foreach(name amplification usage eigs stability polynomial sweep qz cluster generate outputs files memory signals)
  rakes_add_script_test(NAME cli_${name} SCRIPT "${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.sh")
endforeach()

rakes_add_test(NAME cli_reports SOURCES solver_run_test.cpp LIBRARIES rakes_commands)
rakes_add_test(NAME cli_process SOURCES process_test.cpp LIBRARIES rakes_commands)
# Keeps the BLAS in a program that calls none of it.
target_link_options(cli_process PRIVATE "$<$<PLATFORM_ID:Linux>:LINKER:--no-as-needed>")
