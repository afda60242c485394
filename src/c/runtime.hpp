// MPI is the caller's to start. Kokkos is ours, unless the caller has started it.
#pragma once

namespace rakes::c {

/// Throws StateError unless MPI is running. Starts Kokkos if it has never run, and then ends it at
/// the beginning of MPI_Finalize.
void require_runtime();

/// Whether both are running, so that Tpetra's objects may be freed.
bool has_runtime() noexcept;

}  // namespace rakes::c
