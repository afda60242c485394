rakes_add_test(NAME polynomial SOURCES polynomials.cpp polynomial_test.cpp definite_test.cpp
               RANKS 1 2)
