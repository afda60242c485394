# Nothing in these libraries or in the program can see the solver's internal headers.
function(rakes_gauntlet_target target)
  rakes_internal_target(${target})
  set_property(TARGET ${target} PROPERTY INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/tests")
endfunction()

add_library(
  rakes_gauntlet STATIC
  ask.cpp
  blocks.cpp
  case_files.cpp
  disguise.cpp
  families.cpp
  judge.cpp
  maps.cpp
  matching.cpp
  polynomials.cpp
  question.cpp
  tally.cpp
  watchdog.cpp
  wide_matrix.cpp)
rakes_gauntlet_target(rakes_gauntlet)
target_link_libraries(rakes_gauntlet PUBLIC rakes::rakes)

add_executable(gauntlet main.cpp)
rakes_gauntlet_target(gauntlet)
target_link_libraries(gauntlet PRIVATE rakes_gauntlet ${CMAKE_DL_LIBS})

# Each family twice with the dense kernel and twice without.
add_test(NAME gauntlet.slice COMMAND gauntlet 0 51)
rakes_schedule_test(gauntlet.slice 1)

add_test(NAME gauntlet.discrete COMMAND gauntlet 1000000000 1000000015)
rakes_schedule_test(gauntlet.discrete 1)
add_test(NAME gauntlet.polynomial COMMAND gauntlet 2000000000 2000000011)
rakes_schedule_test(gauntlet.polynomial 1)

# A value in a region beyond the radius, and a multiple value beside a false copy.
foreach(seed IN ITEMS 1103 701029)
  add_test(NAME gauntlet.seed_${seed} COMMAND gauntlet ${seed})
  rakes_schedule_test(gauntlet.seed_${seed} 1)
endforeach()

# Without MPI, since the watchdog forks.
add_executable(gauntlet_parts families_test.cpp judge_test.cpp watchdog_test.cpp)
rakes_gauntlet_target(gauntlet_parts)
rakes_unoptimised(gauntlet_parts)
target_link_libraries(gauntlet_parts PRIVATE rakes_gauntlet GTest::gmock GTest::gtest_main)
add_test(NAME gauntlet.parts COMMAND gauntlet_parts)

rakes_add_script_test(NAME gauntlet.program SCRIPT program_test.sh)
rakes_add_test(NAME hard_cases SOURCES hard_cases_test.cpp LIBRARIES rakes_gauntlet rakes_io RANKS 1 2)
rakes_add_test(NAME exports SOURCES exports_test.cpp LIBRARIES rakes_gauntlet rakes_io)
