#!/usr/bin/env bash
# The program as a batch job: killed, signalled, requeued, and on unlike processors.
#
# KILLS sets how many times a job is killed, and REFINE the level of the flow.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

"$RAKES" generate obstacle --refine "${REFINE:-0}" --out flow >/dev/null
question=(eigs flow_A.mtx flow_B.mtx --nev 4 --radius 20)
job=("${question[@]}" --checkpoint job.ckpt --resume --json job.json)
expect_exit 0 "${question[@]}" --json whole.json
whole_solves=$(jq .counts.solves whole.json)

expect_right_answer() {
  expect_json "$1" ".coverage.certified and has_values($(jq -c '[.eigenvalues[] | [.re, .im]]' whole.json))"
}

# start_job ARGUMENT...: starts the job in the background. Each rank leaves its id in a file.
start_job() {
  rm -f pid.*
  : >err
  # shellcheck disable=SC2016  # the inner shell expands them
  "${launcher[@]}" "$ranks" sh -c 'echo $$ >"pid.$$"; exec "$@"' sh "$RAKES" "${job[@]}" "$@" >out 2>err &
  started=$!
}

# await CONDITION...: until it holds or the job has ended.
await() {
  until "$@" || ! kill -0 "$started" 2>/dev/null; do sleep 0.002; done
}

has_solved() {
  awk -F 'solves ' -v least="$1" '$2 + 0 >= least { found = 1 } END { exit !found }' err
}

# The file that tries out the path is empty.
is_writing() {
  [[ -n $(find . -name 'job.ckpt.partial-*' -size +0 2>/dev/null) ]]
}

signal_ranks() {
  local ids
  mapfile -t ids < <(cat pid.*)
  kill "-$1" "${ids[@]}" 2>/dev/null || true
}

is_frozen() {
  local file
  for file in pid.*; do
    grep -qs '^State:.T' "/proc/${file#pid.}/status" || return 1
  done
}

# Holds the ranks still if they are in the middle of a checkpoint, and otherwise lets them go on.
is_held_in_mid_write() {
  is_writing || return 1
  signal_ranks STOP
  await is_frozen
  if is_writing; then return 0; fi
  signal_ranks CONT
  return 1
}

# Every other kill comes in mid-write. The rest may come at any point of the work, or after it.
it_survives_being_killed_at_any_moment_and_resumes_on_other_ranks() {
  local kill solves
  RANDOM=5
  for ((kill = 0; kill < ${KILLS:-2}; ++kill)); do
    rm -f job.*
    ranks=$((1 + kill % 3))
    solves=$((RANDOM % whole_solves))
    start_job --checkpoint-interval 0 --progress
    await test -f job.ckpt
    await has_solved $((kill % 2 == 0 ? solves / 4 : solves))
    if ((kill % 2 == 0)); then await is_held_in_mid_write; fi
    signal_ranks KILL
    wait "$started" || true
    ((kill % 2 == 1)) || is_writing || fail "the kill did not come in mid-write"
    ranks=$((1 + (kill + 1) % 3))
    expect_exit 0 "${job[@]}"
    expect_right_answer job.json
    ! compgen -G 'job.ckpt.partial-*' >/dev/null || fail "a partial file is left"
    [[ ! -e job.ckpt.in-use ]] || fail "the lock file is left"
  done
}

it_refuses_a_second_job_until_the_first_is_killed_on_any_ranks() {
  rm -f job.*
  start_job --checkpoint-interval 0
  await test -f job.ckpt
  signal_ranks STOP
  expect_refusal 'the checkpoint job.ckpt is in use by another run' "${job[@]}"
  [[ ! -e job.json ]] || fail "the second job wrote a result"
  signal_ranks KILL
  wait "$started" || true
  expect_exit 0 "${job[@]}"
  expect_right_answer job.json
  [[ $(echo job.*) == 'job.ckpt job.json' ]] || fail "files are left: $(echo job.*)"
}

it_saves_on_sigterm_and_goes_on_from_its_values() {
  rm -f job.*
  start_job --checkpoint-interval 0 --progress
  await has_solved $((whole_solves / 4))
  signal_ranks TERM
  local code=0
  wait "$started" || code=$?
  ((code == 3)) || fail "the exit code is $code, not 3"
  expect_json job.json '.interrupted and (.coverage.certified | not)'
  expect_exit 0 "${job[@]}" --progress
  expect_right_answer job.json
  grep -q ' of [0-9]* converged.*solves 0,' all_err || fail "it should know its values before any solve"
}

it_stops_at_its_time_limit_and_refuses_a_damaged_checkpoint_on_any_ranks() {
  rm -f job.*
  expect_exit 3 "${job[@]}" --time-limit 1e-6
  truncate -s -100 job.ckpt
  cp job.ckpt damaged
  expect_refusal 'job.ckpt: it is truncated' "${job[@]}"
  cmp job.ckpt damaged || fail "the checkpoint was changed"
}

it_writes_its_result_although_the_checkpoint_does_not_fit() {
  rm -f job.*
  (
    ulimit -f 100
    # Open MPI keeps its own data in files otherwise.
    PMIX_MCA_gds='hash' expect_exit 1 "${job[@]}"
  )
  expect_once err 'cannot write the checkpoint job.ckpt'
  expect_json job.json '.eigenvalues | length == 4'
}

it_ends_the_job_if_one_rank_runs_out_of_memory() {
  # AddressSanitizer cannot run under a cap.
  if grep -q __asan_init "$RAKES"; then return; fi
  rm -f job.*
  ranks=2
  MALLOC_MMAP_THRESHOLD_=4096 start_job --checkpoint-interval 0
  await test -f job.ckpt
  prlimit --as=1 --pid "$(cat pid.* | tail -n 1)"
  if wait "$started"; then fail "the job should have failed"; fi
  grep -qi 'memory\|allocat' err || fail "the cause is not named"
}

# OpenBLAS then uses other kernels on rank 1, which round differently.
it_certifies_on_ranks_that_round_differently() {
  [[ $(uname -m) == x86_64 ]] || return 0
  ranks=2
  # shellcheck disable=SC2016  # the inner shell expands them
  "${launcher[@]}" 2 sh -c '[ "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}" = 0 ] ||
    export OPENBLAS_CORETYPE=Core2; exec "$@"' sh \
    "$RAKES" "${question[@]}" --max-basis 40 --json unlike.json >out 2>err || fail "the run failed"
  expect_right_answer unlike.json
}

run_tests
