#include "cli/process.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <initializer_list>
#include <iostream>
#include <rakes/error.hpp>
#include <string>
#include <vector>

#include "cli/memory_guard.hpp"
#include "cli/startup.hpp"
#include "space/memory.hpp"

extern "C" void dgemm_(const char* transpose_a, const char* transpose_b, const int* m, const int* n,
                       const int* k, const double* alpha, const double* a, const int* lda,
                       const double* b, const int* ldb, const double* beta, double* c,
                       const int* ldc, std::size_t length_a, std::size_t length_b);

namespace rakes::cli {
namespace {

/// Collective. The cores that the ranks of this node may run on, shared evenly among them.
int cores_per_rank(const space::Comm& comm) {
  const auto node = space::OwnedComm::node_of(comm);
  auto cores = static_cast<int>(::sysconf(_SC_NPROCESSORS_ONLN));
#ifdef __linux__
  cpu_set_t allowed{};
  ::sched_getaffinity(0, sizeof allowed, &allowed);
  space::check_mpi(
      MPI_Allreduce(MPI_IN_PLACE, &allowed, sizeof allowed, MPI_BYTE, MPI_BOR, node.comm().raw()));
  if (CPU_COUNT(&allowed) > 0) cores = CPU_COUNT(&allowed);
#endif
  return std::max(cores / node.comm().size(), 1);
}

// What OpenBLAS maps for each thread on x86-64, which is the most, and a thread's stack.
constexpr std::size_t blas_buffer_bytes = std::size_t{130} << 20;
constexpr std::size_t blas_thread_bytes = blas_buffer_bytes + (std::size_t{8} << 20);

/// Which BLAS is in use is known only at run time. Null for another than OpenBLAS.
auto* openblas_thread_setter() {
  return reinterpret_cast<void (*)(int)>(::dlsym(RTLD_DEFAULT, "openblas_set_num_threads"));
}

}  // namespace

void make_write_failures_visible() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // The number of a closed stream would go to the next file that is opened, and our output with
  // it. open() takes the lowest free number, and writing to what is open for reading fails.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0) ::open("/dev/null", O_RDONLY);
  }
}

void buffer_errors_by_line() {
  static std::array<char, BUFSIZ> buffer;  // so that a lack of memory can be reported too
  std::setvbuf(stderr, buffer.data(), _IOLBF, buffer.size());
  std::cerr.unsetf(std::ios::unitbuf);
}

void limit_blas_threads(const space::Comm& comm) {
  int threads = std::min(std::atoi(blas_threads_asked_for()), cores_per_rank(comm));
  // Threads may take half of what a limit leaves.
  while (threads > 1 && space::process_limit() &&
         !has_room_for(2 * blas_thread_bytes * static_cast<std::size_t>(threads))) {
    --threads;
  }
  if (auto* const set_threads = openblas_thread_setter()) set_threads(threads);
}

int usual_threads(const space::Comm& comm) {
  const int cores = cores_per_rank(comm);
  const char* text = std::getenv("OMP_NUM_THREADS");
  const int asked = text == nullptr ? 0 : std::atoi(text);
  if (space::process_limit()) return 1;
  return asked > 0 ? asked : cores;
}

void claim_blas_buffers(const space::Comm& comm) {
  comm.together([] {
    if (openblas_thread_setter() == nullptr) return;
    // Too large for the kernels that do without a buffer, or without threads.
    const int n = 128;
    const double one = 1;
    std::vector<double> factor(std::size_t{n} * n);
    std::vector<double> product = factor;
    if (!has_room_for(blas_buffer_bytes)) {
      throw Error(std::string(out_of_memory_text()) + "; there is no room for OpenBLAS' buffer");
    }
    dgemm_("N", "N", &n, &n, &n, &one, factor.data(), &n, factor.data(), &n, &one, product.data(),
           &n, 1, 1);
  });
}

}  // namespace rakes::cli
