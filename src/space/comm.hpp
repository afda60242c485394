// The collective operations that rakes needs, on a communicator that the caller owns.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace rakes::space {

/// Takes what an MPI call returned, which can be a failure where the caller has asked for
/// MPI_ERRORS_RETURN. The other ranks may not know of it, so it throws std::runtime_error, not
/// Error.
void check_mpi(int code);

/// Every member but rank(), size() and raw() is collective.
class Comm {
 public:
  explicit Comm(MPI_Comm comm);

  int rank() const { return rank_; }
  int size() const { return size_; }
  MPI_Comm raw() const { return comm_; }

  /// Sums in place, in one reduction.
  void sum(double* values, std::size_t count) const;
  double sum(double value) const;
  std::int64_t sum(std::int64_t value) const;
  double max(double value) const;
  double min(double value) const { return -max(-value); }
  bool any(bool value) const { return max(value ? 1.0 : 0.0) > 0; }
  /// The sum over the ranks before this one.
  std::int64_t sum_before(std::int64_t value) const;
  /// The value of every rank, in their order.
  std::vector<std::int64_t> all_gather(std::int64_t value) const;

  template <class T>
  void broadcast(T* values, std::size_t count, int root = 0) const {
    broadcast_bytes(values, count * sizeof(T), root);
  }

  /// Runs work that may fail on some ranks only, and that makes no collective call itself. If it
  /// throws anywhere, every rank throws what the lowest such rank did: an InputError stays one,
  /// anything else becomes an Error.
  void together(const std::function<void()>& work) const;
  /// The same for work that is collective within groups of these ranks. An Error is known to its
  /// whole group, and is passed on to the others. Any other exception leaves this rank alone,
  /// since its group may be waiting for it.
  void together_in_groups(const std::function<void()>& work) const;

 private:
  void broadcast_bytes(void* bytes, std::size_t count, int root) const;

  MPI_Comm comm_;
  int rank_ = 0;
  int size_ = 1;
};

/// A communicator of our own, freed with this object. Making and destroying one are collective.
class OwnedComm {
 public:
  /// The ranks of `whole` that give the same colour, in their order.
  OwnedComm(const Comm& whole, int colour);
  /// The ranks of `whole` that share memory with this one.
  static OwnedComm node_of(const Comm& whole);
  ~OwnedComm();
  OwnedComm(const OwnedComm&) = delete;
  OwnedComm& operator=(const OwnedComm&) = delete;

  Comm comm() const { return Comm(comm_); }

 private:
  explicit OwnedComm(MPI_Comm comm) : comm_(comm) {}

  MPI_Comm comm_ = MPI_COMM_NULL;
};

}  // namespace rakes::space
