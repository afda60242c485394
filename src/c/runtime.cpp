#include "c/runtime.hpp"

#include <mutex>

#include "c/guard.hpp"
#include "space/comm.hpp"
#include "space/runtime.hpp"

namespace rakes::c {
namespace {

bool mpi_is_running() {
  int has_started = 0;
  int has_ended = 0;
  return MPI_Initialized(&has_started) == MPI_SUCCESS && MPI_Finalized(&has_ended) == MPI_SUCCESS &&
         has_started != 0 && has_ended == 0;
}

int end_kokkos(MPI_Comm, int, void*, void*) {
  return guarded(space::stop_kokkos) == RAKES_OK ? MPI_SUCCESS : MPI_ERR_OTHER;
}

// MPI_Finalize deletes the attributes of MPI_COMM_SELF before it does anything else.
void start_kokkos() {
  if (!space::start_kokkos()) return;
  int key = MPI_KEYVAL_INVALID;
  space::check_mpi(MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, end_kokkos, &key, nullptr));
  space::check_mpi(MPI_Comm_set_attr(MPI_COMM_SELF, key, nullptr));
  space::check_mpi(MPI_Comm_free_keyval(&key));
}

}  // namespace

void require_runtime() {
  if (!mpi_is_running()) {
    throw StateError("MPI is not running: call rakes between MPI_Init and MPI_Finalize");
  }
  static std::once_flag once;
  std::call_once(once, start_kokkos);
  if (!space::kokkos_is_running()) throw StateError("Kokkos has been finalised");
}

bool has_runtime() noexcept { return mpi_is_running() && space::kokkos_is_running(); }

}  // namespace rakes::c

const char* rakes_version() { return RAKES_VERSION; }
