rakes_add_test(NAME krylov SOURCES bound_test.cpp decomposition_test.cpp RANKS 1 2 OPTIMISED)
