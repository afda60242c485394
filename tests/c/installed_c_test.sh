#!/usr/bin/env bash
# installed_c_test.sh BUILD: programs in C, against the installed package.
# shellcheck source=tests/c/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh" "$1"

echo "a project without C++ needs no Trilinos, and its examples agree with the program"
configure_project c -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_DISABLE_FIND_PACKAGE_Trilinos=ON \
  -DCMAKE_C_FLAGS='-std=c99 -Wall -Wextra -Werror'
quietly cmake --build c
expect_agreement "$scratch/c/app" "$verdict"
if pkg-config --exists 'PETSc >= 3.18'; then
  expect_agreement "$scratch/c/petsc_mat" 'residual: [0-9.]+e-1[0-9]'
else
  echo "there is no PETSc, so its example is left out"
fi

echo "pkg-config gives the flags, and calls outside MPI's lifetime are errors"
quietly mpicc -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror \
  "$checkout/tests/c/lifetime_test.c" "${link_flags[@]}" -o lifetime
expect_output "version $(pkg-config --modversion rakes-c)" "${on_two_ranks[@]}" ./lifetime
