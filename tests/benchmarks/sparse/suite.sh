# shellcheck shell=bash
# The cases of run.sh, which sources this file. The peers' settings suit each question in hindsight.
# shellcheck disable=SC2154  # run.sh sets work and bin

# MUMPS' orderings: minimum fill for one real factorisation of a 2-D flow, and otherwise PORD.
fill='-st_mat_mumps_icntl_7 2'
pord='-st_mat_mumps_icntl_7 4'
exactly="tol=1e-14 $fill"

obstacle() {
  local name="obstacle $1" stem=$work/obstacle$1
  local pencil=("${stem}_A.mtx" "${stem}_B.mtx")
  local right_half="reference slepc_complex shifts=0,2.5i each=7 basis=50 $exactly"
  local question
  for question in stability certified rightmost {real,complex}\ target region; do
    if is_chosen "$name, $question" && [[ ! -f ${pencil[1]} ]]; then
      "$bin/rakes" generate obstacle --refine "$1" --out "$stem" >&2
    fi
  done

  compare "$name, stability" "${pencil[@]}" nev=2 <<END
$right_half
rakes rakes stability=1
rakes-one-LU rakes stability=1 cache_mb=1
slepc-0 slepc_real shifts=0 each=30 basis=130 $fill
slepc-2i slepc_complex shifts=2i each=1 basis=16 $pord
END
  compare "$name, certified" "${pencil[@]}" <<END
$right_half
rakes rakes certify=1 radius=20
rakes-one-LU rakes certify=1 radius=20 cache_mb=1
slepc-sweep slepc_complex shifts=0,2.5i,6i,11i,18i basis=64 $pord
END
  compare "$name, rightmost" "${pencil[@]}" <<END
$right_half
rakes rakes
rakes-radius-20 rakes radius=20
slepc slepc_real shifts=0 each=30 basis=130 $fill
slepc-pord slepc_real shifts=0 each=30 basis=130 $pord
END
  compare "$name, real target" "${pencil[@]}" target=0 <<END
reference slepc_real basis=80 $exactly
rakes rakes
rakes-tol-1e-8 rakes tol=1e-8
slepc slepc_real basis=56 $fill
slepc-pord slepc_real basis=56 $pord
arpack arpack basis=56
anasazi anasazi basis=80
END
  compare "$name, complex target" "${pencil[@]}" target=2i <<END
reference slepc_complex basis=90 $exactly
rakes rakes
slepc slepc_complex basis=68 $pord
arpack arpack basis=68
END
  compare "$name, region" "${pencil[@]}" region=-1.2,0.5,-3,3 <<END
$right_half
rakes rakes certify=1
slepc-contour slepc_complex -eps_ciss_realmats -eps_ciss_integration_points 32
END
}

# nearest NAME A B: the 8 values nearest to a real target, by each peer at two sizes of its basis.
nearest() {
  compare "$1" "$2" "$3" target=0.01 <<END
reference slepc_complex basis=60 tol=1e-14
rakes rakes
slepc slepc_real ${4:-$fill}
slepc-40 slepc_real basis=40 ${4:-$fill}
slepc-complex slepc_complex ${4:-$fill}
arpack arpack
arpack-40 arpack basis=40
anasazi anasazi basis=40
END
}

public_matrices() {
  local data=$1 reference stem a
  nearest 'cavity 9539' "$data/flow/cavity9539_nu3900_A.mtx.gz" "$data/flow/cavity9539_B.mtx.gz"
  for reference in "$data"/collection/*.eig; do
    stem=${reference%.eig}
    for a in "$stem.mtx.gz" "${stem}a.mtx.gz" "${stem}_a.mtx.gz"; do
      if [[ $a == "$stem.mtx.gz" && -f $a ]]; then
        nearest "collection, ${stem##*/}" "$a" -
      elif [[ -f $a ]]; then
        nearest "collection, ${stem##*/}" "$a" "${a%a.mtx.gz}b.mtx.gz"
      fi
    done
  done
}

for level in 1 2 3; do obstacle "$level"; done
if is_chosen cube; then write_cube >"$work/cube.mtx"; fi
nearest cube "$work/cube.mtx" - "$pord"
if [[ -n ${RAKES_DATA_DIR:-} ]]; then public_matrices "$RAKES_DATA_DIR"; fi
