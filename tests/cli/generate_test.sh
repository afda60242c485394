#!/usr/bin/env bash
# rakes generate. tests/flow checks the flows themselves.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

it_writes_a_pencil_that_eigs_reads_on_any_ranks() {
  expect_exit 0 generate cavity --out "cavity on $ranks"
  expect_once out '2467 unknowns'
  expect_exit 0 eigs "cavity on ${ranks}_A.mtx" "cavity on ${ranks}_B.mtx" --nev 2 --json -
  expect_json out 'has_values([[-0.159712918064, 0], [-0.291580095046, 0]])'
}

it_takes_the_viscosity_as_a_number_or_a_fraction() {
  expect_exit 0 generate obstacle --viscosity 1/125 --out fraction --quiet
  expect_empty out
  expect_exit 0 generate obstacle --viscosity 8e-3 --out number
  expect_once out 'viscosity 0.008'
  cmp fraction_A.mtx number_A.mtx
}

it_refuses_impossible_requests_and_writes_nothing() {
  expect_refusal 'cavity or obstacle' generate channel --out bad
  expect_refusal '--out is required' generate cavity
  expect_refusal 'from 0 to 12' generate cavity --refine -1 --out bad
  expect_refusal 'not a whole number' generate cavity --refine 1.5 --out bad
  expect_refusal 'GB of memory' generate cavity --refine 12 --out bad
  expect_refusal 'not a positive number' generate cavity --viscosity 1/0 --out bad
  expect_refusal 'not a positive number' generate cavity --viscosity 0,01 --out bad
  expect_refusal 'cannot write' generate cavity --out absent/bad
  [[ ! -e bad_A.mtx ]] || fail "a file was written"
}

run_tests
