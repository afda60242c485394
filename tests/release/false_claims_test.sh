#!/usr/bin/env bash
# The release saved these runs with a wrong answer that it called certified. A run that resumes one
# must correct the claim, or withdraw it.
# shellcheck source=tests/release/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# expect_corrected_or_withdrawn NAME RIGHT: RIGHT is the condition on a right answer.
expect_corrected_or_withdrawn() {
  local dense code
  expect_result "$fixtures/$1.json" ".coverage.certified and (($2) | not)"
  read -ra words <<<"${false_claims[$1]}"
  for dense in auto never; do
    unpack "$1.finished"
    code=0
    rakes "${words[@]}" "${resume[@]}" --dense "$dense" --json result.json >out 2>err || code=$?
    case $code in
      0) expect_result result.json ".coverage.certified and ($2)" ;;
      3) expect_result result.json \
        '(.coverage.certified | not) and (.verdict | . == null or . == "inconclusive")' ;;
      *) fail "the exit code is $code" ;;
    esac
  done
}

# The release said marginal, and left out -0.001.
it_finds_the_leader_before_a_jordan_block_on_any_ranks() {
  expect_corrected_or_withdrawn jordan \
    '.verdict == "stable" and (.eigenvalues[0] | is_near({re: -0.001, im: 0}; 1e-8))'
}

# The target is the leading value, -18 (1 - c) / (2 + c) with c = cos(pi / 4). It said -24.9.
it_finds_the_value_that_penalty_rows_hid_on_any_ranks() {
  expect_corrected_or_withdrawn penalty_rows \
    '.eigenvalues | length == 1 and (.[0] | is_near({re: -1.94749537597898, im: 0}; 1e-7))'
}

# It gave real values in place of -0.1 +- 2i.
it_finds_the_slow_values_beside_a_stiff_part_on_any_ranks() {
  expect_corrected_or_withdrawn stiff 'has_values_of({eigenvalues:
    [[0.5, 0], [-0.1, 2], [-0.1, -2], [-1, 0], [-2, 0], [-3, 0]] | map({re: .[0], im: .[1]})})'
}

run_tests
