#!/usr/bin/env bash
# rakes stability: every verdict that answers the question has exit code 0.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

it_certifies_a_damped_oscillator_on_any_ranks() {
  oscillator -0.1 >A.mtx
  expect_exit 0 stability A.mtx --json result.json
  [[ $(head -n 1 out) == Stable:* ]] || fail "wrong first line"
  expect_json result.json '.verdict == "stable" and .coverage.certified'
}

it_lists_the_unstable_eigenvalues_on_any_ranks() {
  oscillator 0.1 >A.mtx
  expect_exit 0 stability A.mtx --json result.json
  expect_once out 'Unstable: found 2 eigenvalues'
  expect_json result.json '.verdict == "unstable" and has_values([[0.1, 2], [0.1, -2]])'
}

it_does_not_count_a_value_that_only_its_error_keeps_in_the_list() {
  { oscillator 0.1 && echo '1 1 1'; } | sed 's/^300 300 302/300 300 303/' >A.mtx
  expect_exit 0 stability A.mtx --json result.json
  expect_once out "found 2 eigenvalues"
  expect_json result.json '.eigenvalues | length == 3'
}

it_calls_an_undamped_oscillator_marginal() {
  oscillator 0 >A.mtx
  expect_exit 0 stability A.mtx
  expect_once out 'Marginal:'
}

run_tests
