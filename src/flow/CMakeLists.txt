add_library(rakes_flow STATIC element.cpp equations.cpp flow.cpp mesh.cpp steady_state.cpp)
target_link_libraries(rakes_flow PUBLIC rakes::rakes)
rakes_internal_target(rakes_flow)
