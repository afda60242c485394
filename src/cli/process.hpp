// Settings of the whole process, which a program may make and a library may not.
#pragma once

#include "space/comm.hpp"

namespace rakes::cli {

/// Makes every failed write an error that can be reported. Call it before any file is opened.
void make_write_failures_visible();

/// Makes standard error pass on whole lines. The mpirun of Open MPI 5 may put the start of an
/// unfinished one into standard output. Call it before anything is written.
void buffer_errors_by_line();

/// Collective. One OpenBLAS thread a rank, unless the environment asks for more. The ranks of a
/// node never get more threads in all than it has cores for them, or than a limit on memory has
/// room for.
void limit_blas_threads(const space::Comm& comm);

/// Collective. OMP_NUM_THREADS, or else this rank's share of the cores. Under a limit on memory it
/// is one, since OpenBLAS takes a buffer for each caller, and waits for ever if there is no room.
int usual_threads(const space::Comm& comm);

/// Collective. Makes OpenBLAS take its buffers now, or throws Error. It keeps them; asking later,
/// with no memory left, it would try for ever.
void claim_blas_buffers(const space::Comm& comm);

}  // namespace rakes::cli
