# shellcheck shell=bash
# The cases of run.sh on a 3-D stencil and the public matrices: the 8 values nearest to a real target.
# shellcheck disable=SC2154  # run.sh sets the orderings, the data and the pencil

# nearest CASE ORDERING: on `pencil`, by each peer at two sizes of its basis.
nearest() {
  compare "$1" "${pencil[0]}" "${pencil[1]:--}" target=0.01 <<END
reference slepc_complex basis=60 tol=1e-14
rakes rakes
slepc slepc_real $2
slepc-40 slepc_real basis=40 $2
slepc-complex slepc_complex $2
other-slepc other_slepc_real $2
other-slepc-complex other_slepc_complex $2
arpack arpack
arpack-40 arpack basis=40
anasazi anasazi basis=40
END
}

cube
nearest cube "$pord"
for name in ${data:+$(size "flow/cavity9539_nu3900 $(collection)" collection/bfw62)}; do
  public "$name"
  nearest "$name" "$fill"
done
