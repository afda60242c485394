#!/usr/bin/env bash
# The release's checkpoints open, and resume to its answers.
# shellcheck source=tests/release/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# expect_resumed NAME STAGE ARGUMENT...
expect_resumed() {
  unpack "$1.$2"
  expect_exit 0 "${words[@]}" "${resume[@]}" --json result.json "${@:3}"
  # shellcheck disable=SC2016  # the variable is jq's
  expect_result result.json 'answers_as($release) and has_keys_of($release)' "$1"
}

it_resumes_with_the_command_line_that_wrote_the_checkpoint() {
  local name stage
  for name in "${!questions[@]}"; do
    set_words "${questions[$name]}"
    for stage in midway finished; do expect_resumed "$name" "$stage"; done
  done
}

# These pencils are small, so without --dense never the dense kernel may answer for the iteration.
it_iterates_on_from_within_a_pass_on_other_ranks() {
  local name
  for name in "${!questions[@]}"; do
    set_words "${questions[$name]/ --pole-groups 2/}"
    if [[ $name != groups ]]; then ranks=2; fi
    expect_resumed "$name" midway --dense never
  done
}

it_keeps_the_work_of_a_finished_run() {
  local name
  for name in real complex singular_b; do
    set_words "${questions[$name]}"
    expect_exit 0 "${words[@]}" --dense never --json afresh.json
    expect_resumed "$name" finished --dense never
    expect_result result.json ".counts.solves < $(jq .counts.solves afresh.json)"
  done
}

it_refuses_another_question_or_pencil() {
  unpack real.midway
  expect_refusal 'another nev' eigs stable.mtx --nev 2 "${resume[@]}"
  expect_refusal 'another pencil' eigs unstable.mtx "${resume[@]}"
}

it_resumes_a_warm_start_in_a_program_of_the_release_on_any_ranks() {
  local stage
  for stage in midway finished; do
    unpack "warm_start.$stage"
    RAKES=$WARM_START expect_exit 0 run.ckpt 10000
    expect_once out Resumed
  done
}

run_tests
