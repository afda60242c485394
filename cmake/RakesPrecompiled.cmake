# Precompiled headers for the targets of rakes_internal_target. Include this after the last of them.
#
# They hold only other libraries' headers, so an edit in rakes never rebuilds them. A source gets
# the standard library, the solver's dependencies or all of Tpetra, and GoogleTest too if it is
# unoptimised. GCC takes its optimisation flags from the precompiled header, so a source or a target
# with flags of its own gets none.

set(rakes_standard_headers
  algorithm array cmath complex functional limits memory numeric optional string vector)
set(rakes_solver_headers ${rakes_standard_headers}
  chrono iostream map sstream mpi.h fmt/format.h Eigen/Core Teuchos_RCP.hpp Tpetra_CrsMatrix_fwd.hpp
  Tpetra_Map_fwd.hpp Tpetra_Operator_fwd.hpp Tpetra_Vector_fwd.hpp)
set(rakes_tpetra_headers ${rakes_solver_headers}
  Teuchos_DefaultMpiComm.hpp Tpetra_CrsMatrix.hpp Tpetra_Map.hpp Tpetra_MultiVector.hpp
  Tpetra_Vector.hpp)
set(rakes_test_headers filesystem fstream gmock/gmock.h gtest/gtest.h)
# Classes that most sources of a kind would each instantiate.
set(rakes_standard_classes double int long std::size_t bool std::string std::complex<double>)
list(TRANSFORM rakes_standard_classes REPLACE ".+"
     "std::vector<\\0>::iterator;std::optional<\\0>")
set(rakes_solver_classes ${rakes_standard_classes}
  Eigen::MatrixXd Eigen::MatrixXcd Eigen::VectorXd Eigen::VectorXcd)
set(rakes_tpetra_classes ${rakes_solver_classes}
  Tpetra::CrsGraph<> Tpetra::CrsMatrix<>::local_matrix_host_type Tpetra::Import<> Tpetra::Map<>
  Tpetra::Vector<>)
# A wrong guess from this pattern costs only time.
set(rakes_tpetra_include "^#include (.space/tpetra|<Tpetra_[A-Za-z]+\\.hpp|<[A-Za-z]+_Tpetra|<Thyra_)")
# Libraries and programs can share a precompiled header only if all are position-independent. The
# second flag keeps that from preventing inlining, and the third is the dense kernel's.
set(rakes_precompiled_flags -fPIC -fno-semantic-interposition -fno-math-errno)

# Sets `links_solver` to whether the solver is among the libraries, or among those that they pass on.
function(rakes_find_solver)
  set(links_solver FALSE)
  foreach(library IN LISTS ARGN)
    if(library MATCHES "^(rakes::)?rakes$")
      set(links_solver TRUE)
    elseif(NOT links_solver AND TARGET ${library})
      get_target_property(passed_on ${library} INTERFACE_LINK_LIBRARIES)
      rakes_find_solver(${passed_on})
    endif()
  endforeach()
  set(links_solver ${links_solver} PARENT_SCOPE)
endfunction()

# Sets `precompiled` to the target for that kind of source, which it defines on first use.
function(rakes_find_precompiled kind is_unoptimised)
  set(name rakes_precompiled_${kind})
  set(headers ${rakes_${kind}_headers})
  if(is_unoptimised)
    string(APPEND name _tests)
    list(APPEND headers ${rakes_test_headers})
  endif()
  set(precompiled ${name} PARENT_SCOPE)
  if(TARGET ${name})
    return()
  endif()

  file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL "${PROJECT_BINARY_DIR}/precompiled.cpp")
  set_target_properties(${name} PROPERTIES EXPORT_COMPILE_COMMANDS OFF
                                           CXX_COMPILER_LAUNCHER "${rakes_launcher}")
  list(TRANSFORM headers REPLACE ".+" "<\\0>")
  list(JOIN rakes_${kind}_classes ") + sizeof(" classes)
  file(CONFIGURE OUTPUT CMakeFiles/${name}.dir/classes.hxx
       CONTENT "static_assert(sizeof(${classes}) > 0);\n")
  # A relative name keeps the place of the checkout out of ccache's key.
  target_precompile_headers(${name} PRIVATE ${headers} [["classes.hxx"]])
  target_compile_options(${name} PRIVATE ${rakes_precompiled_flags})
  if(NOT kind STREQUAL "standard")
    target_link_libraries(${name} PRIVATE rakes_precompiled_libraries)
  endif()
  if(is_unoptimised)
    find_package(GTest REQUIRED)
    target_link_libraries(${name} PRIVATE GTest::gmock)
    rakes_unoptimised(${name})
  endif()
endfunction()

function(rakes_use_precompiled target)
  get_target_property(flags ${target} COMPILE_OPTIONS)
  list(REMOVE_ITEM flags ${rakes_precompiled_flags})
  if(flags MATCHES "(^|[;:])-([fm]|O[^0])")
    return()
  endif()
  get_target_property(libraries ${target} LINK_LIBRARIES)
  rakes_find_solver(${target} ${libraries})
  get_target_property(folder ${target} SOURCE_DIR)
  get_target_property(sources ${target} SOURCES)
  get_target_property(is_unoptimised ${target} RAKES_UNOPTIMISED)
  set_target_properties(${target} PROPERTIES CXX_COMPILER_LAUNCHER "${rakes_launcher}")
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${folder}")
    set(scope SOURCE "${source}" TARGET_DIRECTORY ${target})
    get_property(has_flags ${scope} PROPERTY COMPILE_OPTIONS SET)
    if(has_flags OR NOT EXISTS "${source}")
      continue()
    endif()
    file(STRINGS "${source}" tpetra_lines REGEX "${rakes_tpetra_include}")
    if(NOT links_solver)
      rakes_find_precompiled(standard ${is_unoptimised})
    elseif(tpetra_lines)
      rakes_find_precompiled(tpetra ${is_unoptimised})
    else()
      rakes_find_precompiled(solver ${is_unoptimised})
    endif()
    set(header "${PROJECT_BINARY_DIR}/CMakeFiles/${precompiled}.dir/cmake_pch.hxx")
    foreach(property IN ITEMS COMPILE_DEFINITIONS COMPILE_OPTIONS)
      set_property(${scope} APPEND PROPERTY ${property}
                                            "$<TARGET_PROPERTY:${precompiled},${property}>")
    endforeach()
    set_property(${scope} APPEND PROPERTY COMPILE_OPTIONS "-DRAKES_PRECOMPILED=${header}")
    set_property(${scope} APPEND PROPERTY OBJECT_DEPENDS "${header}.gch")
    add_dependencies(${target} ${precompiled})
  endforeach()
endfunction()

set(rakes_launcher bash "${CMAKE_CURRENT_LIST_DIR}/compile.sh" "${CMAKE_COMMAND}"
                   ${CMAKE_CXX_COMPILER_LAUNCHER})
get_property(rakes_targets GLOBAL PROPERTY RAKES_TARGETS)
foreach(target IN LISTS rakes_targets)
  rakes_use_precompiled(${target})
endforeach()
