#!/usr/bin/env bash
# Installs what is missing, builds everything, and runs every test.
#
#   tests/run.sh [-DOPTION=VALUE ...] [arguments for ctest, such as -R io]
#
# Tests run side by side, one rank a core; CTEST_PARALLEL_LEVEL sets another number of ranks.
# Tests on the reference matrices are skipped unless RAKES_DATA_DIR names their folder.
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cmake/build.sh"

cmake_arguments=(-DRAKES_BUILD_TESTS=ON)
while [[ ${1:-} == -D?*=* ]]; do
  cmake_arguments+=("$1")
  shift
done

install_packages "${program_packages[@]}" "${test_packages[@]}"
configure_build "${cmake_arguments[@]}"
build_targets all
run_ctest "$@"
