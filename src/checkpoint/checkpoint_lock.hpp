// Keeps a second run away from a checkpoint that one is using.
#pragma once

#include <exception>
#include <string>

#include "space/comm.hpp"

namespace rakes::checkpoint {

/// Locks an open file without waiting, against every other opening of it, in this process too.
/// Returns 0, or the error number.
int lock_exclusively(int descriptor);

/// Rank 0 locks the empty file PATH.in-use; the checkpoint itself is replaced at each save. The
/// system drops the lock of a killed process, and the next holder removes its file. Where the file
/// cannot be made or locked, nothing is held. Making and destroying one are collective.
class CheckpointLock {
 public:
  /// Throws InputError if another run holds the lock. An empty path needs none.
  CheckpointLock(const space::Comm& comm, const std::string& path,
                 int (*lock)(int descriptor) = lock_exclusively);
  ~CheckpointLock();
  CheckpointLock(const CheckpointLock&) = delete;
  CheckpointLock& operator=(const CheckpointLock&) = delete;

 private:
  /// False if another run holds the lock.
  bool acquire(int (*lock)(int));

  space::Comm comm_;
  bool is_wanted_;
  int earlier_exceptions_ = std::uncaught_exceptions();
  std::string name_;
  int descriptor_ = -1;
};

}  // namespace rakes::checkpoint
