#!/usr/bin/env bash
# Writes fixtures/ with release 0.1.0: record.sh CHECKOUT
#
# CHECKOUT holds that release, built with the program in CHECKOUT/build.
set -euo pipefail
checkout=$(cd "${1:?name the checkout of the release}" && pwd)
RAKES=$checkout/build/bin/rakes
RAKES_MPIRUN="$checkout/tests/support/launch.sh mpiexec -n"
# shellcheck source=tests/release/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
mkdir recorded

keep_checkpoint() {
  gzip -9n <run.ckpt >"recorded/$1.ckpt.gz"
  rm run.ckpt
}

# record_finished NAME
record_finished() {
  expect_exit 0 "${words[@]}" --checkpoint run.ckpt --json "recorded/$1.json"
  keep_checkpoint "$1.finished"
}

# The dense kernel vouches for the values that later releases are held to.
check_with_qz() {
  local word files=()
  for word in "${words[@]}"; do
    if [[ $word == *.mtx ]]; then files+=("$word"); fi
  done
  "$RAKES" qz "${files[@]}" --json all.json --quiet
  expect_result "recorded/$1.json" ".eigenvalues | are_among($(jq -c .eigenvalues all.json); 1e-9)"
}

# A checkpoint grows with the basis. So a limit on the size of files ends the run at a repeatable
# step, and leaves the last periodic save. MPI cannot start several ranks under such a limit,
# so those run out of restarts instead.
record_midway() {
  if ((ranks == 1)); then
    (
      ulimit -f $(($(gzip -dc "recorded/$1.finished.ckpt.gz" | wc -c) * 3 / 4 / 1024))
      PMIX_MCA_gds='hash' expect_exit 1 "${words[@]}" --checkpoint run.ckpt --checkpoint-interval 0
    )
  else
    expect_exit 3 "${words[@]}" --checkpoint run.ckpt --max-restarts 1
  fi
  keep_checkpoint "$1.midway"
}

record_exit_code() {
  local name=$1 code=0
  shift
  rakes "$@" >out 2>err || code=$?
  echo "$name $code" >>exit_codes
}

record_warm_start() {
  cmake --install "$checkout/build" --prefix prefix >/dev/null
  mkdir project
  printf '%s\n' 'cmake_minimum_required(VERSION 3.21)' 'project(warm_start CXX)' \
    'find_package(rakes 0.1 REQUIRED)' "add_executable(warm_start \"$release/warm_start.cpp\")" \
    'target_link_libraries(warm_start rakes::rakes)' >project/CMakeLists.txt
  cmake -S project -B project/build -DCMAKE_PREFIX_PATH="$scratch/prefix" -DCMAKE_CXX_EXTENSIONS=OFF \
    >/dev/null
  cmake --build project/build >/dev/null
  RAKES=project/build/warm_start expect_exit 3 run.ckpt 4
  keep_checkpoint warm_start.midway
  RAKES=project/build/warm_start expect_exit 0 run.ckpt 10000
  keep_checkpoint warm_start.finished
}

check_every_flag_is_used() {
  local command flag used
  used=" ${questions[*]} ${commands[*]} ${plain_commands[*]} ${resume[*]} --json "
  for command in eigs stability qz info generate; do
    for flag in $("$RAKES" "$command" --help | grep -oE '^  --[a-z-]+'); do
      [[ $used =~ \ ${flag}[[:space:]=] ]] || fail "no case uses $flag"
    done
  done
}

for name in "${!questions[@]}"; do
  set_words "${questions[$name]}"
  record_finished "$name"
  check_with_qz "$name"
  record_midway "$name"
done
for name in "${!false_claims[@]}"; do
  set_words "${false_claims[$name]}"
  record_finished "$name"
done
for name in "${!commands[@]}"; do
  set_words "${commands[$name]}"
  record_exit_code "$name" "${words[@]}" --json "recorded/$name.json"
done
for name in "${!plain_commands[@]}"; do
  set_words "${plain_commands[$name]}"
  record_exit_code "$name" "${words[@]}"
done
sort exit_codes >recorded/exit_codes.txt
check_every_flag_is_used
record_warm_start
# The examples that reach into src/ are no promise.
(cd "$checkout" && git ls-files 'examples/*.[ch]pp' 'examples/*.xml' |
  xargs grep -LE '#include "[a-z]+/' | xargs sha256sum) >recorded/examples.sha256

rm -rf "$fixtures"
cp -R recorded "$fixtures"
