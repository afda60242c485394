# A compiled module suits only the compiler that made it, so each project compiles its own.

# rakes_add_fortran_module(folder)
# Defines rakes::fortran from the sources in the folder. It needs rakes::c and MPI::MPI_Fortran.
function(rakes_add_fortran_module folder)
  if(TARGET rakes::fortran)
    return()
  endif()
  set(modules "${CMAKE_CURRENT_BINARY_DIR}/rakes_modules")
  set(sources rakes_bindings.f90 rakes_handles.f90 rakes_input.f90 rakes.f90)
  list(TRANSFORM sources PREPEND "${folder}/")
  add_library(rakes_fortran STATIC EXCLUDE_FROM_ALL ${sources})
  add_library(rakes::fortran ALIAS rakes_fortran)
  set_target_properties(rakes_fortran PROPERTIES Fortran_MODULE_DIRECTORY "${modules}"
                                                 POSITION_INDEPENDENT_CODE ON)
  target_include_directories(rakes_fortran INTERFACE "${modules}")
  target_link_libraries(rakes_fortran PUBLIC rakes::c MPI::MPI_Fortran)
endfunction()
