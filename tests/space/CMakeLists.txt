rakes_add_test(NAME space SOURCES space_test.cpp RANKS 1 2 4)
