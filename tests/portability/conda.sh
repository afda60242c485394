#!/usr/bin/env bash
# Builds and tests against conda-forge's current fmt, Eigen and MUMPS, and compiles against its MPICH.
#
#   tests/portability/conda.sh [gcc] [clang] [mpich] [-- arguments for ctest]     by default all three
#
# It needs micromamba, and works in build-conda/. Trilinos is the system's, and so must MPI be: MUMPS
# is taken without its own Open MPI, whose binary interface is the same, and nothing runs on MPICH.
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../cmake/build.sh"
work=$root/build-conda
prefix=$work/prefix

# environment NAME PACKAGE...
environment() {
  [[ ! -f $work/$1/finished ]] || return 0
  rm -rf "${work:?}/$1"
  micromamba create --quiet --yes --prefix "$work/$1" --override-channels -c conda-forge "${@:2}"
  touch "$work/$1/finished"
}

# Only the libraries under test and what they need, lest the others hide the system's.
make_prefix() {
  environment all fmt eigen mumps-mpi openmpi
  rm -rf "$prefix"
  mkdir -p "$prefix"
  (cd "$work/all" && cp -alf --parents include/{fmt,eigen3,*mumps*.h,metis.h} share/eigen3 \
    lib/cmake/fmt lib/lib{fmt,*mumps,pord,scalapack,metis,parmetis,*scotch}* \
    lib/lib{stdc++,gcc_s,gfortran,gomp,quadmath}.so* "$prefix")
  # The system's Trilinos links the system's MUMPS, and a process can hold only one. So the loader
  # gets ours under the names of the other, and the linker gets ours in its place.
  local library
  for library in /usr/lib/*/lib{[sdcz]mumps,mumps_common,pord}.so; do
    ln -sf "${library##*/}" "$prefix/lib/$(objdump -p "$library" | awk '$1 == "SONAME" { print $2 }')"
  done
  cat >"$prefix/link.sh" <<'END'
#!/usr/bin/env bash
shopt -s extglob
exec "${@/#\/usr\/lib\/*\/lib@([sdcz]mumps|mumps_common|pord).so/${0%/*}/lib/libdmumps.so}"
END
  chmod +x "$prefix/link.sh"
  export CMAKE_CXX_LINKER_LAUNCHER=$prefix/link.sh
  micromamba list --prefix "$work/all" '^(fmt|eigen|mumps-mpi)$'
  export CMAKE_PREFIX_PATH=$prefix LD_LIBRARY_PATH=$prefix/lib LIBRARY_PATH=$prefix/lib
}

# configure_with NAME C-COMPILER C++-COMPILER
configure_with() {
  build=$work/$1
  CC=$2 CXX=$3 configure_build -DRAKES_BUILD_TESTS=ON -DRAKES_WERROR=ON -DCMAKE_PREFIX_PATH="$prefix" \
    -DCMAKE_CXX_LINKER_LAUNCHER="$CMAKE_CXX_LINKER_LAUNCHER"
}

test_with() {
  configure_with "$@"
  build_targets all
  run_ctest "${ctest_arguments[@]}"
}

check_gcc() { test_with gcc gcc g++; }
check_clang() { test_with clang clang clang++; }

# MPICH's handles are integers where Open MPI's are pointers, which is what breaks a port.
check_mpich() {
  environment mpich mpich
  configure_with clang clang clang++
  grep -rlE --include='*.cpp' '\bMPI_|\.raw\(\)' "$root/src" |
    jq -Rj --slurpfile all "$build/compile_commands.json" --arg headers "$work/mpich/include" '
      . as $file | first($all[0][] | select(.file == $file)).command
      | sub(" "; " -fsyntax-only -DMPICH_SKIP_MPICXX -isystem \($headers | @sh) ") + "\u0000"' |
    xargs -0 -n 1 -P "$(build_jobs)" bash -c
}

names=()
while (($# > 0)) && [[ $1 != -- ]]; do
  declare -F "check_$1" >/dev/null || { echo "There is no check named $1." >&2 && exit 2; }
  names+=("$1")
  shift
done
((${#names[@]} > 0)) || names=(gcc clang mpich)
ctest_arguments=("${@:2}")

command -v micromamba >/dev/null || { echo "This needs micromamba on the path." >&2 && exit 1; }
install_packages "${program_packages[@]}" "${test_packages[@]}" clang
make_prefix
for name in "${names[@]}"; do
  "check_$name"
  echo "$name: passed"
done
