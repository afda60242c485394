#!/usr/bin/env bash
# --polynomial, for rakes eigs and rakes stability.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# springs ORDER: with C = 2 I and M = I, the eigenvalues are -1 +- k i for k = 1, 2, ...
springs() {
  printf '%s\n' '%%MatrixMarket matrix coordinate real symmetric' "$1 $1 $1"
  local k
  for ((k = 1; k <= $1; ++k)); do echo "$k $k $((k * k + 1))"; done
}

springs 150 >K.mtx
scaled_identity 150 2 >C.mtx
scaled_identity 150 1 >M.mtx

it_finds_the_values_of_a_quadratic_with_vectors_of_its_order_on_any_ranks() {
  expect_exit 0 eigs --polynomial K.mtx C.mtx M.mtx --target 7.2i --nev 2 --dense never \
    --json result.json --vectors modes.mtx
  expect_json result.json 'has_values([[-1, 7], [-1, 8]]) and .n == 150 and .coverage.certified
    and .inputs.coefficients == ["K.mtx", "C.mtx", "M.mtx"]'
  grep -qx '150 2' modes.mtx || fail "the vectors should have 150 rows"
}

it_proves_definite_coefficients_stable() {
  expect_exit 0 stability K.mtx C.mtx M.mtx --polynomial --json result.json --plot result.svg \
    --vectors modes.mtx
  expect_once out 'Stable: no eigenvalue is in the right half-plane.'
  expect_json result.json '.coverage | .method == "definite" and .miss_probability == 0'
  if grep -qiwE 'nan|inf' result.svg; then fail "the picture should hold only numbers"; fi
}

it_takes_any_degree() {
  scaled_identity 1 -16 >constant.mtx
  scaled_identity 1 0 >zero.mtx
  scaled_identity 1 1 >one.mtx
  expect_exit 0 eigs constant.mtx zero.mtx zero.mtx --nev 4 zero.mtx one.mtx --polynomial --json -
  expect_json out 'has_values([[2, 0], [-2, 0], [0, 2], [0, -2]])'
}

it_refuses_files_that_do_not_fit() {
  scaled_identity 149 1 >small.mtx
  expect_refusal 'but small.mtx is 149 x 149' eigs --polynomial K.mtx small.mtx M.mtx
  expect_refusal 'at least the files of A0 and A1' eigs --polynomial K.mtx
  expect_refusal 'more than two files need --polynomial' stability K.mtx C.mtx M.mtx
  expect_refusal '--discrete does not go with' stability --polynomial K.mtx C.mtx --discrete
  expect_refusal 'M.mtx' eigs --polynomial K.mtx C.mtx M.mtx --vectors M.mtx
}

run_tests
