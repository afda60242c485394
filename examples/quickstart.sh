#!/usr/bin/env bash
# Installs what is missing, builds the program and the libraries, and prints the rightmost
# eigenvalues of the flow in a lid-driven cavity.
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cmake/build.sh"

install_packages "${program_packages[@]}"
configure_build -DRAKES_BUILD_TESTS=OFF
build_targets all

show_and_run() {
  printf '\n$ %s\n' "$*"
  "$@"
}

cd "$root"
show_and_run build/bin/rakes generate cavity --out build/cavity
show_and_run build/bin/rakes eigs build/cavity_A.mtx build/cavity_B.mtx
