find_package(Eigen3 REQUIRED NO_MODULE)

add_executable(bench_resolvent main.cpp)
rakes_internal_target(bench_resolvent)
target_link_libraries(bench_resolvent PRIVATE rakes_io Eigen3::Eigen)
