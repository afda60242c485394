// MPI, Kokkos and the BLAS in a process that belongs to Python.
#pragma once

#include <optional>
#include <string>

#include "space/comm.hpp"

namespace rakes::python {

/// One call into the library. It starts MPI and Kokkos if nobody has, and must outlive the call's
/// Tpetra objects. Sessions may nest, but those of two threads must not overlap.
class Session {
 public:
  /// Collective over the communicator with this Fortran handle, or over this process alone.
  explicit Session(std::optional<int> handle);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// A copy, so that the caller's messages and ours never meet.
  space::Comm comm() const { return comm_.comm(); }

 private:
  space::OwnedComm comm_;
  int blas_threads_ = 0;  ///< to go back to
};

/// Ends what sessions have started. For the very end of the process.
void finish();

/// How the MPI that rakes is linked to describes itself.
std::string mpi_library();

}  // namespace rakes::python
