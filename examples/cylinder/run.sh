#!/usr/bin/env bash
# The onset of vortex shedding behind a cylinder, from FreeFEM's matrices to a picture of the mode.
#
#   examples/cylinder/run.sh [FOLDER]
#
# It works in FOLDER, by default ./cylinder. RAKES names the program, if that is neither in this
# checkout's build folder nor on the PATH. Without FreeFEM it exits with 77, which means skipped.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

if ! freefem=$(command -v FreeFem++-nw || command -v FreeFem++); then
  echo "Skipped: this example needs FreeFEM, which Debian has as freefem++." >&2
  exit 77
fi
if ! rakes=$(command -v "${RAKES:-$here/../../build/bin/rakes}" || command -v "${RAKES:-rakes}") ||
  ! command -v jq >/dev/null; then
  echo "This example needs jq, and rakes: run examples/quickstart.sh, or set RAKES." >&2
  exit 1
fi
rakes=$(realpath "$rakes")
mkdir -p "${1:-cylinder}"
cd "${1:-cylinder}"

"$freefem" -nw -ns -v 0 "$here/export.edp"
"$rakes" sweep pencils.txt --nev 2 --json sweep.json --plot branches.svg --vectors 'modes_{}.mtx'

# The onset is near Re = 46.6 and the frequency 0.74, give or take the mesh and the size of the box.
if ! jq -e '.onsets[0] | .parameter > 46 and .parameter < 47.5 and (.frequency - 0.74 | fabs) < 0.015' \
  sweep.json >/dev/null; then
  echo "The onset is not where it should be." >&2
  exit 1
fi

read -r reynolds column < <(jq -r '.onsets[0] | "\(.unstable_parameter) \(.eigenvalue)"' sweep.json)
"$freefem" -nw -ns -v 0 "$here/mode.edp" "modes_$reynolds.mtx" "$column"
echo "The branches are in $PWD/branches.svg, and the mode at Re = $reynolds in $PWD/mode.svg."
