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

# rotation MODULUS: prints a map with the eigenvalues MODULUS (0.6 +- 0.8i) and 0.5.
rotation() {
  LC_ALL=C awk -v r="$1" 'BEGIN {
    print "%%MatrixMarket matrix coordinate real general\n3 3 5\n3 3 0.5"
    printf "1 1 %.17g\n2 2 %.17g\n1 2 %.17g\n2 1 %.17g\n", 0.6 * r, 0.6 * r, 0.8 * r, -0.8 * r }'
}

it_holds_a_map_to_the_unit_circle_on_any_ranks() {
  rotation 0.9 >A.mtx
  expect_exit 0 stability A.mtx --discrete --json result.json --plot picture.svg
  expect_once out 'Stable: no eigenvalue is outside the unit circle. The leading one is 0.54+0.72i, of modulus 0.9.'
  expect_json result.json '.discrete and .verdict == "stable" and (.coverage.region.min_distance | is_below(0.9))'
  expect_once picture.svg '>unit circle<'
}

it_tells_unstable_maps_from_marginal_ones() {
  rotation 1.5 >A.mtx
  expect_exit 0 stability A.mtx --discrete
  expect_once out 'Unstable: found 2 eigenvalues outside the unit circle.'
  rotation 1 >A.mtx
  expect_exit 0 stability A.mtx --discrete
  expect_once out 'Marginal: an eigenvalue is on the unit circle'
  expect_refusal 'must exceed 1' stability A.mtx --discrete --radius 0.5
}

run_tests
