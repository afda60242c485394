set_source_files_properties(
  options_test.cpp PROPERTIES COMPILE_DEFINITIONS
                              "RAKES_OPTIONS_PAGE=\"${PROJECT_SOURCE_DIR}/docs/command-line.md\"")

rakes_add_test(NAME eigs SOURCES eigs_test.cpp hard_cases_test.cpp options_test.cpp suggestion_test.cpp
               LIBRARIES rakes_flow RANKS 1 2)
rakes_add_test(NAME maps SOURCES amesos2_test.cpp maps_test.cpp RANKS 1 2 4)
rakes_add_test(NAME reference SOURCES reference_test.cpp LIBRARIES rakes_io RANKS 1 2 4
               PARALLEL_FILTER "OnAnyRanks.*")
rakes_add_test(NAME hooks SOURCES callbacks_test.cpp iteration_test.cpp memory_test.cpp RANKS 1 2)
rakes_add_test(NAME groups SOURCES groups_test.cpp traffic_test.cpp RANKS 1 2 3 4 8)
rakes_add_test(NAME discrete SOURCES discrete_test.cpp ../shifted/stand_ins.cpp RANKS 1 2)
