# Compiler settings shared by every target of the project.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  set(MPI_CXX_SKIP_MPICXX ON)
  find_program(RAKES_CCACHE ccache)
  if(RAKES_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER "${RAKES_CCACHE}")
  endif()
endif()

# Trilinos 13 does not compile as C++20; later releases raise the standard through their targets.
if(NOT DEFINED CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

if(RAKES_SANITIZE)
  add_compile_options(-fsanitize=${RAKES_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${RAKES_SANITIZE})
endif()

# Gives one of our targets the warnings and the path of the internal headers.
function(rakes_internal_target target)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/src"
                                               "${PROJECT_SOURCE_DIR}/include")
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # A #warning comes through even from a system header, such as Epetra's in Trilinos 16.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion
                                             "$<$<BOOL:${RAKES_WERROR}>:-Werror;-Wno-error=cpp>")
  endif()
  set_property(GLOBAL APPEND PROPERTY RAKES_TARGETS ${target})
endfunction()

if(PROJECT_IS_TOP_LEVEL AND RAKES_BUILD_TESTS AND NOT RAKES_SANITIZE)
  include(CheckLinkerFlag)
  check_linker_flag(CXX -fuse-ld=gold RAKES_HAS_GOLD) # links Trilinos in less than half the time
endif()

# For tests and examples, whose work is done in the library: optimising their assertions and
# Trilinos' templates takes far longer than running them.
function(rakes_unoptimised target)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
  target_link_options(${target} PRIVATE $<$<BOOL:${RAKES_HAS_GOLD}>:-fuse-ld=gold>)
  set_target_properties(${target} PROPERTIES RAKES_UNOPTIMISED ON)
endfunction()

# Source stays compatible, but a new member of a public struct changes the binary interface.
set(rakes_compatibility AnyNewerVersion)
set(rakes_soversion ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
if(APPLE)
  set(rakes_origin @loader_path)
else()
  set(rakes_origin $ORIGIN)
endif()
include(GNUInstallDirs)

# Makes a library one that users link as rakes::<name>, in the build tree and once installed.
function(rakes_public_library target name)
  add_library(rakes::${name} ALIAS ${target})
  rakes_internal_target(${target})
  target_compile_features(${target} PUBLIC cxx_std_17)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                                              "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  # Without DEFINE_SYMBOL, shared and static builds compile alike and share a compiler cache.
  set_target_properties(
    ${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON DEFINE_SYMBOL ""
                         VERSION ${PROJECT_VERSION} SOVERSION ${rakes_soversion}
                         INSTALL_RPATH_USE_LINK_PATH ON)
  set_property(TARGET ${target} APPEND PROPERTY INSTALL_RPATH "${rakes_origin}")
endfunction()
