#include "python/runtime.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <rakes/error.hpp>

#include "space/runtime.hpp"

namespace rakes::python {
namespace {

/// The process that started each. A child of fork() must leave them to its parent.
pid_t owner_of_mpi = 0;
pid_t owner_of_kokkos = 0;
std::atomic<int> open_sessions = 0;

/// The loaded library that holds this address.
void* library_of(void* address, int flags) {
  Dl_info info{};
  if (::dladdr(address, &info) == 0) return nullptr;
  return ::dlopen(info.dli_fname, RTLD_LAZY | RTLD_NOLOAD | flags);
}

/// Null for another BLAS than OpenBLAS. NumPy may bring its own, so only our libraries are asked.
template <class Function>
Function* openblas(const char* name) {
  static void* const module = library_of(&owner_of_mpi, RTLD_LOCAL);
  return module == nullptr ? nullptr : reinterpret_cast<Function*>(::dlsym(module, name));
}

/// Returns the number that was set before.
int exchange_blas_threads(int threads) {
  static auto* const get = openblas<int()>("openblas_get_num_threads");
  static auto* const set = openblas<void(int)>("openblas_set_num_threads");
  if (get == nullptr || set == nullptr) return threads;
  const int before = get();
  if (before != threads) set(threads);
  return before;
}

void start_mpi() {
  // Python loads a module's libraries privately, but Open MPI's plugins may need its symbols.
  library_of(reinterpret_cast<void*>(&MPI_Init_thread), RTLD_GLOBAL);
  space::start_mpi(MPI_THREAD_MULTIPLE);
  owner_of_mpi = ::getpid();
}

void check_thread() {
  int level = 0;
  int is_main = 0;
  space::check_mpi(MPI_Query_thread(&level));
  space::check_mpi(MPI_Is_thread_main(&is_main));
  if (level < MPI_THREAD_SERIALIZED && is_main == 0) {
    throw Error("MPI was started without support for threads, and by another thread than this");
  }
}

space::Comm started(std::optional<int> handle) {
  int has_started = 0;
  int has_ended = 0;
  space::check_mpi(MPI_Initialized(&has_started));
  space::check_mpi(MPI_Finalized(&has_ended));
  if (has_ended != 0) throw Error("MPI has been finalised, and cannot be started again");
  if (has_started == 0) start_mpi();
  check_thread();
  if (space::start_kokkos()) owner_of_kokkos = ::getpid();
  return space::Comm(handle ? MPI_Comm_f2c(*handle) : MPI_COMM_SELF);
}

}  // namespace

// The library's products are small, and it has threads of its own.
Session::Session(std::optional<int> handle)
    : comm_(started(handle), 0), blas_threads_(exchange_blas_threads(1)) {
  // mpi4py asks for error codes, which MUMPS does not look at.
  space::check_mpi(MPI_Comm_set_errhandler(comm().raw(), MPI_ERRORS_ARE_FATAL));
  ++open_sessions;
}

Session::~Session() {
  --open_sessions;
  exchange_blas_threads(blas_threads_);
}

void finish() {
  if (open_sessions > 0) return;  // a daemon thread is still at work
  if (owner_of_kokkos == ::getpid()) space::stop_kokkos();
  int has_ended = 0;
  space::check_mpi(MPI_Finalized(&has_ended));
  if (owner_of_mpi == ::getpid() && has_ended == 0) space::check_mpi(MPI_Finalize());
}

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING + 1> text{};
  int length = 0;
  space::check_mpi(MPI_Get_library_version(text.data(), &length));
  return text.data();
}

}  // namespace rakes::python
