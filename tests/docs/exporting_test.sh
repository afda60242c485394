#!/usr/bin/env bash
# Runs the recipe of examples/exporting for the tool that RAKES_TOOL names, and gives its files to
# rakes. The test is skipped where that tool is not installed.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/common.sh"
recipes=$tests/../examples/exporting
python=${RAKES_PYTHON:-python3}

# require PACKAGE COMMAND...: skips the test unless the command succeeds.
require() {
  "${@:2}" &>/dev/null && return
  echo "Skipped: this recipe needs what Debian has as $1." >&2
  exit 77
}

# Each model has the leading eigenvalue -pi^2. Linear elements of length h miss it by pi^4 h^2 / 12,
# which is 8e-4, and FreeFEM's quadratic ones by less.
expect_decay() {
  expect_exit 0 stability "$@" --json result.json
  expect_json result.json '.verdict == "stable" and .warnings == []
    and (.eigenvalues[0].re + 9.8696044 | fabs) < 1e-3'
}

case $RAKES_TOOL in
  scipy)
    require python3-scipy "$python" -c 'import scipy'
    "$python" "$recipes/from_scipy.py"
    expect_decay A.npz B.npz
    ;;
  dolfinx)
    require python3-dolfinx "$python" -c 'import dolfinx'
    XDG_CACHE_HOME=$scratch "$python" "$recipes/from_dolfinx.py"
    expect_decay A.petsc B.petsc
    ;;
  octave)
    require octave command -v octave-cli
    octave-cli --norc --no-history "$recipes/from_octave.m"
    expect_decay flow.mat:A flow.mat:B
    ;;
  freefem)
    require freefem++ command -v FreeFem++
    FreeFem++ -nw -ns -v 0 "$recipes/from_freefem.edp"
    expect_decay A.txt B.txt
    ;;
  petsc)
    require libpetsc-real-dev pkg-config --exists 'PETSc >= 3.18'
    read -ra flags <<<"$(pkg-config --cflags --libs PETSc)"
    mpicc -Wall -Werror "$recipes/from_petsc.c" -o export "${flags[@]}" \
      "-Wl,-rpath,$(pkg-config --variable=libdir PETSc)"
    for count in 1 2; do
      "${launcher[@]}" "$count" ./export
      expect_decay A.petsc B.petsc
      rm A.petsc B.petsc
    done
    ;;
  *) fail "there is no recipe for $RAKES_TOOL" ;;
esac
