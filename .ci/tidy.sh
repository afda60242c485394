#!/usr/bin/env bash
# Runs clang-tidy on the sources of a configured build, but not on those that have passed as they are.
#
#   .ci/tidy.sh [BUILD [REGEX]]       the default is build/; REGEX selects sources by their path
#
# A pass is remembered under a hash of all that clang-tidy reads: the source, every header that
# Clang finds for it now, the compile command, the configuration and the program itself.
#
# Other libraries' headers take most of the time, so sources that are compiled alike are first tried
# as one text. If that fails, each is judged alone.
set -euo pipefail
# shellcheck source=cmake/build.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cmake/build.sh"
build=$(cd "${1:-$build}" && pwd)
passed=${RAKES_TIDY_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/rakes/tidy}
tidy=$(realpath "$(command -v clang-tidy)")
jobs=$(build_jobs)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$passed"

jq --arg build "$build/" --arg wanted "${2:-}" '
  map(select(.file | (startswith($build) | not) and test($wanted))
      | .command += " -D__clang_analyzer__")' "$build/compile_commands.json" >"$scratch/commands.json"
mapfile -t sources < <(jq -r 'map(.file) | unique[]' "$scratch/commands.json")
if ((${#sources[@]} == 0)); then
  echo "No source of $build matches." >&2
  exit 2
fi

# Prints a line for each source: its path, a tab, and its commands and inputs with their hashes.
# A source whose headers cannot be listed gets no line, and is then always checked. The place of
# the checkout is left out, so that checkouts share their passes.
describe_sources() {
  "${tidy%/*}/clang-scan-deps" --compilation-database="$scratch/commands.json" -j "$jobs" \
    --format=experimental-full >"$scratch/scan.json" || true
  jq -r '[."translation-units"[]."file-deps"[]] | unique[]' "$scratch/scan.json" |
    xargs -r -d '\n' sha256sum >"$scratch/sums"
  jq -r --rawfile sums "$scratch/sums" --slurpfile commands "$scratch/commands.json" \
    --arg root "$root/" '
    ($sums | split("\n") | map({key: .[66:], value: .[:64]}) | from_entries) as $sum
    | ."translation-units" | group_by(."input-file")[]
    | .[0]."input-file" as $source
    | ($commands[0] | map(select(.file == $source))) as $own
    | ([.[]."file-deps"[]] | unique | map([., $sum[.]])) as $inputs
    | select(length == ($own | length) and all($inputs[]; .[1]))
    | "\($source)\t\([$own, $inputs] | tojson / $root | add)"' "$scratch/scan.json"
}

# Prints a line for each source: a name for its group, a tab, and its path. Those of a group are in
# one folder, are compiled alike, and as far as a glance shows have no private name in common. One
# that defines a macro stays alone.
groups_of_sources() {
  jq -r '.[] | (.file | sub("/[^/]*$"; "")) as $folder
    | (.command | gsub(" -DRAKES_PRECOMPILED=\\S+| -c .*|[^/ ]+\\.o\\b"; "")) as $flags
    | "\($folder) \($flags)\t\(.file)"' "$scratch/commands.json" |
    awk -F '\t' '
      function fits(group,   name) {
        for (name in names) if ((group, name) in taken) return 0
        return 1
      }
      {
        split("", names)
        kind = $1
        while ((getline line < $2) > 0) {
          if (line ~ /^#define/) kind = $2
          sub(/^[[][[][a-z_]+[]][]] /, "", line)
          if (line ~ /^(namespace [{]|[}]  .. namespace)$/) is_private = line ~ /^namespace/
          else if (is_private && line ~ /^[A-Za-z]/ && line !~ /^(template|using|[A-Z_]+[(])/) {
            sub(/ *([=({]|final| : ).*/, "", line)
            names[substr(line, match(line, /[A-Za-z0-9_]+$/))]
          }
        }
        close($2)
        for (k = 0; !fits(kind k); ++k) continue
        for (name in names) taken[kind k, name]
        print kind k "\t" $2
      }'
}

lint() {
  # Without this, most of the time would go to templates that nothing instantiates.
  "$tidy" --quiet --extra-arg=-fdelayed-template-parsing "$@"
}

# lint_joined LIST SOURCE...
lint_joined() {
  local folder=$1.joined first=$2
  mkdir "$folder"
  cat "${@:2}" >"$folder/all.cpp"
  jq --arg first "$first" --arg all "$folder/all.cpp" '[first(.[] | select(.file == $first))
    | .command |= sub(" -c .*"; " -c \($all | @sh)") | .file = $all]' \
    "$build/compile_commands.json" >"$folder/compile_commands.json"
  "$tidy" -p "$build" --dump-config "$first" | grep -vx '\.\.\.' >"$folder/settings"
  lint -p "$folder" --config-file="$folder/settings" --extra-arg="-iquote${first%/*}" \
    "$folder/all.cpp" >"$folder/log" 2>&1 && return
  echo "One by one in ${first%/*}, after: $(grep -m 1 -o 'error: .*' "$folder/log")"
  return 1
}

# check LIST: of sources, each with a tab and its key.
check() {
  local sources source key have_passed='' code=0
  mapfile -t sources < <(cut -f 1 "$1")
  if ((${#sources[@]} > 1)) && lint_joined "$1" "${sources[@]}"; then have_passed=yes; fi
  while IFS=$'\t' read -r source key; do
    if [[ ! $have_passed ]] && ! lint -p "$build" "$source" </dev/null; then
      code=1
    elif [[ $key ]]; then
      echo "$key" >>"$1.passed"
    fi
  done <"$1"
  # A file that was edited meanwhile may not be the one that its key stands for.
  if [[ -f $1.passed ]] && sha256sum --check --status "$scratch/own_sums"; then
    (cd "$passed" && xargs touch <"$1.passed")
  fi
  return "$code"
}

declare -A settings keys
program=$(cat "$tidy" "${BASH_SOURCE[0]}" | sha256sum)
describe_sources >"$scratch/described"
while IFS=$'\t' read -r source inputs; do
  folder=${source%/*}
  if [[ ! ${settings[$folder]:-} ]]; then
    settings[$folder]=$("$tidy" -p "$build" --dump-config "$source" | grep -v '^User:')
  fi
  keys[$source]=$(sha256sum <<<"$program ${settings[$folder]} $inputs" | cut -c 1-64)
done <"$scratch/described"
sed '\,^.\{66\}/usr/,d' "$scratch/sums" >"$scratch/own_sums"

groups_of_sources >"$scratch/groups"
declare -A lists seen
due=0
while IFS=$'\t' read -r group source; do
  if [[ ${seen[$source]:-} || -f $passed/${keys[$source]:-} ]]; then continue; fi
  seen[$source]=yes
  due=$((due + 1))
  printf '%s\t%s\n' "$source" "${keys[$source]:-}" >>"${lists[$group]:=$scratch/list$due}"
done <"$scratch/groups"
echo "clang-tidy checks $due of ${#sources[@]} sources."
((due > 0)) || exit 0
export -f check lint lint_joined
export tidy build passed scratch
# The longest first, so that the cores finish together.
find "$scratch" -name 'list*' -printf '%s %p\0' | sort -znr | cut -z -d ' ' -f 2- |
  xargs -0 -n 1 -P "$jobs" bash -c 'check "$@"' -
