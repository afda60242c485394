rakes_add_example(NAME matrix_free SOURCES matrix_free.cpp PRINTS "Certified")
rakes_add_example(NAME shifted_solver SOURCES shifted_solver.cpp PRINTS "Certified")
rakes_add_example(NAME block_preconditioner SOURCES block_preconditioner.cpp LIBRARIES rakes_flow RANKS 1
                  PRINTS "-0\\.1597129181,.*-0\\.7468547888,-0\\.4495238431.*Certified")
