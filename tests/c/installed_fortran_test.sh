#!/usr/bin/env bash
# installed_fortran_test.sh BUILD: programs in Fortran, against the installed package.
if [[ $(mpifort --version 2>/dev/null) != *'GNU Fortran'* ]]; then
  echo "There is no mpifort with gfortran."
  exit 77
fi
# shellcheck source=tests/c/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh" "$1"
flags=(-std=f2018 -Wall -Wextra -Werror -fcheck=all '-ffpe-trap=invalid,zero,overflow')

# MPI_Init may start libxml2 through hwloc, and that makes a NaN on purpose, which would trap.
export HWLOC_LIBXML=0

echo "the example of a project in Fortran alone agrees with the program, under traps too"
configure_project fortran -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_Fortran_FLAGS="${flags[*]}"
quietly cmake --build fortran
expect_agreement "$scratch/fortran/app" "$verdict"

echo "the module's own tests pass, built with pkg-config"
read -ra sources <<<"$(pkg-config --variable=fortran_sources rakes-c)"
quietly mpifort "${flags[@]}" -Wno-unused-dummy-argument "${sources[@]}" \
  "$checkout/tests/c/module_test.f90" "${link_flags[@]}" -o module_test
for ranks in 1 2; do quietly on "$ranks" ./module_test; done

echo "an error without stat ends the program, and names its cause"
if ./module_test unchecked >log 2>&1; then fail "the error went unnoticed"; fi
grep -q "^rakes: unknown option 'nevv'" log || fail "the cause is not named: $(<log)"
