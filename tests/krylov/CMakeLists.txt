rakes_add_test(NAME krylov SOURCES decomposition_test.cpp RANKS 1 2 OPTIMISED)
