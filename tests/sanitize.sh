#!/usr/bin/env bash
# Installs what is missing, and runs the tests under AddressSanitizer and UBSan, with assertions.
#
#   tests/sanitize.sh [arguments for ctest]
#   tests/sanitize.sh --slice                 a few minutes' worth, in a build without MUMPS
#   tests/sanitize.sh --build TARGET...       only builds, in build-sanitizers/
#   tests/sanitize.sh --threads               the frontal LU under ThreadSanitizer instead
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cmake/build.sh"
# Open MPI does not free its own memory.
export ASAN_OPTIONS=detect_leaks=0

# configure_in FOLDER SANITIZERS OPTIMISATION [ARGUMENT...]
configure_in() {
  build=$root/$1
  configure_build -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_CXX_FLAGS_DEBUG="$3 -g1 -D_GLIBCXX_ASSERTIONS" -DRAKES_BUILD_TESTS=ON \
    -DRAKES_SANITIZE="$2" "${@:4}"
}

install_packages "${program_packages[@]}" "${test_packages[@]}" "${fuzz_packages[@]}"
case ${1:-} in
  --slice)
    configure_in build-sanitizers/slice address,undefined -O0 -DRAKES_WITH_MUMPS=OFF -DRAKES_WERROR=ON
    build_targets rakes_cli shifted frontal_test tests/fuzz/all
    run_ctest -R '^(shifted.np[12]|frontal|fuzz_.*|cli_(eigs|stability|polynomial))$'
    ;;
  --threads)
    configure_in build-sanitizers/threads thread -O1
    build_targets frontal_test
    run_ctest -R '^frontal$'
    ;;
  --build)
    configure_in build-sanitizers address,undefined -O1
    build_targets "${@:2}"
    ;;
  *)
    configure_in build-sanitizers address,undefined -O1
    build_targets all
    run_ctest "$@"
    ;;
esac
