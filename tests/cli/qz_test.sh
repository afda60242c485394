#!/usr/bin/env bash
# rakes qz. tests/dense checks the method itself.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# array FIELD ORDER ENTRY...: a dense matrix, column by column.
array() {
  printf '%s\n' "%%MatrixMarket matrix array $1 general" "$2 $2" "${@:3}"
}

# The Clement matrix of order 30, whose eigenvalues are -29, -27, ..., 29.
clement() {
  printf '%s\n' '%%MatrixMarket matrix coordinate real general' '30 30 58'
  local k
  for ((k = 1; k < 30; ++k)); do
    printf '%s\n' "$k $((k + 1)) $k" "$((k + 1)) $k $((30 - k))"
  done
}

array real 3 0 1 0 -1 0 0 0 0 3 >a.mtx
array real 3 1 0 0 0 1 0 0 0 0 >b.mtx
clement >clement.mtx

it_finds_finite_and_infinite_eigenvalues_on_any_ranks() {
  expect_exit 0 qz a.mtx b.mtx --json -
  expect_json out 'has_values([[0, 1], [0, -1]]) and .infinite == 1 and .n == 3
    and .status == "converged" and all(.backward_error | .A, .B; is_below(1e-13))
    and all(.eigenvalues[]; .backward_error | is_below(1e-13))'
  expect_exit 0 qz a.mtx b.mtx
  expect_once out '2 finite and 1 infinite'
}

it_takes_complex_matrices() {
  array complex 2 '0 1' '1 0' '1 0' '0 1' >complex.mtx
  expect_exit 0 qz complex.mtx --json result.json --quiet
  expect_empty out
  expect_json result.json 'has_values([[1, 1], [-1, 1]]) and .eigenvalues[0].re > 0'
}

it_gives_the_same_values_with_every_strategy() {
  local strategy shifts
  for strategy in infinity zero random wilkinson rayleigh; do
    for shifts in 1 4; do
      expect_exit 0 qz clement.mtx --pole-strategy $strategy --shifts $shifts --json -
      expect_json out 'has_values([range(-29; 30; 2) | [., 0]])
        and .counts.iterations > 0 and .counts.swaps > .counts.iterations'
    done
  done
}

it_balances_a_pencil_in_mixed_units() {
  array real 2 1e150 3e-150 2e150 4e-150 >mixed_a.mtx
  array real 2 1e150 0 0 1e-150 >mixed_b.mtx
  expect_exit 0 qz mixed_a.mtx mixed_b.mtx --json -
  expect_json out 'has_values([[5.372281323, 0], [-0.372281323, 0]])'
  expect_refusal 'singular pencil' qz mixed_a.mtx mixed_b.mtx --no-balance
}

it_writes_what_converged_when_it_gives_up_on_any_ranks() {
  expect_exit 3 qz clement.mtx --max-iterations 1 --json -
  expect_json out '.status == "not_converged" and (.eigenvalues | length) < 30'
  expect_once err 'did not converge'
}

it_refuses_a_singular_pencil_and_a_missing_file_on_any_ranks() {
  expect_refusal 'singular pencil' qz b.mtx b.mtx
  expect_refusal 'absent.mtx' qz absent.mtx
}

it_refuses_impossible_requests() {
  expect_refusal '--pole-strategy' qz a.mtx --pole-strategy best
  expect_refusal 'at least 1' qz a.mtx --shifts 0
  expect_refusal 'neither auto nor complex' qz a.mtx --arithmetic real
  expect_refusal 'a.mtx' qz a.mtx --json a.mtx
  printf '%s\n' '%%MatrixMarket matrix coordinate real general' '2000000 2000000 0' >huge.mtx
  expect_refusal 'GB of memory' qz huge.mtx
}

run_tests
