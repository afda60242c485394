rakes_add_test(NAME shifted SOURCES blocks_test.cpp shifted_test.cpp RANKS 1 2 4)
if(RAKES_WITH_MUMPS)
  find_package(MUMPS QUIET)
  target_link_libraries(shifted PRIVATE $<TARGET_NAME_IF_EXISTS:MUMPS::MUMPS>)
endif()

rakes_add_test(NAME iterative SOURCES belos_test.cpp matrix_free_test.cpp stand_ins.cpp
               user_solver_test.cpp RANKS 1 2)
