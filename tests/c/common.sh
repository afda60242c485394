# shellcheck shell=bash
# Installs the build that the first argument names, and holds examples to its program.
# shellcheck source=tests/package/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../package/common.sh"
prefix=$scratch/moved
install_and_move "$1" "$prefix"
cd "$scratch"

PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name rakes-c.pc)")${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
export PKG_CONFIG_PATH
read -ra link_flags <<<"$(pkg-config --cflags --libs rakes-c)"
link_flags+=("-Wl,-rpath,$(pkg-config --variable=libdir rakes-c)")

# on RANKS PROGRAM [ARGUMENT...]
on() { "${on_two_ranks[@]:0:3}" "$@"; }

# The examples' Brusselator, written a third time.
awk -v n=1000 'function entry(file, i, j, x) { printf "%d %d %.17g\n", i, j, x >file }
  BEGIN {
    h = 1 / (n / 2 + 1)
    banner = "%%MatrixMarket matrix coordinate real general"
    print banner "\n" n, n, 4 * n - 4 >"A.mtx"
    print banner "\n" n, n, n >"B.mtx"
    for (i = 1; i <= n; ++i) {
      d = (i % 2 ? 0.008 : 0.004) / h
      entry("A.mtx", i, i, h * (i % 2 ? 4.45 : -4) - 2 * d)
      entry("A.mtx", i, i % 2 ? i + 1 : i - 1, h * (i % 2 ? 4 : -5.45))
      if (i > 2) entry("A.mtx", i, i - 2, d)
      if (i < n - 1) entry("A.mtx", i, i + 2, d)
      entry("B.mtx", i, i, h)
    }
  }'
quietly "$prefix/bin/rakes" eigs A.mtx B.mtx --nev 4 --json eigs.json
quietly "$prefix/bin/rakes" stability A.mtx B.mtx --json stability.json
# shellcheck disable=SC2034  # for the scripts that source this one
verdict="verdict: $(jq -r .verdict stability.json)"

# expect_agreement EXAMPLE REGEX: on 1 and 2 ranks it prints the program's values, a certificate,
# and then what matches.
expect_agreement() {
  local ranks distance
  for ranks in 1 2; do
    expect_output "Certified.*$2" "${on_two_ranks[@]:0:3}" "$ranks" "$1"
    # shellcheck disable=SC2016  # the variables are jq's
    distance=$(grep -E '^( +-?[0-9.]+){2}$' log | jq -s --slurpfile program eigs.json '
      [range(0; length; 2) as $k | .[$k:$k + 2]] as $found | $program[0].eigenvalues
      | if length != 4 or ($found | length) != 4 then infinite
        else map(. as $z | $found | map(hypot(.[0] - $z.re; .[1] - $z.im)) | min) | max end')
    echo "${1#"$scratch"/} on $ranks rank(s) is within $distance of the program"
    jq -en "$distance | numbers | . < 1e-9" >/dev/null || fail "the values differ: $(<log)"
  done
}
