// Starts MPI and Kokkos for the front ends that own a process. The C++ library never does.
#pragma once

namespace rakes::space {

/// Starts MPI with this level of support for threads. A process that no launcher started gets no
/// daemon, no shared folder and no network, and its environment is left as it was.
void start_mpi(int thread_level);

/// Starts Kokkos with one thread and no warnings, unless it runs already. True if it was started.
bool start_kokkos();
bool kokkos_is_running() noexcept;
/// Does nothing unless Kokkos runs.
void stop_kokkos();

/// Starts MPI and Kokkos, and ends them. Neither sees the program's arguments.
class Runtime {
 public:
  Runtime();
  /// As the examples call it, which users have copied.
  Runtime(int /*argc*/, char** /*argv*/) : Runtime() {}
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
};

}  // namespace rakes::space
