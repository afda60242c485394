#!/usr/bin/env bash
# cmake/packages.sh on systems that this is not, with stand-ins for their package tools.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/common.sh"

stand_in() {
  printf '%s\n' '#!/usr/bin/env bash' "$2" >"tools/$1"
  chmod +x "tools/$1"
}

# set_up ID VERSION: asks for the packages `present` and `absent`.
set_up() {
  rm -rf tools calls
  mkdir tools
  stand_in apt-get 'echo "$*" >>calls'
  stand_in sudo 'exec "$@"'
  # shellcheck disable=SC2016  # for the stand-in to expand
  stand_in dpkg-query '[[ ${*: -1} == present ]] && echo installed'
  stand_in ninja true
  printf '%s\n' "ID=$1" "VERSION_ID=\"$2\"" >os-release
  # shellcheck disable=SC2016  # for the inner shell to expand
  PATH=$scratch/tools:$PATH RAKES_OS_RELEASE=$scratch/os-release \
    bash -euc 'source "$0" && install_packages present absent' "$tests/../cmake/packages.sh" >out 2>err ||
    fail "the set-up failed on $*"
}

it_installs_what_is_missing_on_the_systems_that_it_serves() {
  local system
  for system in debian:12 debian:13 ubuntu:24.04; do
    set_up "${system%:*}" "${system#*:}"
    expect_once calls 'install --yes --no-install-recommends absent'
  done
}

it_names_what_is_missing_on_another_system_and_installs_nothing() {
  local system
  for system in debian:11 ubuntu:22.04 rocky:9.4; do
    set_up "${system%:*}" "${system#*:}"
    expect_once err "this is ${system/:/ }."
    expect_once err '  absent'
    if [[ -e calls ]] || grep -q present err; then fail "it did more than name what is missing"; fi
  done
}

run_tests
