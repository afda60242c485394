#!/usr/bin/env bash
# Times rakes beside its peers. docs/performance.md describes the method.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=cmake/build.sh
source "$here/../../../cmake/build.sh"
# shellcheck source=tests/benchmarks/cube.sh
source "$here/../cube.sh"

usage() {
  cat >&2 <<'TEXT'
Usage: run.sh [options]
  --only REGEX    the cases whose names match, such as 'obstacle 2' (default: all)
  --repeats R     runs of each contender, with the seeds 1 to R (default: 5); one that takes
                  over 30 s runs once
  --suite FILE    the cases, and each contender's settings (default: suite.sh)
  --bin DIR       take the programs from there; install and build nothing
Matrices, references, runs.json and chart.svg go to build/benchmark. The public matrices are read
from RAKES_DATA_DIR, and left out without it.
TEXT
  exit 2
}

only='' repeats=5 suite=$here/suite.sh bin=''
while (($# > 0)); do
  (($# >= 2)) || usage
  case $1 in
    --only) only=$2 ;;
    --repeats) repeats=$2 ;;
    --suite) suite=$2 ;;
    --bin) bin=$2 ;;
    *) usage ;;
  esac
  shift 2
done
[[ $repeats =~ ^[1-9][0-9]*$ ]] || usage

if [[ -z $bin ]]; then
  install_packages "${program_packages[@]}" "${benchmark_packages[@]}" "${peer_packages[@]}"
  configure_build -DRAKES_BUILD_BENCHMARKS=ON
  build_targets rakes_cli sparse_benchmarks
  bin=$build/bin
fi

export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
work=$build/benchmark
mkdir -p "$work"
runs=$work/runs.json
: >"$runs"
long_seconds=30
patience_seconds=900

is_chosen() { [[ $1 =~ $only ]]; }

# ask PROGRAM WORD...: prints the contender's line of JSON, or nothing if it cannot be asked.
ask() {
  local program=$bin/bench_$1 code=0
  shift
  if [[ ! -x $program ]]; then
    echo "$program is not built." >&2
    return
  fi
  timeout "$patience_seconds" "$program" "$@" </dev/null || code=$?
  ((code == 0 || code == 77)) || echo '{"failed": true}'
}

# compare CASE A B QUESTION..., with lines "NAME PROGRAM SETTING..." on standard input. The first
# gives the reference values, and is run once and kept. The second is what ratios refer to.
compare() {
  local name=$1 lines words reference repeat position answer
  shift
  is_chosen "$name" || return 0
  echo "$name" >&2
  mapfile -t lines
  read -ra words <<<"${lines[0]}"
  reference=$work/reference-$(cksum <<<"$1 $2 ${*:3} ${words[*]}" | tr ' ' -).json
  if ! grep -qs eigenvalues "$reference"; then ask "${words[1]}" "$@" "${words[@]:2}" >"$reference"; fi
  if ! grep -q eigenvalues "$reference"; then
    echo "Without the reference, no answer can be checked." >&2
    return 1
  fi
  unset 'lines[0]'
  # In turn, so that a change in the machine's load falls on all alike.
  for ((repeat = 0; repeat < repeats; ++repeat)); do
    for position in "${!lines[@]}"; do
      read -ra words <<<"${lines[position]}"
      answer=$(ask "${words[1]}" "$@" "seed=$((repeat + 1))" "${words[@]:2}")
      jq -c --arg case "$name" --arg name "${words[0]}" --argjson position "$position" \
        --slurpfile reference "$reference" \
        '. + {$case, $name, $position, reference: $reference[0].eigenvalues}' <<<"$answer" >>"$runs"
      if [[ $(jq ".seconds != null and .seconds < $long_seconds" <<<"$answer") != true ]]; then
        unset 'lines[position]'
      fi
    done
  done
}

# shellcheck source=tests/benchmarks/sparse/suite.sh
source "$suite"

report() { jq -r --slurp -L "$here" "include \"report\"; $1" "$runs"; }
report chart >"$work/chart.svg"
report table | awk -F '\t' 'NF == 1 { print "\n" $0; next }
  { printf "  %-18s %8s %13s %10s %5s %6s %7s %6s %5s %8s %8s\n",
      $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11 }'
# A peer that misses the accuracy only loses its ratio.
[[ $(report 'all(cases[]; .rows[0].accurate)') == true ]]
