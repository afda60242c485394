#!/usr/bin/env bash
# The release's flags, exit codes, JSON keys and example programs still work.
# shellcheck disable=SC2016  # the variables in single quotes are jq's
# shellcheck source=tests/release/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

recorded_exit_code() {
  sed -n "s/^$1 //p" "$fixtures/exit_codes.txt"
}

it_gives_the_same_exit_codes_keys_and_answers() {
  local name code
  for name in "${!commands[@]}"; do
    set_words "${commands[$name]}"
    code=$(recorded_exit_code "$name")
    expect_exit "$code" "${words[@]}" --json result.json
    expect_result result.json '.format == $release.format and has_keys_of($release)' "$name"
    if [[ $name == info ]]; then
      expect_result result.json 'with_entries(select(.key | in($release))) == $release' "$name"
    elif ((code == 0)); then
      expect_result result.json 'answers_as($release)' "$name"
    else
      expect_result result.json '[.status, .interrupted] == ($release | [.status, .interrupted])' \
        "$name"
    fi
  done
  expect_once x.mtx '80 2'
  expect_once y.mtx '80 2'
  xmllint --noout plot.svg
}

it_gives_the_same_exit_codes_where_there_is_no_result() {
  local name
  for name in "${!plain_commands[@]}"; do
    set_words "${plain_commands[$name]}"
    expect_exit "$(recorded_exit_code "$name")" "${words[@]}"
  done
  [[ -s cavity_A.mtx && -s cavity_B.mtx ]] || fail "generate wrote no pencil"
}

it_would_notice_a_lost_key_another_type_or_another_value() {
  expect_result "$fixtures/real.json" 'has_keys_of($release) and answers_as($release)
    and (del(.eigenvalues[1].backward_error) | has_keys_of($release) | not)
    and (.counts.solves |= tostring | has_keys_of($release) | not)
    and (.eigenvalues[3].re += 1e-5 | answers_as($release) | not)
    and (.coverage.certified = false | answers_as($release) | not)' real
}

# The example_* tests build and run the examples, so it is enough that those are the release's.
it_still_runs_the_examples_as_the_release_had_them() {
  local sum path
  while read -r sum path; do
    sha256sum "$tests/../$path" "$release/$path" >out 2>err || true
    grep -q "^$sum" out ||
      fail "$path has changed. Keep the release's text as tests/release/$path, and give it a" \
        "rakes_add_example in tests/release/CMakeLists.txt."
  done <"$fixtures/examples.sha256"
}

run_tests
