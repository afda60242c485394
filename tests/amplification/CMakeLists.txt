rakes_add_test(NAME amplification SOURCES dense_answers.cpp growth_test.cpp resolvent_test.cpp
               solvers_test.cpp ../shifted/stand_ins.cpp LIBRARIES ${rakes_blas} RANKS 1 2)
