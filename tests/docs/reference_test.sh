#!/usr/bin/env bash
# reference_test.sh DOXYGEN DOXYFILE: makes the reference as the target `doxygen` does, but in a
# scratch folder. Every comment must parse, and every public declaration must have one.
set -euo pipefail
doxygen=$1
[[ -x $doxygen ]] || { echo "Skipped: this test needs Doxygen." >&2 && exit 77; }
doxyfile=$(realpath "$2")
include=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../../include")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "$*" >&2
  exit 1
}

# warnings [SETTING...]: runs Doxygen and prints its complaints.
warnings() {
  printf '%s\n' "@INCLUDE = \"$doxyfile\"" "OUTPUT_DIRECTORY = ." "WARN_LOGFILE = log" "$@" |
    "$doxygen" - >&2 || fail "Doxygen failed."
  cat log
}

complaints=$(warnings)
[[ -z $complaints ]] || fail "$complaints"

# The main page links to every header, and to the entry points.
mapfile -t headers < <(find "$include" -type f -printf '%P\n')
for name in "${headers[@]}" 'rakes::eigs()' 'rakes::stability()' rakes::Options rakes::Result \
  'rakes::sweep()' 'rakes::resolvent()' 'rakes::dense::schur()' 'rakes_eigs()'; do
  grep -qF ">$name</a>" reference/index.html || fail "The main page has no link to $name."
done

# The check must be able to fail.
printf '%s\n' '/// \file' '' 'struct Bare { int x; };' 'void bare();' '/// \nonsense' \
  'void odd();' >bad.hpp
complaints=$(warnings "INPUT = bad.hpp")
for word in Bare 'bare()' nonsense; do
  [[ $complaints == *"$word"* ]] || fail "Doxygen did not complain of $word."
done
echo "${#headers[@]} headers checked"
