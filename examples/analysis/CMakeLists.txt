rakes_add_example(NAME sensitivity SOURCES sensitivity.cpp LIBRARIES rakes_flow ARGUMENTS 0
                  PRINTS "differ by at most [0-9.]+e-(0[6-9]|1[0-9])")
rakes_add_example(NAME sweep SOURCES sweep.cpp LIBRARIES rakes_flow ARGUMENTS 0
                  PRINTS "saved [1-9][0-9]?%.*differ by at most [0-9.]+e-(09|1[0-9])")
rakes_add_example(NAME onset SOURCES onset.cpp LIBRARIES rakes_flow ARGUMENTS 1 200 250 mode.vtk
                  PRINTS "that is certified.*Onset at 21[0-9]\\.[0-9]*, frequency 2\\.25")
