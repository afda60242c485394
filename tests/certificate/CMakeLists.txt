rakes_add_test(NAME certificate SOURCES bound_test.cpp rig.cpp short_cuts_test.cpp RANKS 1 2
  PARALLEL_FILTER "Bound.IsNever*")
rakes_add_serial_test(NAME exclusion_map SOURCES exclusion_map_test.cpp)
