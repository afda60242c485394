#!/usr/bin/env bash
# run.sh N: the six rightmost eigenvalues of convection-diffusion on N^3 points, matrix-free, beside
# the memory of one factorisation by MUMPS, and beside the release if its benchmarks are built.
set -euo pipefail
# shellcheck source=tests/benchmarks/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

belos=$("$bin/bench_matrix_free" belos "$1")
echo "rakes    $belos"
if [[ -n $release && -x ${release%/*}/bench_matrix_free ]]; then
  printf 'release  '
  "${release%/*}/bench_matrix_free" belos "$1"
fi
mumps=$("$bin/bench_matrix_free" mumps "$1")
echo "one LU   $mumps"
jq --null-input --raw-output --argjson belos "$belos" --argjson mumps "$mumps" '
  if $belos.values == 6 and $belos.error <= 1e-7 and $belos.certified
  then "MUMPS takes \($mumps.peak_mb / $belos.peak_mb * 10 | round / 10) times the memory."
  else error("the values are not certified, or do not agree with the closed form") end'
