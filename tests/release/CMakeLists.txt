add_executable(release_warm_start warm_start.cpp)
rakes_internal_target(release_warm_start)
rakes_unoptimised(release_warm_start)
target_link_libraries(release_warm_start PRIVATE rakes::rakes)

foreach(name IN ITEMS checkpoints interface false_claims)
  rakes_add_script_test(NAME release_${name} SCRIPT ${name}_test.sh RANKS 1)
endforeach()
set_property(TEST release_checkpoints APPEND PROPERTY ENVIRONMENT
                                                      "WARM_START=$<TARGET_FILE:release_warm_start>")
