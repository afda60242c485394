add_library(rakes_planted STATIC planted.cpp)
rakes_internal_target(rakes_planted)
target_link_libraries(rakes_planted PUBLIC rakes_flow rakes_test_support)

rakes_add_test(NAME planted SOURCES planted_test.cpp LIBRARIES rakes_planted)

rakes_add_test(NAME analysis SOURCES left_test.cpp onset_test.cpp LIBRARIES rakes_flow RANKS 1 2)

rakes_add_test(NAME sweep SOURCES sweep_test.cpp RANKS 1 2)

add_executable(planted_study planted_study.cpp)
rakes_internal_target(planted_study)
rakes_unoptimised(planted_study)
target_link_libraries(planted_study PRIVATE rakes_planted)
