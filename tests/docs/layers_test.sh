#!/usr/bin/env bash
# Holds the #include lines of src/ and include/ to the table of layers in docs/contributing.md.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

fail() {
  echo "$*" >&2
  exit 1
}

# Prints "FOLDER" for each row, and "FOLDER USED" for each folder in its last column.
documented() {
  awk -F '|' '
    /^## / && headings++ { exit }
    /^\| `/ {
      split($2, name, "`")
      print name[2]
      count = split($4, used, "`")
      for (i = 2; i < count; i += 2) {
        if (used[i] in above) print name[2], used[i]
        else print name[2], used[i], "(which is not above it)"
      }
      above[name[2]]
    }' docs/contributing.md
}

# The same from the code. A public header of entry points stands for the folder that defines them.
included() {
  local folder
  for folder in "${folders[@]}"; do
    echo "$folder"
    grep -rh '^ *# *include' "src/$folder" | sed -E '
      s,rakes/dense\.hpp,dense/,
      s,rakes/amplification\.hpp,amplification/,
      s,rakes/discrete\.hpp,api/,
      s,rakes/(rakes|amesos2|iteration|onset|polynomial|sensitivity|sweep)\.hpp,api/,
      s,rakes/(parameters|anasazi|loca)\.hpp,adapters/,' |
      sed -En "\\,[\"<](\\.\\./)*$folder/,d; s,$internal.*,$folder \\2,p"
  done
}

mapfile -t folders < <(find src -mindepth 1 -maxdepth 1 -type d | sed 's,src/,,')
internal="^ *# *include *[\"<](\\.\\./)*($(IFS='|' && echo "${folders[*]}"))/"

diff <(documented | sort -u) <(included | sort -u) >&2 ||
  fail "The table in docs/contributing.md (<) and the includes in src/ (>) differ."
if grep -rEn "$internal|# *include *\"" include >&2; then
  fail "A public header may include only <rakes/...> and other libraries."
fi
echo "${#folders[@]} layers checked"
