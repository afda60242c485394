#!/usr/bin/env bash
# What compiles here, but would not compile or would go wrong with other libraries.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/common.sh"
checkout=$tests/..
touch err

sources() {
  grep -r --include='*.[ch]pp' "$@" "$checkout"/{examples,include,src,tests}
}

it_includes_what_fmt_11_needs() {
  if sources -n '<fmt/core\.h>' >out; then fail "fmt::format is in fmt/format.h"; fi
  sources -lZ 'fmt::join' | xargs -0 grep -L '<fmt/ranges\.h>' >out || true
  [[ ! -s out ]] || fail "fmt::join is in fmt/ranges.h"
}

it_looks_at_what_each_call_of_mpi_returns() {
  # A statement begins after one of these characters, or after a comment.
  if grep -rlzP --include='*.[ch]pp' '([;{})]|//.*)\s+MPI_[A-Z][a-z_]+\(' "$checkout/src" >out; then
    fail "pass the code to check_mpi, or in a destructor cast it to void"
  fi
}

run_tests
