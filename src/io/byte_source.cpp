#include "io/byte_source.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <rakes/error.hpp>

namespace rakes::io {

VariablePath::VariablePath(const std::string& path) : file(path) {
  const std::size_t colon = path.rfind(':');
  if (colon == std::string::npos || ::access(path.c_str(), F_OK) == 0) return;
  const std::string stem = path.substr(0, colon);
  if (::access(stem.c_str(), F_OK) != 0) return;
  file = stem;
  variable = path.substr(colon + 1);
}

FileSource::FileSource(const std::string& path, std::int64_t offset)
    : path_(path), descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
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

std::unique_ptr<ByteSource> FileSource::reopen() const {
  return size_ ? std::make_unique<FileSource>(path_) : nullptr;
}

std::size_t MemorySource::read(char* buffer, std::size_t capacity) {
  const std::size_t count = bytes_.copy(buffer, capacity, position_);
  position_ += count;
  return count;
}

std::unique_ptr<ByteSource> MemorySource::reopen() const {
  return std::make_unique<MemorySource>(bytes_);
}

void Lookahead::fill(std::size_t count) {
  if (fault_) std::rethrow_exception(fault_);
  held_.erase(0, start_);
  start_ = 0;
  // Block by block, so that only bytes that exist take memory.
  std::array<char, block_bytes> block;
  while (held_.size() < count) {
    const std::size_t arrived = input_->read(block.data(), block.size());
    if (arrived == 0) break;
    held_.append(block.data(), arrived);
  }
}

std::string_view Lookahead::glance(std::size_t count) {
  try {
    return peek(count);
  } catch (const InputError&) {
    fault_ = std::current_exception();
    return std::string_view(held_).substr(start_, count);
  }
}

bool Lookahead::has(std::string_view mark, std::size_t offset) {
  const auto bytes = glance(offset + mark.size());
  return bytes.size() > offset && bytes.substr(offset) == mark;
}

std::int64_t Lookahead::discard(std::int64_t count) {
  std::int64_t done = 0;
  while (done < count) {
    const std::size_t step =
        peek(static_cast<std::size_t>(std::min<std::int64_t>(count - done, block_bytes))).size();
    if (step == 0) break;
    skip(step);
    done += static_cast<std::int64_t>(step);
  }
  return done;
}

std::size_t Lookahead::read(char* buffer, std::size_t capacity) {
  if (start_ < held_.size()) {
    const std::size_t count = held_.copy(buffer, capacity, start_);
    skip(count);
    return count;
  }
  if (fault_) std::rethrow_exception(fault_);
  return input_->read(buffer, capacity);
}

}  // namespace rakes::io
