#!/usr/bin/env bash
# .ci/tidy.sh skips a source only while nothing that bears on it has changed.
command -v clang-tidy >/dev/null || exit 77
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/common.sh"
export RAKES_TIDY_CACHE=$scratch/passed

# configure FLAGS
configure() {
  jq -n --arg here "$scratch" --arg flags "$1" '["a", "b"] | map("\($here)/\(.).cpp"
    | {directory: $here, file: ., command: "/usr/bin/c++ -Ifirst -Isecond \($flags) -c \(.)"})' \
    >build/compile_commands.json
}

enable_check() {
  printf '%s\n' "Checks: '-*,$1'" "WarningsAsErrors: '*'" "HeaderFilterRegex: '.*'" >.clang-tidy
}

# expect_tidy passes|fails COUNT: the number of sources that it checks.
expect_tidy() {
  local outcome=passes
  "$tests/../.ci/tidy.sh" build >out 2>err || outcome=fails
  [[ $outcome == "$1" ]] || fail "clang-tidy $outcome"
  expect_once out "checks $2 of 2"
}

start_from_a_pass() {
  rm -rf build first second passed
  mkdir build first second
  printf '%s\n' '#include "a.hpp"' '#ifdef OLD' 'int* old = 0;' '#endif' >a.cpp
  echo 'int* p = 0;  // NOLINT' >second/a.hpp
  echo 'typedef int Number;' >b.cpp
  configure ''
  enable_check modernize-use-nullptr
  expect_tidy passes 2
  if grep -q 'One by one' out; then fail "the sources should pass as one text"; fi
  touch a.cpp
  expect_tidy passes 0
}

it_sees_a_change_in_a_comment_of_a_header_and_remembers_no_failure() {
  start_from_a_pass
  echo 'int* p = 0;' >second/a.hpp
  expect_tidy fails 1
  expect_tidy fails 1
}

it_sees_a_header_that_hides_another_or_is_gone() {
  start_from_a_pass
  echo 'int* p = 0;' >first/a.hpp
  expect_tidy fails 1
  rm {first,second}/a.hpp
  expect_tidy fails 1
}

it_sees_other_flags_and_other_checks() {
  start_from_a_pass
  configure -DOLD
  expect_tidy fails 2
  configure ''
  enable_check modernize-use-using
  expect_tidy fails 2
}

it_judges_sources_alone_if_they_fail_together() {
  start_from_a_pass
  echo 'static int count = 1;' | tee -a a.cpp >>b.cpp
  expect_tidy passes 2
  expect_once out 'One by one'
  echo 'int* q = 0;' >>b.cpp
  echo >>a.cpp
  expect_tidy fails 2
  expect_once out 'b.cpp:3:'
  expect_tidy fails 1
}

run_tests
