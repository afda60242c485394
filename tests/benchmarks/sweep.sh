#!/usr/bin/env bash
# sweep.sh LEVEL: a sweep over 8 viscosities of the obstacle against 8 separate runs, without and with
# certificates. The times are those of whole commands. Without repeats it only makes the matrices.
set -euo pipefail
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

rakes=$bin/rakes level=$1
mkdir -p "$work/sweep$level"
cd "$work/sweep$level"
reynolds=(150 157 164 171 178 185 192 199)

for re in "${reynolds[@]}"; do
  [[ -f re${re}_B.mtx ]] ||
    "$rakes" generate obstacle --refine "$level" --viscosity "1/$re" --out "re$re" --quiet
  echo "1/$re re${re}_A.mtx re${re}_B.mtx"
done >pencils.txt
((repeats > 0)) || exit 0

compare() {
  local re start=$EPOCHREALTIME
  for re in "${reynolds[@]}"; do
    "$rakes" eigs "re${re}_A.mtx" "re${re}_B.mtx" --quiet "$@" --json -
  done >separate.json
  local middle=$EPOCHREALTIME
  "$rakes" sweep pencils.txt --quiet "$@" --json sweep.json
  jq -rn --slurpfile runs separate.json --slurpfile sweep sweep.json \
    --argjson times "[$start, $middle, $EPOCHREALTIME]" '
    def rounded: . * 100 | round / 100;
    ($times[1] - $times[0]) as $apart | ($times[2] - $times[1]) as $joint | $sweep[0] as $s
    | [range(8) as $k | $runs[$k].eigenvalues[] as $z
       | [$s.points[$k].eigenvalues[] | hypot(.re - $z.re; .im - $z.im)] | min] as $gaps
    | "  separate: \($apart | rounded) s, \([$runs[].counts.solves] | add) solves",
      "  sweep:    \($joint | rounded) s, \($s.counts.solves) solves: \(100 * $joint / $apart | round)% of the time",
      "  \($gaps | map(select(. < 1e-6)) | "\(length) of \($gaps | length) values agree, to \(max)")",
      "  \($s.statement)"'
}

for kind in 'Without certificates' 'With certificates'; do
  is_chosen "$kind" || continue
  echo "$kind"
  if [[ $kind == Without* ]]; then compare --no-certify; else compare; fi
done
