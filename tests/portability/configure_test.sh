#!/usr/bin/env bash
# Configures rakes beside libraries that stand in for those of other systems.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/common.sh"

configure() {
  cmake -S "$tests/.." -B build -DRAKES_PRECOMPILE=OFF -DRAKES_BUILD_PROGRAM=OFF "$@" >out 2>err
}

# expect_failure WORDS ARGUMENT...
expect_failure() {
  if configure "${@:2}"; then fail "CMake accepted: ${*:2}"; fi
  [[ $(tr -s ' \n' ' ' <err) == *"$1"* ]] || fail "CMake should have said: $1"
}

# A BLAS with 64-bit integers, where CMake's own search would find it first.
mkdir -p other/lib
"$CXX" -shared -fPIC -o other/lib/libopenblas.so -x c++ - <<'END'
extern "C" double ddot_(const long* n, const double* x, const long*, const double* y, const long*) {
  return *n > 0 ? *x * *y : 0;
}
extern "C" void sgemm_() {}
extern "C" void cheev_() {}
END

it_links_the_blas_of_trilinos_and_refuses_one_with_wide_integers() {
  configure -DCMAKE_LIBRARY_PATH="$scratch/other/lib" || fail "CMake failed"
  if grep -rF other/lib/libopenblas build; then fail "it took another BLAS than Trilinos has"; fi
  expect_failure 'takes 64-bit integers' -DRAKES_BLAS_LIBRARIES="$scratch/other/lib/libopenblas.so"
  configure -DRAKES_BLAS_LIBRARIES= || fail "CMake failed"
}

# eigen VERSION: a package that, like Eigen's own, suits requests for its major version only.
eigen() {
  mkdir -p "eigen-$1"
  echo 'add_library(Eigen3::Eigen INTERFACE IMPORTED)' >"eigen-$1/Eigen3Config.cmake"
  cat >"eigen-$1/Eigen3ConfigVersion.cmake" <<END
set(PACKAGE_VERSION $1)
if(PACKAGE_FIND_VERSION_MAJOR EQUAL ${1%%.*})
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
END
  echo "-DEigen3_DIR=$scratch/eigen-$1"
}

it_takes_eigen_5_and_refuses_one_before_3_4() {
  expect_failure 'needs Eigen 3.4 or later, and found 3.3.9' "$(eigen 3.3.9)"
  configure "$(eigen 5.0.1)" || fail "CMake failed"
  expect_once build/CMakeCache.txt eigen-5.0.1
  configure -UEigen3_DIR || fail "CMake failed"
}

it_passes_the_warnings_of_a_deprecated_package_but_not_its_own_under_werror() {
  configure -DRAKES_WERROR=ON || fail "CMake failed"
  local flags
  read -ra flags < <(jq -r '.[0].command / " " | map(select(startswith("-W"))) | join(" ")' \
    build/compile_commands.json)
  mkdir -p system
  echo '#warning "This package is deprecated"' >system/old.h
  "$CXX" "${flags[@]}" -isystem system -fsyntax-only -x c++ - <<<'#include <old.h>' 2>err ||
    fail "the warning stopped the build"
  if "$CXX" "${flags[@]}" -fsyntax-only -x c++ - <<<'int f(long x) { return x; }' 2>err; then
    fail "a narrowing passed"
  fi
}

run_tests
