#!/usr/bin/env bash
# Starts a test under MPI: launch.sh MPIEXEC FLAG RANKS PROGRAM [ARGUMENT...]
set -eu

export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
# More ranks than cores, in the settings of Open MPI 4 and 5. Other MPIs ignore these.
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
export OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
# On one machine, the search for networks only delays the start or warns, and the second that mpirun
# waits before it kills a failed job only delays the end.
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=^tcp,openib,ofi,uct OMPI_MCA_odls_base_sigkill_timeout=0
if [ "$(id -u)" -eq 0 ]; then
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi
exec "$@"
