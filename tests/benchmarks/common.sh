# shellcheck shell=bash
# What the scripts of the benchmarks share. Source this file. run.sh sets the variables RAKES_BENCHMARK_*
# from its options.
# shellcheck disable=SC2034  # the settings are used by the scripts that source it

benchmarks=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
bin=${RAKES_BENCHMARK_BIN:-$benchmarks/../../build/bin}
work=${RAKES_BENCHMARK_WORK:-$benchmarks/../../build/benchmark}
repeats=${RAKES_BENCHMARK_REPEATS:-3}
release=${RAKES_BENCHMARK_RELEASE:-}
data=${RAKES_DATA_DIR:-}
mkdir -p "$work"

export LC_ALL=C OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi

is_chosen() { [[ $1 =~ ${RAKES_BENCHMARK_ONLY:-} ]]; }
is_small() { [[ -n ${RAKES_BENCHMARK_SMALL:-} ]]; }

# size FULL SMALL: prints the one that applies.
size() { if is_small; then echo "$2"; else echo "$1"; fi; }

# Ends the script with the code for "skipped" unless the public matrices are there.
need_data() {
  [[ -d $data ]] && return
  echo "This needs the public matrices in RAKES_DATA_DIR." >&2
  exit 77
}

# Holds our vector code and OpenBLAS' to the same instructions, in the programs that can.
hold_to_avx2() { export OPENBLAS_CORETYPE=Haswell RAKES_BENCHMARK_AVX2=1; }

# Aligns lines of tab-separated cells.
aligned() {
  awk -F '\t' '
    { line[NR] = $0; for (i = 1; i <= NF; ++i) if (length($i) > width[i]) width[i] = length($i) }
    END {
      for (row = 1; row <= NR; ++row) {
        count = split(line[row], cell, "\t")
        for (i = 1; i < count; ++i) printf "%-" width[i] + 2 "s", cell[i]
        print cell[count]
      }
    }'
}

# report FILTER [FILE]: a table from lines of JSON, by a filter that gives an array for each row.
report() {
  jq -r --slurp -L "$benchmarks" "include \"numbers\"; $1 | @tsv" "${@:2}" | aligned
}

# The functions below make their files once, and set `pencil` to those of A and, if there is one, B.

# obstacle LEVEL
obstacle() {
  local stem=$work/obstacle$1
  pencil=("$stem"_{A,B}.mtx)
  [[ -f ${pencil[1]} ]] || "$bin/rakes" generate obstacle --refine "$1" --out "$stem" --quiet
}

# Convection-diffusion on 40^3 points, by central differences.
cube() {
  local points
  points=$(size 40 8)
  pencil=("$work/cube$points.mtx")
  [[ -f ${pencil[0]} ]] && return
  awk -v n="$points" 'BEGIN {
    print "%%MatrixMarket matrix coordinate real general"
    print n^3, n^3, 7 * n^3 - 6 * n^2
    for (row = 0; row < n^3; ++row) {
      print row + 1, row + 1, -6 * (n + 1)^2
      for (axis = 0; axis < 3; ++axis) {
        step = n^axis; place = int(row / step) % n; wind = 3 - axis
        if (place > 0) print row + 1, row + 1 - step, (n + 1) * (n + 1 + wind)
        if (place < n - 1) print row + 1, row + 1 + step, (n + 1) * (n + 1 - wind)
      }
    }
  }' >"${pencil[0]}"
}

# public FOLDER/NAME: a pencil of RAKES_DATA_DIR. The variants of a flow, NAME_*, share its B.
public() {
  local stem=$data/$1 name=${1##*/} file
  pencil=()
  for file in "$stem"{,a,_a,_A}.mtx.gz "$stem"{b,_b}.mtx.gz "${stem%/*}/${name%%_*}_B.mtx.gz"; do
    if [[ -f $file ]]; then pencil+=("$file"); fi
  done
}

# Prints FOLDER/NAME for each pencil of the collection.
collection() {
  local file
  for file in "$data"/collection/*.eig; do echo "collection/$(basename "$file" .eig)"; done
}

# without_penalty_rows NAME: an export without the rows and columns that have 1e30 on A's diagonal.
without_penalty_rows() {
  local a=$data/exports/$1_A.mtx.gz matrix
  pencil=("$work/$1"_{A,B}.mtx)
  [[ -f ${pencil[1]} ]] && return
  for matrix in A B; do
    awk '
      FNR == 1 { ++file; is_sized = 0; banner = $0 }
      /^%/ { next }
      !is_sized++ { if (file == 2) for (i = 1; i <= $1; ++i) if (!(i in held)) new[i] = ++n; next }
      file == 1 { if ($1 == $2 && $3 * $3 > 1e40) held[$1]; next }
      ($1 in new) && ($2 in new) { $1 = new[$1]; $2 = new[$2]; kept[++count] = $0 }
      END { print banner; print n, n, count; for (k = 1; k <= count; ++k) print kept[k] }
    ' <(gzip -dc "$a") <(gzip -dc "$data/exports/$1_$matrix.mtx.gz") >"$work/$1_$matrix.mtx"
  done
}
