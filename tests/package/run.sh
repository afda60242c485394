#!/usr/bin/env bash
# Checks each way to get rakes, from the last commit, outside the checkout.
#
#   tests/package/run.sh [-DOPTION=VALUE ...] [static] [shared] [deb] [fetched] [dense]
#
# Without names it does all five. The library is compiled twice if there is ccache: once for
# `fetched`, and once for the others. `deb` unpacks the package and installs nothing; with
# RAKES_KEEP_DEB=FOLDER it leaves a copy there. Each program must find the cavity stable, and
# FreeFEM's cylinder too if RAKES_DATA_DIR has it.
# shellcheck source=tests/package/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
# shellcheck source=cmake/build.sh
source "$checkout/cmake/build.sh"

options=()
while [[ ${1:-} == -D?*=* ]]; do
  options+=("$1")
  shift
done
(($# > 0)) || set -- static shared deb fetched dense
install_packages "${program_packages[@]}" "${package_packages[@]}"

CMAKE_BUILD_PARALLEL_LEVEL=$(build_jobs)
export CMAKE_BUILD_PARALLEL_LEVEL CMAKE_GENERATOR=Ninja CCACHE_BASEDIR=$scratch
revision=$(git -C "$checkout" rev-parse HEAD)
git clone --quiet --no-checkout "$checkout" "$scratch/rakes"
git -C "$scratch/rakes" checkout --quiet --detach "$revision"
build=$scratch/rakes/build
prefix=$scratch/moved

cylinder=$(realpath --canonicalize-missing "${RAKES_DATA_DIR:-none}/exports/cylinder")
cd "$scratch/rakes"

build_rakes() {
  rm -rf build
  quietly cmake -S . -B build "${options[@]}" "$@"
  quietly cmake --build build
}

# analyse_flows PROGRAM
analyse_flows() {
  analyse_cavity "$1"
  [[ -f ${cylinder}_A.mtx.gz ]] || return 0
  expect_stable "$1" "$cylinder"_{A,B}.mtx.gz '-0\.0303133'
  echo "the cylinder is stable"
}

# Nothing may lean on the build tree, so it goes first.
consume_installed() {
  quietly cmake --install build --prefix "$prefix"
  analyse_flows "$prefix/bin/rakes"
  install_and_move "$build" "$prefix"
  rm -rf "$build"
  configure_project installed -DCMAKE_PREFIX_PATH="$prefix"
  run_solver_project installed
  run_c_project "$prefix"
  run_dense_project "$prefix"
  analyse_cavity "$prefix/bin/rakes"
}

check_static() {
  build_rakes -DBUILD_SHARED_LIBS=OFF
  consume_installed
}

check_shared() {
  build_rakes -DBUILD_SHARED_LIBS=ON
  consume_installed
  expect_output "$prefix/.*librakes\.so" ldd "$prefix/libexec/rakes/rakes"
}

check_deb() {
  build_rakes -DBUILD_SHARED_LIBS=OFF
  quietly cpack --config build/CPackConfig.cmake -B build
  local deb=(build/rakes_*.deb) name
  for name in libtrilinos-tpetra libmumps libopenmpi openmpi-bin; do
    expect_output "$name" dpkg-deb --field "${deb[0]}" Depends
  done
  dpkg-deb --extract "${deb[0]}" "$scratch/unpacked"
  analyse_flows "$scratch/unpacked/usr/bin/rakes"
  run_c_project "$scratch/unpacked/usr"
  if [[ -n ${RAKES_KEEP_DEB:-} ]]; then cp "${deb[0]}" "$RAKES_KEEP_DEB"; fi
}

check_fetched() {
  configure_project fetched -DRAKES_URL="file://$scratch/rakes" -DRAKES_REVISION="$revision" \
    -DCMAKE_BUILD_TYPE=Release -DRAKES_BUILD_PROGRAM=ON "${options[@]}"
  run_solver_project fetched
  quietly cmake --build "$scratch/fetched" --target rakes_cli
  analyse_flows "$scratch/fetched/_deps/rakes-build/src/cli/rakes"
}

check_dense() {
  build_rakes -DRAKES_DENSE_ONLY=ON "${without_mpi[@]}"
  install_and_move "$build" "$prefix"
  rm -rf "$build"
  run_dense_project "$prefix"
}

for name in "$@"; do
  declare -F "check_$name" >/dev/null || fail "there is no check named $name"
  "check_$name"
  echo "$name: passed"
done
