# Registers tests that run under MPI.

find_package(MPI REQUIRED COMPONENTS CXX)

# Seconds after which a test counts as hung.
set(RAKES_TEST_TIMEOUT 600 CACHE STRING "Time-out of each test, in seconds")
set(RAKES_TEST_LAUNCHER "${PROJECT_SOURCE_DIR}/tests/support/launch.sh" "${MPIEXEC_EXECUTABLE}"
                        "${MPIEXEC_NUMPROC_FLAG}")

# Lets a test that keeps so many ranks busy run beside others. Jobs of Open MPI that share a
# temporary folder race to make and remove it, so each test gets its own.
function(rakes_schedule_test name ranks)
  set_tests_properties(${name} PROPERTIES PROCESSORS ${ranks} TIMEOUT ${RAKES_TEST_TIMEOUT})
  set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT
               "OMPI_MCA_orte_tmpdir_base=${PROJECT_BINARY_DIR}/Testing/mpi/${name}")
endfunction()

# rakes_add_test(NAME name SOURCES file... [LIBRARIES target...] [RANKS count...]
#                [PARALLEL_FILTER pattern] [OPTIMISED])
# A GoogleTest program, run once per rank count. It counts as skipped if all its tests are.
# On more than one rank, only the tests that match PARALLEL_FILTER run.
# OPTIMISED is for a test that does heavy arithmetic in its own sources.
function(rakes_add_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "OPTIMISED" "NAME;PARALLEL_FILTER"
                        "SOURCES;LIBRARIES;RANKS")
  if(NOT arg_RANKS)
    set(arg_RANKS 1)
  endif()
  add_executable(${arg_NAME} ${arg_SOURCES})
  rakes_internal_target(${arg_NAME})
  if(NOT arg_OPTIMISED)
    rakes_unoptimised(${arg_NAME})
  endif()
  target_link_libraries(${arg_NAME} PRIVATE rakes_test_main ${arg_LIBRARIES})
  foreach(ranks IN LISTS arg_RANKS)
    set(filter "")
    if(arg_PARALLEL_FILTER AND ranks GREATER 1)
      set(filter "--gtest_filter=${arg_PARALLEL_FILTER}")
    endif()
    add_test(NAME ${arg_NAME}.np${ranks} COMMAND ${RAKES_TEST_LAUNCHER} ${ranks}
                                                 $<TARGET_FILE:${arg_NAME}> ${filter})
    set_tests_properties(${arg_NAME}.np${ranks} PROPERTIES
                         SKIP_REGULAR_EXPRESSION "every test was skipped")
    rakes_schedule_test(${arg_NAME}.np${ranks} ${ranks})
  endforeach()
endfunction()

# rakes_add_script_test(NAME name SCRIPT file [RANKS count])
# The script finds the program in RAKES, and in RAKES_MPIRUN the words that a rank count follows.
# RANKS is how many it keeps busy for more than a moment, by default 2.
function(rakes_add_script_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;SCRIPT;RANKS" "")
  if(NOT arg_RANKS)
    set(arg_RANKS 2)
  endif()
  cmake_path(ABSOLUTE_PATH arg_SCRIPT)
  list(JOIN RAKES_TEST_LAUNCHER " " launcher)
  add_test(NAME ${arg_NAME} COMMAND bash "${arg_SCRIPT}")
  set_tests_properties(
    ${arg_NAME} PROPERTIES ENVIRONMENT "RAKES=$<TARGET_FILE:rakes_cli>;RAKES_MPIRUN=${launcher}"
                           SKIP_RETURN_CODE 77)
  rakes_schedule_test(${arg_NAME} ${arg_RANKS})
endfunction()

# rakes_add_example(NAME name SOURCES file... PRINTS regex [LIBRARIES target...] [ARGUMENTS word...]
#                   [RANKS n])
# The program example_<name>, and a test that runs it, by default on 2 ranks.
function(rakes_add_example)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;PRINTS;RANKS" "SOURCES;LIBRARIES;ARGUMENTS")
  set(name example_${arg_NAME})
  if(NOT arg_RANKS)
    set(arg_RANKS 2)
  endif()
  add_executable(${name} ${arg_SOURCES})
  rakes_internal_target(${name})
  rakes_unoptimised(${name})
  target_link_libraries(${name} PRIVATE rakes::rakes ${arg_LIBRARIES})
  add_test(NAME ${name} COMMAND bash "${PROJECT_SOURCE_DIR}/tests/support/prints.sh" "${arg_PRINTS}"
                                ${RAKES_TEST_LAUNCHER} ${arg_RANKS} $<TARGET_FILE:${name}> ${arg_ARGUMENTS})
  rakes_schedule_test(${name} ${arg_RANKS})
endfunction()

# rakes_add_serial_test(NAME name SOURCES file...)
# A GoogleTest program on parts of the library that need no MPI, and so never starts it.
function(rakes_add_serial_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME" "SOURCES")
  add_executable(${arg_NAME} ${arg_SOURCES})
  rakes_internal_target(${arg_NAME})
  rakes_unoptimised(${arg_NAME})
  target_link_libraries(${arg_NAME} PRIVATE rakes::rakes rakes_precompiled_libraries GTest::gmock GTest::gtest_main)
  add_test(NAME ${arg_NAME} COMMAND ${arg_NAME})
endfunction()
