#!/usr/bin/env bash
# reference_test.sh DOXYGEN BUILD: makes the reference in that build folder. Every comment must
# parse, and every public declaration must have one.
set -euo pipefail
doxygen=$1
[[ -x $doxygen ]] || { echo "Skipped: this test needs Doxygen." >&2 && exit 77; }
include=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../../include")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
ln -s "$(realpath "$2")" "$scratch/build"
cd "$scratch"

fail() {
  echo "$*" >&2
  exit 1
}

rm -rf build/reference
cmake --build build --target doxygen 2>&1 | tee log
if grep -qE '(warning|error):' log; then fail "Doxygen complains."; fi

# The main page links to every header, and to the entry points.
mapfile -t headers < <(find "$include" -type f -printf '%P\n')
for name in "${headers[@]}" 'rakes::eigs()' 'rakes::stability()' rakes::Options rakes::Result \
  'rakes::sweep()' 'rakes::resolvent()' 'rakes::dense::schur()' 'rakes_eigs()'; do
  grep -qF ">$name</a>" build/reference/index.html || fail "The main page has no link to $name."
done

# With these settings Doxygen must be able to complain.
printf '%s\n' '/// \file' '' 'struct Bare { int x; };' 'void bare();' '/// \nonsense' \
  'void odd();' >bad.hpp
printf '%s\n' '@INCLUDE = build/Doxyfile.doxygen' 'OUTPUT_DIRECTORY = .' 'INPUT = bad.hpp' |
  "$doxygen" - 2>log
for word in Bare 'bare()' nonsense; do
  grep -q "warning:.*$word" log || fail "Doxygen did not complain of $word."
done
echo "${#headers[@]} headers checked"
