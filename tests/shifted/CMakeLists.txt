rakes_add_test(NAME shifted SOURCES blocks_test.cpp shifted_test.cpp RANKS 1 2 4)
# The linker can redirect only those calls of MUMPS that it links itself.
get_target_property(linked rakes LINK_LIBRARIES)
if("MUMPS::MUMPS" IN_LIST linked AND NOT BUILD_SHARED_LIBS AND NOT APPLE)
  find_package(MUMPS REQUIRED)
  rakes_add_test(NAME mumps SOURCES mumps_test.cpp LIBRARIES MUMPS::MUMPS RANKS 1 2)
  target_link_options(mumps PRIVATE LINKER:--wrap=dmumps_c)
endif()

rakes_add_test(NAME iterative SOURCES belos_test.cpp matrix_free_test.cpp stand_ins.cpp
               user_solver_test.cpp RANKS 1 2)
