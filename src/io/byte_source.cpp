#include "io/byte_source.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <rakes/error.hpp>

namespace rakes::io {

FileSource::FileSource(const std::string& path, std::int64_t offset)
    : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  const auto refuse = [&](int code) {
    if (descriptor_ >= 0) ::close(descriptor_);
    throw InputError(fmt::format("{}: cannot read: {}", path, std::strerror(code)));
  };
  struct stat status {};
  if (descriptor_ < 0 || ::fstat(descriptor_, &status) != 0) refuse(errno);
  if (S_ISDIR(status.st_mode)) refuse(EISDIR);
  if (S_ISREG(status.st_mode)) size_ = status.st_size;
  if (offset > 0 && ::lseek(descriptor_, offset, SEEK_SET) < 0) refuse(errno);
}

FileSource::~FileSource() { ::close(descriptor_); }

std::size_t FileSource::read(char* buffer, std::size_t capacity) {
  while (true) {
    const auto count = ::read(descriptor_, buffer, capacity);
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) throw InputError(fmt::format("cannot read: {}", std::strerror(errno)));
  }
}

std::size_t MemorySource::read(char* buffer, std::size_t capacity) {
  const std::size_t count = bytes_.copy(buffer, capacity, position_);
  position_ += count;
  return count;
}

}  // namespace rakes::io
