#!/usr/bin/env bash
# run.sh time|check: the frontal LU beside MUMPS, by times or by backward errors on every public
# pencil. docs/benchmarks.md describes the method.
set -euo pipefail
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

hold_to_avx2
minimum_fill=2 pord=4

# ask RE IM SOLVER SETTING MODE: one line of JSON, on `pencil`.
ask() { "$bin/frontal_benchmark" "${pencil[0]}" "${pencil[1]:--}" "$@"; }

# time_poles NAME IM: at the poles 0.1 and 0.1 + IM i.
time_poles() {
  local im name
  for im in 0 "$2"; do
    name="$1, $( ((im == 0)) && echo real || echo complex)"
    is_chosen "$name" || continue
    {
      ask 0.1 "$im" frontal 1 time
      ask 0.1 "$im" frontal 2 time
      ask 0.1 "$im" mumps "$minimum_fill" time
      ask 0.1 "$im" mumps "$pord" time
    } | jq -c --slurp --arg name "$name" '{$name, one: .[0], two: .[1], mumps: .[2:]}'
  done
}

time_all() {
  local level name
  for level in $(size '2 3' ''); do
    obstacle "$level"
    time_poles "level $level" 2
  done
  for name in ${data:+$(size 'cylinder biglobal' '')}; do
    public "exports/$name"
    time_poles "$name" 1
  done
  cube
  time_poles cube 2
}

# The third pole lies within 1e-9 of an eigenvalue.
check_poles() {
  local beside pole
  is_chosen "$1" || return 0
  public "$1"
  beside=$("$bin/rakes" eigs "${pencil[@]}" --target 0.01 --nev 1 --no-certify --quiet --json - |
    jq -r '.eigenvalues[0] | "\(.re * (1 + 1e-9) + 1e-12) \(.im)"') || beside='0 0'
  for pole in '0.1 0' '0.1 2' "$beside"; do
    {
      ask "${pole% *}" "${pole#* }" frontal 1 check
      ask "${pole% *}" "${pole#* }" mumps "$minimum_fill" check
    } | jq -c --slurp --arg name "$1" --arg pole "$pole" \
      '{$name, $pole, ours: .[0].backward_error, mumps: .[1].backward_error}'
  done
}

check_all() {
  local file name
  for file in "$data"/{flow,exports}/$(size '*' oseen)_A.mtx.gz; do
    name=${file#"$data"/}
    if [[ -f $file ]]; then check_poles "${name%_A.mtx.gz}"; fi
  done
  for name in $(size "$(collection)" collection/bfw62); do check_poles "$name"; done
}

runs=$work/frontal-${1:-}.json
# shellcheck disable=SC2016  # jq's variables
case ${1:-} in
  time)
    time_all >"$runs"
    # Each figure of MUMPS is that of its better ordering.
    report '
      (["case", "solve", "4 columns", "LU", "memory", "2 threads: LU", "solve", "GB/s", "bandwidth"],
       (.[] | def gain(f): (.mumps | map(f) | min) / (.one | f);
        [.name, (gain(.solve1), gain(.solve4), gain(.lu), 1 / gain(.peak_mb), .one.lu / .two.lu,
                 .one.solve1 / .two.solve1, .one.bytes / .one.solve1 / 1e9, .one.bandwidth
                 | digits(3))]))' "$runs"
    ;;
  check)
    need_data
    check_all >"$runs"
    report '
      (["pencils", (map(.name) | unique | length)],
       (map(select(.ours and .mumps > 0)) | max_by(.ours / .mumps)
        | ["largest ratio to MUMPS", (.ours / .mumps | digits(2)), .name, .pole]),
       (map(select(.ours)) | max_by(.ours) | ["largest backward error", .ours, .name, .pole]),
       (.[] | select(.ours | not) | ["not factorised", "", .name, .pole]))' "$runs"
    ;;
  *) echo "Usage: run.sh time|check" >&2 && exit 2 ;;
esac
