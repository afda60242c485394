#include "space/runtime.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <set>
#include <string>
#include <string_view>

#include "space/comm.hpp"
#include "space/tpetra.hpp"

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

namespace rakes::space {
namespace {

std::set<std::string> variable_names() {
  std::set<std::string> names;
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    names.emplace(text.substr(0, text.find('=')));
  }
  return names;
}

bool was_launched() {
  const auto names = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_STEP_ID"};
  return std::any_of(names.begin(), names.end(),
                     [](const char* name) { return std::getenv(name) != nullptr; });
}

}  // namespace

void start_mpi(int thread_level) {
  int provided = 0;
  if (was_launched()) return check_mpi(MPI_Init_thread(nullptr, nullptr, thread_level, &provided));
  const std::set<std::string> before = variable_names();
  // The daemon takes time and memory, and a signal to the process group kills it as it starts.
  ::setenv("OMPI_MCA_ess_singleton_isolated", "1", /*replace=*/0);
  // All such processes would share one folder, and remove it under each other.
  ::setenv("OMPI_MCA_orte_create_session_dirs", "0", /*replace=*/0);
  ::setenv("OMPI_MCA_pml", "ob1", /*replace=*/0);
  ::setenv("OMPI_MCA_btl", "self", /*replace=*/0);
  check_mpi(MPI_Init_thread(nullptr, nullptr, thread_level, &provided));
  // With these settings, or those that MPI has added, a script could not run mpirun any more.
  for (const std::string& name : variable_names()) {
    if (before.count(name) == 0) ::unsetenv(name.c_str());
  }
}

// Left alone, Kokkos' OpenMP back end takes every core on every rank, and prints advice on binding.
bool start_kokkos() {
  if (kokkos_is_running()) return false;
#ifdef KOKKOS_ENABLE_OPENMP
  const int callers_threads = omp_get_max_threads();
#endif
  Kokkos::initialize(quiet_kokkos_settings(/*threads=*/1));
#ifdef KOKKOS_ENABLE_OPENMP
  omp_set_num_threads(callers_threads);
#endif
  return true;
}

bool kokkos_is_running() noexcept { return Kokkos::is_initialized(); }

void stop_kokkos() {
  if (kokkos_is_running()) Kokkos::finalize();
}

Runtime::Runtime() {
  // The threads of the frontal LU, of MUMPS and of the BLAS make no MPI calls.
  start_mpi(MPI_THREAD_FUNNELED);
  start_kokkos();
}

Runtime::~Runtime() {
  stop_kokkos();
  static_cast<void>(MPI_Finalize());
}

}  // namespace rakes::space
