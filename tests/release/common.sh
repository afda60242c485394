# shellcheck shell=bash
# Sourced by the scripts of this folder. It writes the pencils to the scratch directory.
release=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
fixtures=$release/fixtures
# shellcheck source=tests/release/pencils.sh
source "$release/pencils.sh"
# shellcheck source=tests/release/cases.sh
source "$release/cases.sh"
# shellcheck source=tests/cli/common.sh
source "$release/../cli/common.sh"
write_pencils

# expect_result FILE CONDITION [NAME]: the condition may use results.jq, and as $release the
# release's JSON of that name.
expect_result() {
  jq -e -L "$release" --slurpfile recorded "${3:+$fixtures/}${3:-/dev/null}${3:+.json}" \
    "include \"results\"; \$recorded[0] as \$release | $2" "$1" >/dev/null ||
    { cat "$1" >>out && fail "${3:-the result} should satisfy: $2"; }
}

# unpack NAME: a run changes its checkpoint, so it gets a copy, run.ckpt.
unpack() {
  gzip -dc "$fixtures/$1.ckpt.gz" >run.ckpt
}
