#!/usr/bin/env bash
# program.sh SECTION: the sections of run.sh that time or count runs of the program itself.
set -euo pipefail
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

runs=$work/$1.json
: >"$runs"
# The release does not finish on every flow.
release_limit=(--time-limit 45)

# trial CASE NAME COMMAND...: keeps the command's result, with the peak memory of its largest
# process. The exit code 3, for an answer that is not complete, is a result too. A run
# without one shows its exit code in the table.
trial() {
  local code=0
  /usr/bin/time --quiet --output "$work/peak" --format %M "${@:3}" --quiet --json "$work/trial.json" ||
    code=$?
  ((code == 0 || code == 3)) || echo "{\"verdict\": \"EXIT $code\"}" >"$work/trial.json"
  jq -c --arg case "$1" --arg name "$2" --argjson peak "$(<"$work/peak")" '
    {$case, $name, megabytes: ($peak * 1024 / 1e6), seconds: .seconds.solve, leader: .eigenvalues[0],
     is_done: (.status == "converged" and (.coverage.certified or (.coverage.requested | not))),
     verdict} + .counts' "$work/trial.json" >>"$runs"
}

# A row for each name of each case. A ratio is a median time over that of the case's first name.
print_trials() {
  # shellcheck disable=SC2016  # jq's variables
  report '
    def middle(f): map(f // 0) | median;
    def span(f): map(f // 0) | if min == max then min else "\(median) (\(min)-\(max))" end;
    (["case", "run", "done", "seconds", "ratio", "LUs", "solves", "peak MB", "verdict", "first value"],
     (groups(.case)[] | groups(.name) | (.[0] | middle(.seconds)) as $first | .[]
      | [.[0].case, .[0].name, "\(map(select(.is_done)) | length) of \(length)",
         (middle(.seconds) | digits(3), (if $first > 0 then . / $first | digits(3) else "-" end)), middle(.factorizations),
         span(.solves), (middle(.megabytes) | round), (map(.verdict // "-") | unique | join(", ")),
         (.[0].leader | if . then "\(.re | digits(9)) \(.im | digits(9))i" else "-" end)]))' "$runs"
}

# beside_release CASE COMMAND OPTION...: on `pencil`. A release that reaches its limit runs once.
beside_release() {
  local seed has_finished=true
  is_chosen "$1" || return 0
  for ((seed = 1; seed <= repeats; ++seed)); do
    trial "$1" rakes "$bin/rakes" "$2" "${pencil[@]}" "${@:3}" --seed "$seed"
    [[ $has_finished == true ]] || continue
    trial "$1" release "$release" "$2" "${pencil[@]}" "${@:3}" --seed "$seed" "${release_limit[@]}"
    has_finished=$(jq '.interrupted | not' "$work/trial.json")
  done
}

# The release takes penalty rows for part of the problem, so both get the exports without them.
run_release() {
  local name
  need_data
  : "${release:?name the program of the release with --release}"
  for name in $(size 'obstacle9512_nu185 cavity9539_nu3900 obstacle37168' cavity2467); do
    public "flow/$name"
    beside_release "flow $name" stability
  done
  for name in $(size 'biglobal cylinder' oseen); do
    without_penalty_rows "$name"
    beside_release "flow $name" stability
  done
  obstacle "$(size 2 0)"
  beside_release 'obstacle, 8 rightmost' eigs --nev 8 --radius 20
  beside_release 'obstacle, no certificate' eigs --nev 8 --no-certify
  beside_release 'obstacle, rectangle' eigs --region=-1.2,0.5,-3,3
  beside_release 'obstacle, real target' eigs --nev 8 --target 0 --no-certify
  beside_release 'obstacle, complex target' eigs --nev 8 --target 2i --no-certify
  cube
  beside_release cube eigs --nev 8 --target 0.01 --no-certify
  for name in $(size "$(collection)" collection/bfw62); do
    public "$name"
    beside_release "$name" eigs --nev 8 --target 0.01 --no-certify
  done
  print_trials
  report '
    [groups(.case)[] | select((.[0].case | startswith("flow")) and all(.is_done))
     | groups(.name) | map(map(.seconds) | median) | .[1] / .[0] | log] | select(length > 0)
    | ["Geometric mean over the \(length) flows that both certify:", (add / length | exp | digits(3))]
  ' "$runs"
}

run_exports() {
  local name seed
  need_data
  for name in $(size 'oseen benard biglobal cylinder advection duct beam' 'oseen advection'); do
    is_chosen "$name" || continue
    for ((seed = 1; seed <= repeats; ++seed)); do
      case $name in
        oseen | benard | biglobal | cylinder)
          without_penalty_rows "$name"
          trial "$name" 'no penalty rows' "$bin/rakes" stability "${pencil[@]}" --seed "$seed"
          ;;
        duct) trial "$name" qz "$bin/rakes" qz "$data/exports/duct_A.mtx.gz" ;;
      esac
      public "exports/$name"
      trial "$name" 'as exported' "$bin/rakes" stability "${pencil[@]}" --seed "$seed"
    done
  done
  print_trials
}

# What a user sees, and when.
run_acoustic() {
  local line
  need_data
  public "exports/$(size acoustic beam)"
  SECONDS=0
  { "$bin/rakes" stability "${pencil[@]}" 2>&1 || (($? == 3)); } | while IFS= read -r line; do
    [[ $line == \[* ]] || printf '%4d s  %s\n' "$SECONDS" "$line"
  done
}

run_ranks() {
  local seed ranks
  need_data
  public "exports/$(size cylinder oseen)"
  for ((seed = 1; seed <= repeats; ++seed)); do
    for ranks in 2 1; do
      trial cylinder "$ranks rank(s)" mpiexec -n "$ranks" "$bin/rakes" stability "${pencil[@]}" \
        --seed "$seed"
    done
  done
  print_trials
}

run_level4() {
  obstacle "$(size 4 0)"
  trial 'level 4' rakes "$bin/rakes" eigs "${pencil[@]}"
  if [[ -n $release ]]; then trial 'level 4' release "$release" eigs "${pencil[@]}"; fi
  print_trials
}

run_seeds() {
  local seed groups
  obstacle 0
  for seed in $(seq "$(size 20 1)"); do
    for groups in 1 2; do
      trial 'level 0, 8 rightmost' "$groups group(s)" mpiexec -n "$groups" "$bin/rakes" eigs \
        "${pencil[@]}" --nev 8 --dense never --pole-groups "$groups" --seed "$seed"
    done
  done
  if ! is_small; then
    obstacle 2
    trial 'level 2, 8 nearest to 2i' rakes "$bin/rakes" eigs "${pencil[@]}" --nev 8 --target 2i
  fi
  print_trials
}

# The table of the paper's section 7.
run_paper() {
  local row name count basis length
  need_data
  for row in 'cavity2467 8 40 20' 'obstacle2488 7 60 25'; do
    read -r name count basis length <<<"$row"
    "$bin/rakes" eigs "$data/flow/$name"_{A,Beta}.mtx.gz --poles=-20i:2i:20i --arithmetic complex \
      --tol 1e-7 --nev "$count" --max-basis "$basis" --restart-length "$length" --quiet --json - |
      jq -c --arg name "$name" --rawfile paper "$data/flow/${name}_paper.eig" '. + {$name, $paper}'
  done >"$runs"
  # shellcheck disable=SC2016  # jq's variables
  report '
    (["flow", "restarts", "difference"],
     (.[] | [.paper | splits("\n") | select(test("^ *[-0-9]")) | [scan("\\S+") | tonumber]] as $known
      | [.name, .counts.restarts,
         ([.eigenvalues[] | . as $z | [$known[] | hypot(.[0] - $z.re; .[1] - $z.im)]
           | min / ([1, hypot($z.re; $z.im)] | max)] | max | scientific)]))' "$runs"
}

"run_$1"
