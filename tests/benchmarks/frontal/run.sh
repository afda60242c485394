#!/usr/bin/env bash
# Times the frontal LU beside MUMPS. docs/frontal.md describes the method.
#
#   tests/benchmarks/frontal/run.sh [time|check] [BIN]
#
# `check` compares backward errors on every pencil in RAKES_DATA_DIR instead. With BIN, the programs
# come from there, and nothing is built.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=cmake/build.sh
source "$here/../../../cmake/build.sh"
# shellcheck source=tests/benchmarks/cube.sh
source "$here/../cube.sh"

mode=${1:-time} bin=${2:-} data=${RAKES_DATA_DIR:-} work=$build/benchmark
if [[ -z $bin ]]; then
  install_packages "${program_packages[@]}" "${benchmark_packages[@]}"
  configure_build -DRAKES_BUILD_BENCHMARKS=ON
  build_targets rakes_cli frontal_benchmark
  bin=$build/bin
fi
mkdir -p "$work"
# Our vector code gets no more than Debian's OpenBLAS gives MUMPS on any processor.
export OPENBLAS_NUM_THREADS=1 OPENBLAS_CORETYPE=Haswell RAKES_BENCHMARK_AVX2=1
minimum_fill=2 pord=4

# time_case NAME A B RE IM. Each figure of MUMPS is that of its better ordering.
time_case() {
  local name=$1 setting
  shift
  for setting in 'frontal 1' 'frontal 2' "mumps $minimum_fill" "mumps $pord"; do
    # shellcheck disable=SC2086  # a solver and its number
    "$bin/frontal_benchmark" "$@" $setting time
  done | jq -r --slurp --arg name "$name" '
    def shown: . * 100 | round / 100;
    .[0] as $one | .[1] as $two | .[2:] as $mumps |
    def gain(f): ($mumps | map(f) | min) / ($one | f);
    [$name, ([$one.analysis, $one.lu, $one.solve1 * 1e3, gain(.solve1), gain(.solve4), gain(.lu),
      gain(.first_lu), 1 / gain(.peak_mb), $one.lu / $two.lu, $one.solve1 / $two.solve1,
      $one.bytes / $one.solve1 / 1e9, $one.bandwidth][] | shown)] | @tsv'
}

time_all() {
  local level name
  printf '%s\t' case analysis_s lu_s solve_ms solve1 solve4 lu first_lu memory 2_threads_lu \
    2_threads_solve GB/s
  echo bandwidth
  for level in 2 3; do
    name=$work/obstacle$level
    [[ -f ${name}_B.mtx ]] || "$bin/rakes" generate obstacle --refine "$level" --out "$name" >&2
    time_case "obstacle $level, real" "${name}_A.mtx" "${name}_B.mtx" 0.1 0
    time_case "obstacle $level, complex" "${name}_A.mtx" "${name}_B.mtx" 0.1 2
  done
  for name in ${data:+cylinder biglobal}; do
    time_case "$name, real" "$data/exports/${name}"_{A,B}.mtx.gz 0.1 0
    time_case "$name, complex" "$data/exports/${name}"_{A,B}.mtx.gz 0.1 1
  done
  write_cube >"$work/cube.mtx"
  time_case 'cube, real' "$work/cube.mtx" - 0.1 0
  time_case 'cube, complex' "$work/cube.mtx" - 0.1 2
}

# check_case A B. The third pole lies within 1e-9 of an eigenvalue.
check_case() {
  local beside pole pencil=("$1")
  [[ $2 == - ]] || pencil+=("$2")
  beside=$("$bin/rakes" eigs "${pencil[@]}" --target 0.01 --nev 1 --no-certify --quiet --json - |
    jq -r '.eigenvalues[0] | "\(.re * (1 + 1e-9) + 1e-12) \(.im)"') || beside='0 0'
  for pole in '0.1 0' '0.1 2' "$beside"; do
    # shellcheck disable=SC2086  # two numbers
    {
      "$bin/frontal_benchmark" "$@" $pole frontal 1 check
      "$bin/frontal_benchmark" "$@" $pole mumps "$minimum_fill" check
    } | jq -r --slurp --arg name "${1##*/} at $pole" '
      [$name, (.[] | .backward_error // "failed"), .[].delayed] | @tsv'
  done
}

check_all() {
  local a b
  printf '%s\t' case frontal mumps frontal_delayed
  echo mumps_delayed
  for a in "${data:?RAKES_DATA_DIR must name the public matrices}"/{flow,exports}/*_A.mtx.gz; do
    b=${a##*/}
    b=${a%/*}/${b%%_*}_B.mtx.gz
    [[ -f $b ]] || b=-
    check_case "$a" "$b"
  done
  for a in "$data"/collection/*.eig; do
    a=${a%.eig}
    if [[ -f $a.mtx.gz ]]; then check_case "$a.mtx.gz" -; fi
    if [[ -f ${a}a.mtx.gz ]]; then check_case "$a"{a,b}.mtx.gz; fi
    if [[ -f ${a}_a.mtx.gz ]]; then check_case "$a"_{a,b}.mtx.gz; fi
  done
}

case $mode in
  time) time_all ;;
  check) check_all ;;
  *) echo "Usage: run.sh [time|check] [BIN]" >&2 && exit 2 ;;
esac
