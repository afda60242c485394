#!/usr/bin/env bash
# Measures the figures of docs/benchmarks.md, section by section.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

usage() {
  cat >&2 <<'TEXT'
Usage: run.sh [options] SECTION...
Times:  level2 level3 others release exports acoustic ranks level4 frontal dense python sweep
        gains polynomial belos readers
Counts and errors, which need no quiet machine:
        gauntlet planted seeds paper experiments frontal-errors gains-errors python-memory
        prepare, which only makes the matrices and reference values that the others keep
  --repeats R     runs of each solver, with the seeds 1 to R (default: 3)
  --only REGEX    the cases whose names match, in sections that have several
  --small         tiny problems in place of the real ones, to try the scripts
  --release FILE  the program of release 0.1.0, for `release` and `belos`
  --bin DIR       take the programs from there; install and build nothing
  --work DIR      where matrices, references and raw results stay (default: build/benchmark)
The public matrices are read from RAKES_DATA_DIR. A section that needs them is skipped without.
TEXT
  exit 2
}

section_level2() { "$here/sparse/run.sh" "$here/sparse/obstacle.sh" "$(size 2 1)"; }
section_level3() { "$here/sparse/run.sh" "$here/sparse/obstacle.sh" "$(size 3 1)"; }
section_others() { "$here/sparse/run.sh" "$here/sparse/others.sh"; }
section_release() { "$here/program.sh" release; }
section_exports() { "$here/program.sh" exports; }
section_acoustic() { "$here/program.sh" acoustic; }
section_ranks() { "$here/program.sh" ranks; }
section_level4() { "$here/program.sh" level4; }
section_seeds() { "$here/program.sh" seeds; }
section_paper() { "$here/program.sh" paper; }
section_frontal() { "$here/frontal/run.sh" time; }
section_frontal-errors() { "$here/frontal/run.sh" check; }
section_sweep() { "$here/sweep.sh" "$(size 1 0)"; }
section_belos() { "$here/matrix_free/run.sh" "$(size 64 8)"; }
section_readers() { "$here/reader/run.sh"; }
section_planted() { "$bin/planted_study" 1 "$(size 200 2)" | tee "$work/planted.txt" | tail -n 1; }

section_prepare() {
  local name
  export RAKES_BENCHMARK_REPEATS=0
  for name in level2 level3 others sweep; do "section_$name"; done
  for name in ${data:+oseen benard biglobal cylinder}; do without_penalty_rows "$name"; done
}

section_dense() {
  local arithmetic n
  hold_to_avx2
  for arithmetic in real complex; do
    echo "$arithmetic"
    "$bin/dense_benchmark" hessenberg "$arithmetic" "$(size 100 10)"
    for n in $(size '500 1000' 20); do "$bin/dense_benchmark" full "$arithmetic" "$n"; done
  done
}

section_experiments() {
  need_data
  "$bin/dense_experiments" "$(size all contour)" "$data"
}

section_python() {
  local level
  export PYTHONPATH=$bin/../python
  for level in $(size '0 2' 0); do
    is_chosen "level $level" || continue
    echo "level $level"
    obstacle "$level"
    "$python" "$here/python/benchmark.py" "${pencil[@]}" --sigma 0 --sigma 2.2j --repeats "$repeats"
  done
}

section_python-memory() {
  export PYTHONPATH=$bin/../python
  obstacle 0
  "$python" "$here/python/benchmark.py" "${pencil[@]}" --calls "$(size 1000 2)"
}

section_gains() {
  local repeat
  obstacle "$(size 2 0)"
  for ((repeat = 0; repeat < repeats; ++repeat)); do
    "$bin/bench_resolvent" "${pencil[@]}" 0.1 6 "$(size 100 10)" 10
  done
}

section_gains-errors() {
  local name
  need_data
  for name in $(size 'exports/advection exports/oseen flow/obstacle2488' exports/oseen); do
    is_chosen "$name" || continue
    echo "$name"
    public "$name"
    "$python" "$here/amplification/check.py" "$bin/rakes" "${pencil[@]}"
  done
}

section_polynomial() {
  "$python" "$here/polynomial/benchmark.py" "$bin" --repeats "$repeats" --coarsen "$(size 1 6)" \
    ${data:+--exports "$data/exports"}
}

# Keep these seeds out of development: once one has led to a change, move the ranges on.
section_gauntlet() {
  local range name first count
  for range in 'pencils 910000 2000' 'maps 1000200000 500' 'polynomials 2000200000 500'; do
    read -r name first count <<<"$range"
    is_chosen "$name" || continue
    count=$(size "$count" 2)
    echo "$name, seeds $first to $((first + count - 1))"
    "$bin/gauntlet" "$first" $((first + count - 1)) | tee "$work/gauntlet-$name.txt" | sed '1,/^$/d'
  done
}

sections=()
while (($# > 0)); do
  word=$1
  shift
  if [[ $word == --small ]]; then
    export RAKES_BENCHMARK_SMALL=1
  elif declare -F -- "section_$word" >/dev/null; then
    sections+=("$word")
  else
    (($# > 0)) || usage
    case $word in
      --repeats) RAKES_BENCHMARK_REPEATS=$1 ;;
      --only) RAKES_BENCHMARK_ONLY=$1 ;;
      --release) RAKES_BENCHMARK_RELEASE=$(realpath --canonicalize-existing "$1") ;;
      --bin) RAKES_BENCHMARK_BIN=$(realpath --canonicalize-existing "$1") ;;
      --work) RAKES_BENCHMARK_WORK=$(realpath --canonicalize-missing "$1") ;;
      *) usage ;;
    esac
    shift
  fi
done
[[ ${#sections[@]} -gt 0 && ${RAKES_BENCHMARK_REPEATS:-1} =~ ^[1-9][0-9]*$ ]] || usage
export RAKES_BENCHMARK_{REPEATS,ONLY,RELEASE,BIN,WORK}

if [[ -z ${RAKES_BENCHMARK_BIN:-} ]]; then
  # shellcheck source=cmake/build.sh
  source "$here/../../cmake/build.sh"
  install_packages "${program_packages[@]}" "${test_packages[@]}" "${benchmark_packages[@]}" \
    "${peer_packages[@]}"
  configure_build -DRAKES_BUILD_TESTS=ON -DRAKES_BUILD_BENCHMARKS=ON
  build_targets all
fi
# shellcheck source=tests/benchmarks/common.sh
source "$here/common.sh"
python=${RAKES_PYTHON:-/usr/bin/python3}

# A section that fails ends there, and the others still run.
failed=()
set +e
for section in "${sections[@]}"; do
  echo "== $section"
  SECONDS=0
  (
    set -e
    "section_$section"
  )
  case $? in
    0) echo "== $section took $SECONDS s" ;;
    77) echo "== $section was skipped" ;;
    *) failed+=("$section") ;;
  esac
done
if ((${#failed[@]} > 0)); then
  echo "Failed: ${failed[*]}" >&2
  exit 1
fi
