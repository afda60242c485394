#include "checkpoint/shared_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <random>
#include <system_error>

namespace rakes::checkpoint {
namespace {

namespace fs = std::filesystem;

constexpr const char* partial = ".partial-";
constexpr std::size_t suffix_digits = 8;
constexpr int most_links = 40;  // the limit of Linux

[[noreturn]] void fail(int code = errno) { throw std::system_error(code, std::generic_category()); }

template <class Byte, class Transfer>
void transfer_all(Transfer transfer, int descriptor, Byte* bytes, std::size_t count,
                  std::uint64_t offset) {
  for (std::size_t done = 0; done < count;) {
    const ssize_t moved =
        transfer(descriptor, bytes + done, count - done, static_cast<off_t>(offset + done));
    if (moved == 0) fail(EIO);
    if (moved < 0 && errno != EINTR) fail();
    if (moved > 0) done += static_cast<std::size_t>(moved);
  }
}

}  // namespace

std::string destination_of(const std::string& name) {
  fs::path path = name;
  for (int links = 0; fs::is_symlink(path); ++links) {
    if (links == most_links) fail(ELOOP);
    path = path.parent_path() / fs::read_symlink(path);
  }
  if (fs::is_directory(path)) fail(EISDIR);
  // A device or a pipe must not be replaced.
  if (fs::exists(path) && !fs::is_regular_file(path)) fail(ESPIPE);
  return fs::absolute(path);
}

// Without O_NONBLOCK, opening a pipe would wait for its other end.
SharedFile::SharedFile(const std::string& path, Access access)
    : descriptor_(::open(path.c_str(),
                         (access == Access::read ? O_RDONLY : O_WRONLY) | O_CLOEXEC | O_NONBLOCK)) {
  if (descriptor_ < 0) fail();
}

SharedFile::~SharedFile() { ::close(descriptor_); }

std::uint64_t SharedFile::length() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail();
  return static_cast<std::uint64_t>(status.st_size);
}

void SharedFile::read(void* bytes, std::size_t count, std::uint64_t offset) const {
  transfer_all(::pread, descriptor_, static_cast<char*>(bytes), count, offset);
}

void SharedFile::write(const void* bytes, std::size_t count, std::uint64_t offset) const {
  transfer_all(::pwrite, descriptor_, static_cast<const char*>(bytes), count, offset);
}

void SharedFile::flush() const {
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail();
}

// The name is new each time, so that a process of a dying job cannot commit our unfinished file.
Replacement::Replacement(const std::string& path)
    : destination_(destination_of(path)),
      path_(fmt::format("{}{}{:0{}x}", destination_, partial, std::random_device()(),
                        suffix_digits)) {
  const int descriptor = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) fail();
  ::close(descriptor);
}

Replacement::~Replacement() {
  if (!path_.empty()) ::unlink(path_.c_str());
}

void Replacement::remove_abandoned() const {
  const std::string stem = destination_ + partial;
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(fs::path(path_).parent_path(), ignored)) {
    const std::string other = entry.path();
    if (other != path_ && other.size() == path_.size() && other.rfind(stem, 0) == 0 &&
        other.find_first_not_of("0123456789abcdef", stem.size()) == std::string::npos) {
      fs::remove(other, ignored);
    }
  }
}

void Replacement::commit() {
  fs::rename(path_, destination_);
  path_.clear();
}

}  // namespace rakes::checkpoint
