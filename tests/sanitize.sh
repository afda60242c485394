#!/usr/bin/env bash
# Installs what is missing, and runs the tests under AddressSanitizer and UBSan, with assertions.
#
#   tests/sanitize.sh [arguments for ctest]
#   tests/sanitize.sh --build TARGET...       only builds, in build-sanitizers/
#   tests/sanitize.sh --threads               the frontal LU under ThreadSanitizer instead
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cmake/build.sh"
build=$root/build-sanitizers
sanitizers=address,undefined
if [[ ${1:-} == --threads ]]; then
  build=$root/build-sanitizers/threads
  sanitizers=thread
fi

install_packages "${program_packages[@]}" "${test_packages[@]}" "${fuzz_packages[@]}"
configure_build -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Debug \
  -DCMAKE_CXX_FLAGS_DEBUG='-O1 -g1 -D_GLIBCXX_ASSERTIONS' -DRAKES_BUILD_TESTS=ON \
  -DRAKES_SANITIZE="$sanitizers"
if [[ ${1:-} == --threads ]]; then
  build_targets frontal_test
  exec ctest --test-dir "$build" --output-on-failure --tests-regex '^frontal$'
fi
if [[ ${1:-} == --build ]]; then
  build_targets "${@:2}"
  exit
fi
build_targets all
# Open MPI does not free its own memory.
ASAN_OPTIONS=detect_leaks=0 ctest --test-dir "$build" --output-on-failure \
  --parallel "$(test_jobs)" "$@"
