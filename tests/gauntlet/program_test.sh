#!/usr/bin/env bash
# The program gauntlet, which is built beside rakes.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/common.sh"
gauntlet=$(dirname "$RAKES")/gauntlet

it_saves_a_case_that_rakes_repeats() {
  "$gauntlet" 0 25 --family complex --write cases >out 2>err || fail "the gauntlet failed"
  grep -qx 'runs  *2' out || fail "two of these seeds are of that family"
  local seed re im
  for seed in 2 3; do
    (cd cases && PATH=$(dirname "$RAKES"):$PATH sh "$seed.sh" --json ../result.json) >out 2>err ||
      fail "the saved command of seed $seed failed"
    read -r re im _ < <(sed 1d "cases/$seed.eig")
    expect_json result.json ".eigenvalues[0] | hypot(.re - ($re); .im - ($im)) < 1e-7 * hypot($re; $im)"
  done
}

it_refuses_bad_arguments() {
  local arguments code
  for arguments in '' '5 4' '1 --family none' '0 --family axis' '1 --limit 0' '1 --write' '-1'; do
    code=0
    # shellcheck disable=SC2086  # several words
    "$gauntlet" $arguments >out 2>err || code=$?
    ((code == 2)) || fail "gauntlet $arguments gave exit code $code"
    expect_once err 'gauntlet: '
  done
}

run_tests
