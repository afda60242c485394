#!/usr/bin/env bash
# rakes eigs: its answers and its exit codes.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

oscillator -0.1 >A.mtx
scaled_identity 300 2 | gzip >'the B.mtx.gz'

it_leads_with_the_answer_on_any_ranks() {
  expect_exit 0 eigs A.mtx
  [[ $(head -n 1 out) == 'Converged and certified: 6 eigenvalues, rightmost first.' ]] ||
    fail "wrong first line"
  expect_once out 'backward error'
  expect_once out 'Order 300'
  expect_empty err
}

it_prints_the_json_alone_on_any_ranks() {
  expect_exit 0 eigs A.mtx 'the B.mtx.gz' --nev 3 --dense never --json -
  expect_json out 'has_values([[-0.05, 1], [-0.05, -1], [-0.5, 0]])'
  expect_json out '.format == 1 and .status == "converged" and .n == 300 and .coverage.certified
    and .counts.solves > 0 and all(.eigenvalues[]; .backward_error | is_below(1e-10))'
}

it_takes_values_that_begin_with_a_minus_sign() {
  expect_exit 0 eigs --target -0.1+2.2j A.mtx --nev 1 --json -
  expect_json out 'has_values([[-0.1, 2]])'
  expect_exit 0 eigs A.mtx --target=-7.2 --nev 1 --json -
  expect_json out 'has_values([[-7, 0]])'
  expect_exit 0 eigs A.mtx --region -1.2,0.5,-3,3 --json -
  expect_json out 'has_values([[-0.1, 2], [-0.1, -2], [-1, 0]])'
  expect_exit 0 eigs A.mtx --poles=-20i:2i:20i --nev 2 --json -
  expect_json out 'has_values([[-0.1, 2], [-0.1, -2]]) and .coverage.region == null'
  expect_exit 0 eigs A.mtx --poles -3i,3i --nev 2 --json -
  expect_json out 'has_values([[-0.1, 2], [-0.1, -2]])'
}

it_reads_a_pipe_on_any_ranks() {
  gzip <A.mtx | expect_exit 0 eigs /dev/stdin --nev 2 --json -
  expect_json out 'has_values([[-0.1, 2], [-0.1, -2]])'
}

it_still_writes_its_results_when_it_does_not_converge_on_any_ranks() {
  rm -f partial.json partial.mtx
  expect_exit 3 eigs A.mtx --poles 500 --max-basis 12 --max-restarts 1 --quiet \
    --json partial.json --vectors partial.mtx
  expect_json partial.json '.status == "not_converged"'
  expect_once partial.mtx 'array complex general'
  expect_once err 'Not converged'
  expect_empty out
}

run_tests
