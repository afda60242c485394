#include "io/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <optional>
#include <rakes/error.hpp>
#include <utility>

#include "io/byte_source.hpp"

namespace rakes::io {
namespace {

namespace fs = std::filesystem;
using FileStatus = struct stat;

constexpr mode_t new_file_mode = 0666;  // less the user's umask
constexpr mode_t permission_bits = 0777;

[[noreturn]] void fail(const std::string& path, int code) {
  throw Error(fmt::format("{}: cannot write: {}", path == "-" ? "standard output" : path,
                          std::strerror(code)));
}

std::optional<FileStatus> status_of(const std::string& path) {
  FileStatus status{};
  const int code = path == "-" ? ::fstat(STDOUT_FILENO, &status) : ::stat(path.c_str(), &status);
  return code == 0 ? std::optional(status) : std::nullopt;
}

bool same_inode(const FileStatus& first, const FileStatus& second) {
  return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool is_open_as(const std::string& path, int descriptor) {
  const auto status = status_of(path);
  FileStatus stream{};
  return status && ::fstat(descriptor, &stream) == 0 && same_inode(*status, stream);
}

std::optional<int> standard_stream(const std::string& path) {
  if (is_standard_output(path)) return STDOUT_FILENO;
  if (is_open_as(path, STDERR_FILENO)) return STDERR_FILENO;
  return std::nullopt;
}

/// Whether the path names a device, a pipe, or a descriptor that the shell has opened.
bool is_irreplaceable(const std::string& path) {
  const auto status = status_of(path);
  if (!status || S_ISDIR(status->st_mode)) return false;
  return !S_ISREG(status->st_mode) || path.rfind("/dev/fd/", 0) == 0;
}

/// The name at the end of a chain of symbolic links, which need not exist yet.
fs::path follow_links(const std::string& path) {
  constexpr int max_links = 40;  // the limit of Linux
  fs::path place = path;
  for (int link = 0; link < max_links; ++link) {
    std::error_code not_a_link;
    const fs::path target = fs::read_symlink(place, not_a_link);
    if (not_a_link) return place;
    place = place.parent_path() / target;
  }
  fail(path, ELOOP);
}

}  // namespace

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  if (const auto stream = standard_stream(path_)) {
    descriptor_ = ::fcntl(*stream, F_DUPFD_CLOEXEC, 0);
  } else if (is_irreplaceable(path_)) {
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  } else {
    open_temporary();
  }
  if (descriptor_ < 0) fail(path_, errno);
}

void AtomicFile::open_temporary() {
  const fs::path destination = follow_links(path_);
  destination_ = destination.string();
  if (destination_.empty()) fail(path_, ENOENT);
  // Renaming would replace even a file that its owner has made read-only.
  if (::access(destination_.c_str(), W_OK) != 0 && errno != ENOENT) fail(path_, errno);
  const auto old_status = status_of(destination_);
  if (old_status && S_ISDIR(old_status->st_mode)) fail(path_, EISDIR);

  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    temporary_ = destination.parent_path() / fmt::format(".rakes-{}-{}.tmp", ::getpid(), attempt);
    descriptor_ =
        ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, new_file_mode);
    if (descriptor_ < 0 && errno != EEXIST) fail(path_, errno);
  }
  // Some file systems have no permissions to keep, so this may fail.
  if (old_status) ::fchmod(descriptor_, old_status->st_mode & permission_bits);
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) fail(path_, errno);
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
}

void AtomicFile::commit() {
  const bool replaces = !temporary_.empty();
  // EINVAL says that the file system cannot flush, not that data was lost.
  if (replaces && ::fsync(descriptor_) != 0 && errno != EINVAL) fail(path_, errno);
  if (::close(std::exchange(descriptor_, -1)) != 0) fail(path_, errno);
  if (replaces && ::rename(temporary_.c_str(), destination_.c_str()) != 0) fail(path_, errno);
  temporary_.clear();
}

void write_file(const std::string& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

void check_writable(const std::string& path) {
  if (standard_stream(path)) return;
  try {
    if (!is_irreplaceable(path)) {
      const AtomicFile trial(path);
    } else if (::access(path.c_str(), W_OK) != 0) {
      // Not opened, since closing a named pipe would end its reader.
      fail(path, errno);
    }
  } catch (const Error& error) {
    throw InputError(error.what());
  }
}

bool is_standard_output(const std::string& path) {
  return path == "-" || is_open_as(path, STDOUT_FILENO);
}

bool same_file(const std::string& first, const std::string& second) {
  if (first == "/dev/null" || second == "/dev/null") return false;
  const auto first_status = status_of(first);
  const auto second_status = status_of(VariablePath(second).file);
  if (first_status || second_status) {
    return first_status && second_status && same_inode(*first_status, *second_status);
  }
  const auto full_name = [](const std::string& path) {
    std::error_code unresolved;
    const auto name =
        fs::weakly_canonical(fs::absolute(follow_links(path), unresolved), unresolved);
    return unresolved ? fs::path(path) : name;
  };
  return full_name(first) == full_name(second);
}

}  // namespace rakes::io
