# A project in Fortran that uses an installed rakes. Configure it with -DCMAKE_PREFIX_PATH=PREFIX.
cmake_minimum_required(VERSION 3.21)
project(in_fortran LANGUAGES Fortran)

find_package(rakes REQUIRED COMPONENTS fortran)
add_executable(app ../../fortran/eigs.f90)
target_link_libraries(app PRIVATE rakes::fortran)
