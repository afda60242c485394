#!/usr/bin/env bash
# run.sh CASES [ARGUMENT...]: times rakes beside its peers, and checks every answer.
#
# CASES is a file of calls of `compare`, such as obstacle.sh, and gets the arguments. Without repeats
# only the reference values are computed. docs/benchmarks.md describes the method.
set -euo pipefail
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

cases=${1:?name a file of cases}
shift
runs=$work/$(basename "$cases" .sh)${1:-}.json
((repeats == 0)) || : >"$runs"
long_seconds=10
patience_seconds=900
# MUMPS' orderings: minimum fill for one real factorisation of a 2-D flow, and otherwise PORD.
# shellcheck disable=SC2034  # for the cases
fill='-st_mat_mumps_icntl_7 2' pord='-st_mat_mumps_icntl_7 4'
# Another SLEPc comes with a BLAS of its own, and gets ours instead.
blas=$(ldd "$bin/bench_rakes" | awk '/lib(open)?blas|liblapack/ { printf "%s ", $3 }')

# ask PROGRAM WORD...: prints the contender's line of JSON, or nothing if it is not built or cannot
# be asked.
ask() {
  local program=$bin/bench_$1 code=0 answer
  shift
  [[ -x $program ]] || return 0
  answer=$(timeout "$patience_seconds" env LD_PRELOAD="$blas" "$program" "$@" </dev/null) || code=$?
  # PETSc prints its warnings on standard output, as on the options of a question that was not asked.
  case $code in
    0) grep '^{' <<<"$answer" ;;
    77) ;;
    *) echo '{"failed": true}' ;;
  esac
}

# compare CASE A B QUESTION..., with lines "NAME PROGRAM SETTING..." on standard input. The first
# gives the reference values, and is run once and kept. The second is what ratios refer to.
compare() {
  local name=$1 lines words reference repeat position answer
  shift
  is_chosen "$name" || return 0
  mapfile -t lines
  read -ra words <<<"${lines[0]}"
  reference=$work/reference-$(cksum <<<"$1 $2 ${*:3} ${words[*]}" | tr ' ' -).json
  if ! grep -qs eigenvalues "$reference"; then ask "${words[1]}" "$@" "${words[@]:2}" >"$reference"; fi
  if ! grep -q eigenvalues "$reference"; then
    echo "$name: bench_${words[1]} gave no reference, so no answer can be checked." >&2
    return 1
  fi
  unset 'lines[0]'
  # In turn, so that a change in the machine's load falls on all alike.
  for ((repeat = 0; repeat < repeats; ++repeat)); do
    for position in "${!lines[@]}"; do
      read -ra words <<<"${lines[position]}"
      answer=$(ask "${words[1]}" "$@" "seed=$((repeat + 1))" "${words[@]:2}")
      jq -c --arg case "$name" --arg name "${words[0]}" --slurpfile reference "$reference" \
        '. + {$case, $name, reference: $reference[0].eigenvalues}' <<<"$answer" >>"$runs"
      # A peer's work does not depend on the seed, so one long run tells its time.
      if [[ ${words[1]} != rakes && $(jq "(.seconds // infinite) < $long_seconds" <<<"$answer") != true ]]; then
        unset 'lines[position]'
      fi
    done
  done
}

# shellcheck source=/dev/null
source "$cases"
((repeats > 0)) || exit 0

judged() { jq -c --slurp -L "$benchmarks" -L "$benchmarks/sparse" "include \"report\"; $1" "$runs"; }
judged table | report '.[]'
# A peer that misses the accuracy only loses its ratio.
[[ $(judged 'all(cases[]; .rows[0].accurate)') == true ]]
