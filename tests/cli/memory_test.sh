#!/usr/bin/env bash
# Under a limit on memory, a run gives the right answer, or names memory and exits with 1.
#
# CAPS lists the limits in MB, and REFINE sets the level of the flow.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# AddressSanitizer cannot run under a limit.
if grep -q __asan_init "$RAKES"; then exit 77; fi

"$RAKES" generate obstacle --refine "${REFINE:-0}" --out flow >/dev/null
oscillator -0.1 >A.mtx
read -ra caps <<<"${CAPS:-100 150 200 250 300 350}"
ample=4000

# run_capped FLAG MB ARGUMENT...: sets `code`. The limit is on the ranks, and not on mpirun.
run_capped() {
  local prefix=()
  ((ranks == 1)) || prefix=("${launcher[@]}" "$ranks")
  code=0
  rm -f result.json
  # shellcheck disable=SC2016  # the inner shell expands these
  "${prefix[@]}" bash -c 'ulimit "$1" "$(($2 * 1000))" && exec "${@:3}"' - "$1" "$2" "$RAKES" \
    "${@:3}" --json result.json >out 2>err || code=$?
}

# sweep FLAG CONDITION ARGUMENT...
sweep() {
  local cap
  for cap in "${caps[@]}" $ample; do
    run_capped "$1" "$cap" "${@:3}"
    if ((code == 0)); then
      expect_json result.json "$2"
    elif ((code != 1 || cap == ample)) || ! grep -q '^rakes: .*memory' err; then
      fail "ulimit $1 of $cap MB gave exit code $code"
    fi
  done
}

it_ends_cleanly_with_little_address_space_on_any_ranks() {
  sweep -v '.coverage.certified and has_values([[-0.1, 2], [-0.1, -2]])' eigs A.mtx --nev 2
}

it_ends_cleanly_with_little_room_for_data_on_any_ranks() {
  local caps=(10 50 100 200)
  sweep -d '.verdict == "stable"' stability A.mtx
}

it_ends_cleanly_if_memory_runs_out_in_mid_run() {
  local caps=("${caps[@]: -2}")
  sweep -v '.eigenvalues[0].re | is_below(0)' eigs flow_A.mtx flow_B.mtx --target 0 --no-certify
}

it_starts_no_more_threads_than_there_is_room_for() {
  OMP_NUM_THREADS=64 sweep -v '.eigenvalues | length == 300' qz A.mtx
}

it_needs_no_buffer_of_the_blas_to_describe_a_file() {
  local caps=(250)
  sweep -v '.n == 300' info A.mtx
}

run_tests
