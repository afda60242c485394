#!/usr/bin/env bash
# Times rakes' Matrix Market reader beside Tpetra's, and then on a matrix ten times as large.
set -euo pipefail
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

obstacle "$(size 2 0)"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp "${pencil[0]}" "$work/once_A.mtx"
# Ten copies along the diagonal.
copies=()
for _ in {1..10}; do copies+=("$work/once_A.mtx"); done
awk 'FNR == 1 { if (!copy++) print; sized = 0 }
     /^%/ { next }
     !sized++ { shift = (copy - 1) * $1; if (copy == 1) print 10 * $1, 10 * $2, 10 * $3; next }
     { print $1 + shift, $2 + shift, $3 }' "${copies[@]}" >"$work/tenfold_A.mtx"

# The readers take turns, so that a busy moment costs both. Each row is the best run.
for _ in $(seq "$repeats"); do
  for case in 'tpetra once' 'rakes once' 'rakes tenfold'; do
    figures=$("$bin/bench_reader" "${case% *}" "$work/${case#* }_A.mtx")
    echo "$case $figures"
  done
done >"$work/runs"
sort -k1,2 -k3,3g "$work/runs" | awk '
  BEGIN { row = "%-8s%-9s%9s%11s%11s\n"; printf row, "reader", "size", "seconds", "megabytes", "entries" }
  !seen[$1 $2]++ { printf row, $1, $2, $3, $4, $5; t[$1 $2] = $3; m[$1 $2] = $4; sum[$1 $2] = $5 " " $6 }
  END {
    if (sum["rakesonce"] != sum["tpetraonce"]) { print "The readers disagree."; exit 1 }
    printf "rakes is %.1f times as fast as Tpetra.\n", t["tpetraonce"] / t["rakesonce"]
    printf "Ten times the size takes %.1f times as long, and %.1f times the memory.\n",
           t["rakestenfold"] / t["rakesonce"], m["rakestenfold"] / m["rakesonce"]
  }'
