#include "checkpoint/checkpoint_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <rakes/error.hpp>
#include <system_error>

#include "checkpoint/shared_file.hpp"

namespace rakes::checkpoint {
namespace {

using FileStatus = struct stat;

// Not ".lock", which a job script may use for a lock of its own around the run.
constexpr const char* suffix = ".in-use";
constexpr int open_flags = O_RDWR | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
constexpr mode_t for_everyone = 0666;

bool has_name(int descriptor, const std::string& name) {
  FileStatus opened{};
  FileStatus named{};
  return ::fstat(descriptor, &opened) == 0 && ::lstat(name.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

bool is_empty_file(int descriptor) {
  FileStatus status{};
  return ::fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && status.st_size == 0;
}

}  // namespace

int lock_exclusively(int descriptor) {
#ifdef F_OFD_SETLK
  // Some cluster file systems keep the locks of flock() within one node.
  struct flock whole {};
  whole.l_type = F_WRLCK;
  whole.l_whence = SEEK_SET;
  if (::fcntl(descriptor, F_OFD_SETLK, &whole) == 0) return 0;
  if (errno != EINVAL) return errno;
#endif
  return ::flock(descriptor, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
}

CheckpointLock::CheckpointLock(const space::Comm& comm, const std::string& path, int (*lock)(int))
    : comm_(comm), is_wanted_(!path.empty()) {
  if (!is_wanted_) return;
  comm_.together([&] {
    if (comm_.rank() != 0) return;
    try {
      name_ = destination_of(path) + suffix;
    } catch (const std::system_error&) {
      return;  // check_checkpoint_path() names the cause
    }
    if (acquire(lock)) return;
    throw InputError(
        fmt::format("the checkpoint {} is in use by another run; wait for that to end, or give "
                    "this one a checkpoint file of its own",
                    path));
  });
}

bool CheckpointLock::acquire(int (*lock)(int)) {
  // A holder removes the file before it lets go, which may happen between any two calls here.
  constexpr int most_attempts = 100;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    int descriptor = ::open(name_.c_str(), open_flags | O_CREAT | O_EXCL, for_everyone);
    const bool is_new = descriptor >= 0;
    if (is_new) {
      ::fchmod(descriptor, for_everyone);  // so that a colleague can take over from a killed job
    } else {
      if (errno != EEXIST) return true;
      descriptor = ::open(name_.c_str(), open_flags);
      if (descriptor < 0 && errno == ENOENT) continue;
      if (descriptor < 0) return true;
    }
    const int failure = lock(descriptor);
    if (failure == 0 && has_name(descriptor, name_)) {
      descriptor_ = descriptor;
      return true;
    }
    ::close(descriptor);
    if (failure == 0 || failure == EINTR) continue;
    if (failure == EWOULDBLOCK || failure == EACCES) return false;
    if (is_new) ::unlink(name_.c_str());
    return true;
  }
  return true;
}

CheckpointLock::~CheckpointLock() {
  if (descriptor_ >= 0) {
    if (has_name(descriptor_, name_) && is_empty_file(descriptor_)) ::unlink(name_.c_str());
    ::close(descriptor_);
  }
  // Any rank may lead the next run. An exception, though, may be this rank's alone.
  if (is_wanted_ && std::uncaught_exceptions() == earlier_exceptions_) {
    static_cast<void>(MPI_Barrier(comm_.raw()));
  }
}

}  // namespace rakes::checkpoint
