# shellcheck shell=bash
# The cases of run.sh on the obstacle flow, at the level in the first argument. The peers' settings
# suit each question in hindsight.
# shellcheck disable=SC2154  # run.sh sets the orderings and the pencil

obstacle "$1"
exactly="tol=1e-14 $fill"
right_half="reference slepc_complex shifts=0,2.5i each=7 basis=50 $exactly"

compare "level $1, stability" "${pencil[@]}" nev=2 <<END
$right_half
rakes rakes stability=1
rakes-one-LU rakes stability=1 cache_mb=1
slepc-0 slepc_real shifts=0 each=30 basis=130 $fill
other-slepc-0 other_slepc_real shifts=0 each=30 basis=130 $fill
slepc-2i slepc_complex shifts=2i each=1 basis=16 $pord
other-slepc-2i other_slepc_complex shifts=2i each=1 basis=16 $pord
END
compare "level $1, rightmost" "${pencil[@]}" <<END
$right_half
rakes rakes certify=1 radius=20
slepc slepc_complex shifts=0,2.5i,6i,11i,18i basis=64 $pord
other-slepc other_slepc_complex shifts=0,2.5i,6i,11i,18i basis=64 $pord
END
compare "level $1, real target" "${pencil[@]}" target=0 <<END
reference slepc_real basis=80 $exactly
rakes rakes
slepc slepc_real basis=56 $fill
slepc-pord slepc_real basis=56 $pord
other-slepc other_slepc_real basis=56 $fill
arpack arpack basis=56
anasazi anasazi basis=80
END
compare "level $1, complex target" "${pencil[@]}" target=2i <<END
reference slepc_complex basis=90 $exactly
rakes rakes
slepc slepc_complex basis=68 $pord
other-slepc other_slepc_complex basis=68 $pord
arpack arpack basis=68
END
