#!/usr/bin/env bash
# Times rakes beside its peers. README.md in this folder describes the method.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=cmake/build.sh
source "$here/../../../cmake/build.sh"

usage() {
  cat >&2 <<'TEXT'
Usage: run.sh A B [options]
  --target RE,IM      ask for the eigenvalues nearest to this point (default: 0,0)
  --nev N             how many (default: 8)
  --tol T             the tolerance, and the largest backward error accepted (default: 1e-10)
  --agreement D       the largest relative error of a value accepted (default: 1e-8)
  --repeats R         runs of each contender (default: 5)
  --contenders FILE   who runs, with which settings (default: contenders.txt)
  --bin DIR           take the programs from there; install and build nothing
TEXT
  exit 2
}

(($# >= 2 && $# % 2 == 0)) || usage
matrices=("$1" "$2")
shift 2
target=0,0 nev=8 tol=1e-10 agreement=1e-8 repeats=5 contenders=$here/contenders.txt bin=
while (($# > 0)); do
  case $1 in
    --target) target=$2 ;;
    --nev) nev=$2 ;;
    --tol) tol=$2 ;;
    --agreement) agreement=$2 ;;
    --repeats) repeats=$2 ;;
    --contenders) contenders=$2 ;;
    --bin) bin=$2 ;;
    *) usage ;;
  esac
  shift 2
done
number='[-+]?[0-9.]+([eE][-+]?[0-9]+)?'
[[ $target =~ ^$number,$number$ && $nev =~ ^[1-9][0-9]*$ && $repeats =~ ^[1-9][0-9]*$ ]] || usage

if [[ -z $bin ]]; then
  install_packages "${program_packages[@]}" "${benchmark_packages[@]}" "${slepc_packages[@]}"
  configure_release -DRAKES_BUILD_BENCHMARKS=ON
  build_targets sparse_benchmarks
  bin=$build/bin
fi

export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
runs=$(mktemp)
trap 'rm -f "$runs"' EXIT
mapfile -t lines < <(grep -Ev '^[[:space:]]*(#|$)' "$contenders")

# Appends one run of the contender on this line of the list, or drops it from the list.
run_once() {
  local position=$1 name program settings answer code=0
  read -r name program settings <<<"${lines[position]}"
  if [[ ! -x $bin/$program ]]; then
    echo "$name is left out: $program is not built." >&2
    unset 'lines[position]'
    return
  fi
  answer=$(PETSC_OPTIONS=$settings "$bin/$program" "${matrices[@]}" "${target%,*}" "${target#*,}" \
    "$nev" "$tol") || code=$?
  if ((code == 77)); then
    echo "$name is left out: it cannot be asked this question." >&2
    unset 'lines[position]'
    return
  fi
  ((code == 0)) || exit "$code"
  jq -c --arg name "$name" --argjson position "$position" '. + {$name, $position}' \
    <<<"$answer" >>"$runs"
}

run_once 0
if [[ ! -s $runs ]]; then
  echo "Without the reference, no answer can be checked." >&2
  exit 1
fi
unset 'lines[0]'

# In turn, so that a change in the machine's load falls on all alike.
for ((repeat = 0; repeat < repeats; ++repeat)); do
  for position in "${!lines[@]}"; do run_once "$position"; done
done

report=$(jq -r --slurp --argjson nev "$nev" --argjson tol "$tol" --argjson agreement "$agreement" \
  -f "$here/report.jq" "$runs")
awk -F '\t' '{ printf "%-24s %9s %14s %10s %14s %7s %8s %6s %15s %11s\n",
  $1, $2, $3, $4, $5, $6, $7, $8, $9, $10 }' <<<"$report"
# A peer that misses the accuracy only loses its ratio.
[[ $(sed -n 2p <<<"$report") != *INACCURATE* ]]
