# The Debian package, made by `cpack` in the build directory.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The rakes developers" CACHE STRING "Maintainer of the Debian package")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)

if(RAKES_DENSE_ONLY)
  set(CPACK_PACKAGE_NAME rakes-dense)
  set(CPACK_PACKAGE_DESCRIPTION "The rational QZ method for dense pairs of matrices, in C++.")
  set(CPACK_DEBIAN_PACKAGE_CONFLICTS rakes)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libhwy-dev, libopenblas-dev")
else()
  set(CPACK_PACKAGE_DESCRIPTION
      "Finds chosen eigenvalues of a large sparse pencil, and shows that it missed none.
The recommended packages are needed only to build against the libraries.")
  # Open MPI starts a daemon from this package even for a program that runs without mpirun.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
  string(JOIN ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS trilinos-all-dev libmumps-dev libopenblas-dev
         libopenmpi-dev libhwy-dev libfmt-dev libmetis-dev libsuitesparse-dev libscotch-dev libptscotch-dev)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gfortran, pkgconf")
endif()
include(CPack)
