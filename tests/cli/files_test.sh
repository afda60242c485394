#!/usr/bin/env bash
# rakes info, and matrix files as the commands meet them. tests/io checks the formats themselves.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

banner='%%MatrixMarket matrix coordinate real general'
seeds=$tests/fuzz/inputs

it_says_what_a_file_holds_on_any_ranks() {
  printf '%s\n' "$banner" '4 4 5' '1 1 1' '1 1 2' '1 4 -4' '3 3 0' '4 4 12' | gzip >m.gz
  expect_exit 0 info m.gz --json facts.json
  expect_once out 'Matrix Market, gzipped'
  expect_once out '5 in the file; 4 in the matrix, 3 of them nonzero'
  expect_once out 'Empty rows     2; the first is number 2'
  expect_json facts.json '.n == 4 and .field == "real" and .symmetry == "general"
    and .norms.one == 16 and .norms.infinity == 12 and (.norms.frobenius - 13 | fabs) < 1e-14
    and .empty_rows == 2 and .empty_columns == 2'
}

it_finds_the_symmetry_that_a_file_does_not_declare_on_any_ranks() {
  local case
  for case in 'symmetric:1 2' 'hermitian:1 -2' 'skew-symmetric:-1 -2' 'general:1 0'; do
    printf '%s\n' '1 2 1 2' "2 1 ${case#*:}" >m.txt
    expect_exit 0 info m.txt --json -
    expect_json out ".symmetry == \"${case%:*}\" and .stored_symmetry == \"general\""
  done
}

it_takes_a_pencil_of_two_formats_and_warns_of_what_it_assumes_on_any_ranks() {
  echo '0 0 2' >b.txt
  expect_exit 0 eigs /dev/stdin b.txt --nev 1 --json - < <(cat "$seeds/petsc_binary/real_32")
  expect_json out 'has_values([[0.5, 0]]) and (.warnings[0] | contains("filled with zeros"))'
}

it_warns_of_one_triangle_and_completes_it_when_told_on_any_ranks() {
  printf '%s\n' '1 1 -2' '1 2 1' '2 2 -2' >a.txt
  printf '%s\n' '1 1 2' '2 1 1' '2 2 2' >b.txt
  local command
  for command in eigs stability qz; do
    expect_exit 0 $command a.txt b.txt --b-storage general --json -
    expect_once err "symmetric storage, give '--a-storage symmetric'"
    expect_json out '.warnings | map(select(contains("triangle"))) | length == 1'
    expect_exit 0 $command a.txt b.txt --a-storage symmetric --b-storage=hermitian --json -
    expect_json out '(.eigenvalues[0].re + 1 / 3 | fabs) < 1e-12'
    expect_json out 'any(.warnings[]; contains("triangle")) | not'
  done
  expect_exit 0 info a.txt
  expect_once out "give '--storage symmetric'"
  expect_exit 0 info a.txt --storage symmetric --json -
  expect_json out '.stored_entries == 3 and .entries == 4 and .stored_symmetry == "symmetric"'
}

it_refuses_a_storage_that_cannot_be_meant() {
  printf '%s\n' '1 2 1' '2 1 2' >a.txt
  expect_refusal '(1, 2) does not mirror (2, 1)' qz a.txt --a-storage symmetric
  expect_refusal "--a-storage: 'upper' is none of" eigs a.txt --a-storage upper
  expect_refusal '--b-storage: no file is given for B' stability a.txt --b-storage symmetric
}

it_reads_the_symmetric_storage_of_petsc_on_any_ranks() {
  [[ -n ${RAKES_DATA_DIR:-} ]] || return 0
  local file=$RAKES_DATA_DIR/formats/tools/petsc_real_sbaij.bin
  # Taken literally it is a Jordan block, which need not be certified.
  rakes eigs "$file" --nev 1 --json - >out 2>err || (($? == 3))
  expect_once err 'symmetric storage'
  # Of a tridiagonal Toeplitz matrix of order 6.
  expect_exit 0 eigs "$file" --nev 1 --a-storage symmetric --json -
  expect_json out 'has_values([[-2 * 2.123456789012 + 3 * (4 * (1 | atan) / 7 | cos), 0]])'
}

it_refuses_what_two_gigabytes_cannot_hold() {
  printf '%s\n' "$banner" '100000000 100000000 1' '1 1 1' >order.mtx
  printf '%s\n' "$banner" '9 9 1000000000' '1 1 1' >entries.mtx
  gzip -kf entries.mtx
  echo '100000000 100000000 1.5' >order.txt
  # The fault in the last line is never reached.
  printf '%s\n' "$banner" '20000 20000 1' 'x x x' >large.mtx
  (
    # AddressSanitizer cannot start under a cap.
    if grep -q __asan_init "$RAKES"; then exit; fi
    ulimit -v 2000000
    expect_refusal 'order.mtx:2: a matrix of order 100000000' eigs order.mtx
    expect_refusal 'entries.mtx:2: too few entries' eigs entries.mtx
    expect_refusal 'GB of memory' info entries.mtx.gz
    expect_refusal 'order.txt:1: a matrix of order 100000000' stability order.txt
    expect_refusal 'a dense pencil of size 20000' qz large.mtx
  )
}

it_refuses_every_invalid_sample() {
  [[ -n ${RAKES_DATA_DIR:-} ]] || return 0
  local file
  for file in "$RAKES_DATA_DIR"/formats/matrix-market/invalid/*; do
    [[ -f $file ]] || fail "there are no samples"
    expect_refusal "rakes: $file:" eigs "$file"
  done
}

run_tests
