#!/usr/bin/env bash
# Runs clang-tidy on the sources of a configured build, but not on those that have passed as they are.
#
#   .ci/tidy.sh [BUILD [REGEX]]       the default is build/; REGEX selects sources by their path
#
# A pass is remembered under a hash of all that clang-tidy reads: the source, every header that
# Clang finds for it now, the compile command, the configuration and the program itself.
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

# check SOURCE KEY: a file that was edited meanwhile may not be the one that the key stands for.
check() {
  # Most of the time would go to other libraries' templates that nothing instantiates.
  "$tidy" -p "$build" --quiet --extra-arg=-fdelayed-template-parsing "$1" || return 1
  if [[ $2 ]] && sha256sum --check --status "$scratch/own_sums"; then touch "$passed/$2"; fi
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

due=()
for source in "${sources[@]}"; do
  [[ -f $passed/${keys[$source]:-} ]] || due+=("$source" "${keys[$source]:-}")
done
echo "clang-tidy checks $((${#due[@]} / 2)) of ${#sources[@]} sources."
((${#due[@]} > 0)) || exit 0
export -f check
export tidy build passed scratch
printf '%s\0' "${due[@]}" | xargs -0 -n 2 -P "$jobs" bash -c 'check "$@"' -
