#!/usr/bin/env bash
# Progress, and stopping by a signal. Pipes hold the program back until the signal has been sent.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

oscillator -0.1 >A.mtx
mkfifo pipe

# start LOG ARGUMENT...: runs the program in the background. Each rank leaves its number in a file.
start() {
  local prefix=() log=$1
  shift
  ((ranks == 1)) || prefix=("${launcher[@]}" "$ranks")
  rm -f pids result.*
  # shellcheck disable=SC2016  # the inner shell expands these
  "${prefix[@]}" bash -c 'echo $$ >>pids && exec "$@"' - "$RAKES" "$@" >out 2>"$log" &
  job=$!
}

# One rank is enough, whichever it is.
signal_a_rank() {
  kill -s "$1" "$(sort -n pids | tail -n 1)"
}

expect_job_exit() {
  local code=0
  wait "$job" || code=$?
  ((code == $1)) || fail "the exit code was $code, not $1"
}

it_heeds_a_signal_that_arrives_during_reading_on_any_ranks() {
  local signal
  for signal in INT TERM USR1; do
    start err stability pipe --json result.json --plot result.svg
    # The pipe opens only once the program reads it.
    { signal_a_rank $signal && cat A.mtx; } >pipe
    expect_job_exit 3
    expect_once out 'Interrupted. Inconclusive'
    expect_json result.json '.interrupted and .verdict == "inconclusive"'
    xmllint --noout result.svg
  done
}

# signal_while_loading SIGNAL ARGUMENT...: the dynamic loader waits on a pipe that it is told to
# preload, before it loads any library, and then ignores it. That happens for the launcher, and again
# for the program proper. Only the first rank to get here is held and signalled.
# shellcheck disable=SC2094  # an open pipe outlives its name
signal_while_loading() {
  local prefix=()
  ((ranks == 1)) || prefix=("${launcher[@]}" "$ranks")
  rm -rf gate held result.*
  mkfifo gate
  # shellcheck disable=SC2016  # the inner shell expands these
  "${prefix[@]}" bash -c 'mkdir held && echo $$ >pids && export LD_PRELOAD=./gate; exec "$@"' \
    - "$RAKES" "${@:2}" >out 2>err &
  job=$!
  { rm gate && mkfifo gate; } >gate
  { rm gate && signal_a_rank "$1"; } >gate
}

it_heeds_a_signal_that_arrives_before_the_libraries_are_loaded_on_any_ranks() {
  local signal
  for signal in INT TERM USR1; do
    signal_while_loading $signal stability A.mtx --json result.json
    expect_job_exit 3
    expect_json result.json '.interrupted'
  done
}

it_is_ended_by_an_early_signal_if_it_cannot_stop_early() {
  signal_while_loading TERM qz A.mtx
  expect_job_exit 143
  expect_empty out
}

it_starts_no_other_process_that_a_signal_to_the_group_could_kill() {
  start err eigs pipe
  {
    grep -ls "^PPid:[[:space:]]*$(<pids)\$" /proc/[0-9]*/status >children || true
    cat A.mtx
  } >pipe
  expect_job_exit 0
  expect_empty children
}

it_keeps_what_has_converged_on_any_ranks() {
  # The eigenvalue -1 converges at once. Those behind it are too close together to follow.
  LC_ALL=C awk 'BEGIN { print 1, 1, -1
    for (k = 2; k <= 2000; ++k) printf "%d %d %.12f\n", k, k, -100 - (k / 2000) ^ 2 }' >cluster.txt
  start pipe eigs cluster.txt --poles -1.5 --nev 3 --max-basis 10 --progress --json result.json \
    --vectors result.mtx --checkpoint result.state
  {
    grep -qE '\] [1-9] of [0-9]+ converged' || fail "nothing converged"
    signal_a_rank INT
    cat >err
  } <pipe
  expect_job_exit 3
  expect_json result.json '.interrupted and .status == "not_converged"
    and any(.eigenvalues[]; (.re + 1 | fabs) < 1e-8)'
  expect_once result.mtx "2000 $(jq '.eigenvalues | length' result.json)"
  [[ -s result.state ]] || fail "there is no checkpoint"
}

it_ends_at_once_if_it_cannot_stop_early_or_is_interrupted_again() {
  start err qz pipe
  { signal_a_rank TERM && expect_job_exit 143; } >pipe
  start err eigs pipe
  {
    while signal_a_rank INT 2>/dev/null; do sleep 0.3; done
    expect_job_exit 130
  } >pipe
}

it_shows_live_progress_on_a_terminal_and_plain_lines_elsewhere() {
  TERM=xterm script -qec "${RAKES@Q} eigs A.mtx" /dev/null >out </dev/null
  grep -q $'\r\e\\[K\\[.*solves.*\r\e\\[KConverged' out || fail "no live line before the answer"
  TERM=xterm script -qec "${RAKES@Q} eigs A.mtx --quiet" /dev/null >out </dev/null
  expect_empty out
  expect_exit 0 eigs A.mtx --dense never --progress --json -
  expect_json out '.interrupted == false and (.poles | length) > 0'
  grep -q '6 of 6 converged' all_err || fail "no progress"
  if grep -q $'[\r\e]' all_err; then fail "a log has control characters"; fi
}

run_tests
