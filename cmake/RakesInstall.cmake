# What `cmake --install` and CPack put in a prefix. Nothing installed names the prefix itself, so
# it can be moved.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/rakes")

# Each library is a component of the package, with its own file of targets, so that a project can
# load it without the dependencies of the others.
set(components "")
set(absent_headers "")
foreach(component IN ITEMS dense rakes anasazi loca)
  if(TARGET rakes::${component})
    get_target_property(target rakes::${component} ALIASED_TARGET)
    install(TARGETS ${target} EXPORT rakes-${component})
    install(EXPORT rakes-${component} NAMESPACE rakes:: DESTINATION "${package_dir}")
    list(APPEND components ${component})
  else()
    list(APPEND absent_headers PATTERN ${component}.hpp EXCLUDE)
  endif()
endforeach()

if(RAKES_DENSE_ONLY)
  install(FILES include/rakes/dense.hpp include/rakes/error.hpp
          DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/rakes")
else()
  install(DIRECTORY include/rakes TYPE INCLUDE ${absent_headers})
  install(FILES cmake/FindMUMPS.cmake cmake/FindOrderings.cmake cmake/RakesTrilinos.cmake
          DESTINATION "${package_dir}")
  get_target_property(trilinos_packages rakes RAKES_TRILINOS_PACKAGES)
  get_target_property(trilinos_version rakes RAKES_TRILINOS_VERSION)
  get_target_property(linked rakes LINK_LIBRARIES)
endif()

set(language_components "")
if(TARGET rakes::c)
  set(language_components c fortran)
  file(RELATIVE_PATH libraries_to_headers "${CMAKE_INSTALL_FULL_LIBDIR}"
       "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  file(RELATIVE_PATH libraries_to_fortran "${CMAKE_INSTALL_FULL_LIBDIR}"
       "${CMAKE_INSTALL_FULL_DATADIR}/rakes/fortran")
  configure_file(cmake/rakes-c.pc.in package/rakes-c.pc @ONLY)
  configure_file(cmake/rakes-c.cmake.in package/rakes-c.cmake.in @ONLY)
  set(c_targets "${PROJECT_BINARY_DIR}/package/$<CONFIG>/rakes-c.cmake")
  file(GENERATE OUTPUT "${c_targets}" INPUT "${PROJECT_BINARY_DIR}/package/rakes-c.cmake.in")
  install(TARGETS rakes_c)
  install(FILES include/rakes.h TYPE INCLUDE)
  install(DIRECTORY src/c/fortran DESTINATION "${CMAKE_INSTALL_DATADIR}/rakes")
  install(FILES "${c_targets}" cmake/RakesFortran.cmake DESTINATION "${package_dir}")
  install(FILES "${PROJECT_BINARY_DIR}/package/rakes-c.pc"
          DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endif()

install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(TARGET rakes_cli)
  install(TARGETS rakes_launcher)
  install(TARGETS rakes_program DESTINATION "${CMAKE_INSTALL_LIBEXECDIR}/rakes")
  set_target_properties(rakes_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  if(BUILD_SHARED_LIBS)
    file(RELATIVE_PATH to_libraries "${CMAKE_INSTALL_FULL_LIBEXECDIR}/rakes"
         "${CMAKE_INSTALL_FULL_LIBDIR}")
    set_property(TARGET rakes_program APPEND PROPERTY INSTALL_RPATH "${rakes_origin}/${to_libraries}")
  endif()
endif()

configure_file(cmake/rakes-config.cmake.in package/rakes-config.cmake @ONLY)
write_basic_package_version_file(package/rakes-config-version.cmake
                                 COMPATIBILITY ${rakes_compatibility})
install(FILES "${PROJECT_BINARY_DIR}/package/rakes-config.cmake"
              "${PROJECT_BINARY_DIR}/package/rakes-config-version.cmake"
        DESTINATION "${package_dir}")

if(PROJECT_IS_TOP_LEVEL)
  include(RakesDebian)
endif()
