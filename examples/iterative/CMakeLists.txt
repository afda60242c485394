rakes_add_example(NAME matrix_free SOURCES matrix_free.cpp
                  PRINTS "-42\\.7645,[^ ]* for -42\\.7645.*-97\\.2435,[^ ]* for -97\\.2435.*Certified: no other")
rakes_add_example(NAME shifted_solver SOURCES shifted_solver.cpp
                  PRINTS "-2\\.15559,0\\.845934.*-3\\.7087,0\\.804563.*-5\\.56105,-0\\.550983.*Certified: no other")
rakes_add_example(NAME block_preconditioner SOURCES block_preconditioner.cpp LIBRARIES rakes_flow RANKS 1
                  PRINTS "-0\\.1597129181,.*-0\\.7468547888,-0\\.4495238431.*Certified")
