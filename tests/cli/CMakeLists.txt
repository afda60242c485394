foreach(name usage eigs stability generate outputs)
  rakes_add_script_test(NAME cli_${name} SCRIPT "${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.sh")
endforeach()
