rakes_add_script_test(NAME docs_layers SCRIPT layers_test.sh RANKS 1)
rakes_add_script_test(NAME docs_faults SCRIPT faults_test.sh RANKS 1)
rakes_add_script_test(NAME docs_slurm SCRIPT slurm_test.sh RANKS 1)
rakes_add_script_test(NAME docs_cylinder SCRIPT cylinder_test.sh)

set(python python3)
if(TARGET rakes_python)
  get_target_property(python rakes_python RAKES_PYTHON)
endif()
add_test(NAME docs_pages COMMAND "${python}" -B "${CMAKE_CURRENT_SOURCE_DIR}/check_pages.py")

file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md")
foreach(page IN LISTS pages ITEMS "${PROJECT_SOURCE_DIR}/README.md")
  cmake_path(GET page STEM name)
  add_test(NAME docs_run_${name} COMMAND "${python}" -B "${CMAKE_CURRENT_SOURCE_DIR}/run_page.py"
                                         "${page}" --build "${PROJECT_BINARY_DIR}")
  set_tests_properties(docs_run_${name} PROPERTIES ENVIRONMENT "MPIEXEC=${MPIEXEC_EXECUTABLE}"
                                                   SKIP_RETURN_CODE 77)
  rakes_schedule_test(docs_run_${name} 1)
endforeach()

foreach(tool IN ITEMS dolfinx freefem octave petsc scipy)
  rakes_add_script_test(NAME docs_export_${tool} SCRIPT exporting_test.sh RANKS 1)
  set_property(TEST docs_export_${tool} APPEND PROPERTY ENVIRONMENT "RAKES_TOOL=${tool}"
               "RAKES_PYTHON=${python}")
endforeach()
