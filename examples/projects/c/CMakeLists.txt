# A project in C that uses an installed rakes. Configure it with -DCMAKE_PREFIX_PATH=PREFIX.
cmake_minimum_required(VERSION 3.21)
project(in_c LANGUAGES C)

find_package(rakes REQUIRED COMPONENTS c)
add_executable(app ../../c/eigs.c)
target_link_libraries(app PRIVATE rakes::c)

find_package(PkgConfig)
if(PkgConfig_FOUND)
  pkg_check_modules(PETSC IMPORTED_TARGET PETSc>=3.18)
endif()
if(PETSC_FOUND)
  add_executable(petsc_mat ../../c/petsc_mat.c)
  target_link_libraries(petsc_mat PRIVATE rakes::c PkgConfig::PETSC)
endif()
