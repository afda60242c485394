rakes_add_test(NAME search SOURCES simplify_test.cpp dense_route_test.cpp rims_test.cpp RANKS 1 2 4)
