# shellcheck shell=bash
# Configures and builds in $build, which is build/ unless the caller changes it. Source this file.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build
# shellcheck source=cmake/packages.sh
source "$root/cmake/packages.sh"
# ccache then sees relative paths, so that checkouts and pip's builds share its results.
export CCACHE_BASEDIR=${CCACHE_BASEDIR:-$root}

# One job a core, but no more than memory holds.
machine_jobs() {
  local kb_per_job=2000000 # a compiler takes nearly this much over Tpetra's and Amesos2's headers
  local jobs kb=$kb_per_job file limit
  # nproc would take a limit on OpenMP threads for the number of cores.
  jobs=$(env -u OMP_NUM_THREADS nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  if [[ -r /proc/meminfo ]]; then
    kb=$(awk '/^MemAvailable:/ { print $2 }' /proc/meminfo)
  fi
  for file in /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes; do
    [[ -r $file ]] || continue
    limit=$(<"$file")
    if [[ $limit =~ ^[0-9]+$ ]] && ((limit / 1024 < kb)); then kb=$((limit / 1024)); fi
  done
  if ((kb / kb_per_job < jobs)); then jobs=$((kb / kb_per_job)); fi
  echo $((jobs > 0 ? jobs : 1))
}

build_jobs() {
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$(machine_jobs)}"
}

test_jobs() {
  echo "${CTEST_PARALLEL_LEVEL:-$(machine_jobs)}"
}

# A release build, unless further arguments for CMake say otherwise. It resets every option that a
# script may have set.
configure_build() {
  # CMake refuses a cache made by another generator, or for a checkout that has since moved.
  local cache=$build/CMakeCache.txt
  if [[ -f $cache ]] && ! { grep -qxF 'CMAKE_GENERATOR:INTERNAL=Ninja' "$cache" &&
    grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$cache"; }; then
    rm -rf "$cache" "$build/CMakeFiles"
  fi
  cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
    -DRAKES_BUILD_BENCHMARKS=OFF -DRAKES_BUILD_TESTS=OFF -DRAKES_DENSE_ONLY=OFF -DRAKES_SANITIZE= \
    -DRAKES_WERROR=OFF -DRAKES_WITH_MUMPS=ON "$@"
}

build_targets() {
  cmake --build "$build" --parallel "$(build_jobs)" --target "$@"
}

run_ctest() {
  if [[ -n ${RAKES_DATA_DIR:-} ]]; then
    # Tests run in other directories.
    RAKES_DATA_DIR=$(cd "$RAKES_DATA_DIR" && pwd) || return
  fi
  if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
  ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel "$(test_jobs)" "$@"
}
