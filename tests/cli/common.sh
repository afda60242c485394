# shellcheck shell=bash
# Sourced by each test of the program. A test is a function whose name is a sentence that starts
# with it_; run_tests calls them all, in a scratch directory.
set -euo pipefail

# shellcheck disable=SC2034  # for the scripts that source this one
tests=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# The first of the launcher's words is a script in the checkout, whose path may hold blanks.
read -ra launcher <<<"${RAKES_MPIRUN##*.sh }"
launcher=("${RAKES_MPIRUN%.sh *}.sh" "${launcher[@]}")
ranks=1

fail() {
  {
    echo "FAILED on $ranks rank(s): $*"
    tail -n 40 out err
  } >&2
  exit 1
}

rakes() {
  if ((ranks == 1)); then "$RAKES" "$@"; else "${launcher[@]}" "$ranks" "$RAKES" "$@"; fi
}

# expect_exit CODE ARGUMENT...: runs the program, with its streams in the files out and err.
expect_exit() {
  local wanted=$1 code=0
  shift
  rakes "$@" >out 2>all_err || code=$?
  # Whether a run is slow enough to report its progress depends on the machine.
  grep -av '^\[ *[0-9.]* s\] ' all_err >err || true
  ((code == wanted)) || fail "rakes $* gave exit code $code, not $wanted"
}

# expect_once FILE TEXT
expect_once() {
  [[ $(grep -cF -- "$2" "$1") == 1 ]] || fail "$1 should have one line with: $2"
}

expect_empty() {
  [[ ! -s $1 ]] || fail "$1 should be empty"
}

# expect_refusal CAUSE ARGUMENT...: exit code 2 and one message. mpirun adds words of its own.
expect_refusal() {
  local cause=$1
  shift
  expect_exit 2 "$@"
  expect_empty out
  expect_once err "$cause"
  [[ $(grep -c '^rakes: ' err) == 1 ]] || fail "there should be one message"
}

# expect_json FILE CONDITION: the file is one JSON value. The condition is in jq's language, with
# has_values([[re, im], ...]) to compare the eigenvalues in any order, and is_below(BOUND),
# since the null that stands for NaN is less than any number.
expect_json() {
  # shellcheck disable=SC2016  # the variables are jq's
  local library='def is_below($bound): type == "number" and . < $bound;
  def has_values($wanted): .eigenvalues as $found
    | ($found | length) == ($wanted | length)
      and all($wanted[]; . as [$re, $im] | any($found[]; hypot(.re - $re; .im - $im) < 1e-8));'
  jq -e --slurp "$library length == 1 and (.[0] | $2)" "$1" >/dev/null ||
    fail "$1 should satisfy: $2"
}

# oscillator GROWTH: prints a matrix of order 300 with eigenvalues GROWTH +- 2i and -1, ..., -298.
oscillator() {
  printf '%s\n' '%%MatrixMarket matrix coordinate real general' '300 300 302' \
    "299 299 $1" '299 300 2' '300 299 -2' "300 300 $1"
  local k
  for ((k = 1; k <= 298; ++k)); do echo "$k $k -$k"; done
}

# scaled_identity ORDER VALUE
scaled_identity() {
  printf '%s\n' '%%MatrixMarket matrix coordinate real symmetric' "$1 $1 $1"
  local k
  for ((k = 1; k <= $1; ++k)); do echo "$k $k $2"; done
}

# Tests whose names end in _on_any_ranks run under mpirun too.
run_tests() {
  local name
  for name in $(compgen -A function it_); do
    echo "${name//_/ }"
    ranks=1
    "$name"
    if [[ $name == *_on_any_ranks ]]; then
      ranks=2
      "$name"
    fi
  done
}
