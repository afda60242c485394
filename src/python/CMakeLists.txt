# The package, ready to import, in python/ of the build folder. setup.py takes the module from there.

# The first python3 on the path may be one without the packages that the tests need.
if(NOT Python_EXECUTABLE)
  string(REPLACE ":" ";" folders "$ENV{PATH}")
  foreach(folder IN LISTS folders)
    execute_process(COMMAND "${folder}/python3" -c "import numpy, scipy" RESULT_VARIABLE failure
                    OUTPUT_QUIET ERROR_QUIET)
    if(NOT failure)
      set(Python_EXECUTABLE "${folder}/python3" CACHE FILEPATH "The Python to build for" FORCE)
      break()
    endif()
  endforeach()
endif()

set(need "")
if(RAKES_BUILD_PYTHON)
  set(need REQUIRED)
endif()
find_package(Python 3.9 ${need} COMPONENTS Interpreter Development.Module)
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 ${need} CONFIG)
if(NOT Python_FOUND OR NOT pybind11_FOUND)
  message(WARNING "Building without the Python package: it needs Python's headers and pybind11.")
  return()
endif()

set(package "${PROJECT_BINARY_DIR}/python/rakes")
Python_add_library(rakes_python MODULE WITH_SOABI
  amplification.cpp
  call.cpp
  distribution.cpp
  module.cpp
  runtime.cpp
  solver.cpp
  ../cli/amplification_report.cpp
  ../cli/region_values.cpp
  ../cli/summary.cpp)
rakes_internal_target(rakes_python)
set_target_properties(rakes_io rakes_io_parsers PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(rakes_python PRIVATE rakes::rakes rakes::dense rakes_io ${CMAKE_DL_LIBS})
target_link_options(rakes_python PRIVATE $<$<BOOL:${RAKES_HAS_GOLD}>:-fuse-ld=gold>)
set_target_properties(rakes_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${package}"
                                              RAKES_PYTHON "${Python_EXECUTABLE}")
target_include_directories(rakes_python SYSTEM PRIVATE ${pybind11_INCLUDE_DIR})
# These only pass arguments on, and pybind11's templates are slow to optimise.
set_source_files_properties(amplification.cpp call.cpp module.cpp solver.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU,Clang>:-O1>")
set_property(SOURCE module.cpp PROPERTY COMPILE_DEFINITIONS "RAKES_VERSION=\"${PROJECT_VERSION}\"")

file(GLOB files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/rakes"
     rakes/*.py rakes/*.pyi rakes/py.typed)
file(MAKE_DIRECTORY "${package}")
foreach(file IN LISTS files)
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/rakes/${file}" "${package}/${file}" SYMBOLIC)
endforeach()
