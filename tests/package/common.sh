# shellcheck shell=bash
# Builds the projects of examples/projects outside the checkout. Source this file.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R "$checkout/examples" "$scratch"
without_mpi=(-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON -DCMAKE_DISABLE_FIND_PACKAGE_Trilinos=ON)
on_two_ranks=("$checkout/tests/support/launch.sh" "${MPIEXEC:-mpiexec}"
  "${MPIEXEC_NUMPROC_FLAG:--n}" 2)

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Shows a command's output only if it fails. It stays in the file log.
quietly() {
  "$@" >"$scratch/log" 2>&1 || {
    tail -n 40 "$scratch/log" >&2
    fail "$*"
  }
}

# expect_output REGEX COMMAND...
expect_output() {
  quietly bash "$checkout/tests/support/prints.sh" "$@"
}

# install_and_move BUILD PREFIX: installs elsewhere, and moves the result to PREFIX.
install_and_move() {
  quietly cmake --install "$1" --prefix "$scratch/first"
  rm -rf "$2"
  mv "$scratch/first" "$2"
  if grep -rlF -e "$scratch/first" -e "$checkout" --include='*.cmake' --include='*.pc' "$2"; then
    fail "the package names the prefix or the checkout"
  fi
}

# configure_project NAME ARGUMENT...: afresh, in the folder NAME.
configure_project() {
  rm -rf "${scratch:?}/$1"
  quietly cmake -S "$scratch/examples/projects/$1" -B "$scratch/$1" "${@:2}"
}

# run_solver_project NAME: builds it, and runs it on 2 ranks. The first value is -pi^2.
run_solver_project() {
  quietly cmake --build "$scratch/$1" --target app
  expect_output '^\(-9\.8696.*Certified' "${on_two_ranks[@]}" "$scratch/$1/app"
}

# run_dense_project PREFIX ARGUMENT...
run_dense_project() {
  configure_project dense -DCMAKE_PREFIX_PATH="$1" "${without_mpi[@]}" "${@:2}"
  quietly cmake --build "$scratch/dense"
  expect_output 'the first mass' "$scratch/dense/app"
  if ldd "$scratch/dense/app" | grep -E 'libmpi|trilinos'; then fail "rakes::dense links these"; fi
}

# run_c_project PREFIX
run_c_project() {
  configure_project c -DCMAKE_PREFIX_PATH="$1"
  quietly cmake --build "$scratch/c" --target app
  expect_output 'Certified.*verdict: unstable' "${on_two_ranks[@]}" "$scratch/c/app"
}

# expect_stable PROGRAM A B REAL-PART: exit code 0 says that the verdict is certified.
expect_stable() {
  expect_output "\"re\": ?$4" "${on_two_ranks[@]}" "$1" stability "$2" "$3" --json -
  grep -Eq '"verdict": ?"stable"' "$scratch/log" || fail "$2 should be stable"
}

# analyse_cavity PROGRAM: the leading eigenvalue is the paper's.
analyse_cavity() {
  quietly "$1" generate cavity --out "$scratch/cavity"
  expect_stable "$1" "$scratch"/cavity_{A,B}.mtx '-0\.15971291'
}
