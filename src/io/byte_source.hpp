// Streams of bytes from a file or from memory. No MPI.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace rakes::io {

class ByteSource {
 public:
  ByteSource() = default;
  virtual ~ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;

  /// Reads at least one byte and at most `capacity`, or none at the end. Throws InputError with
  /// the cause alone: the caller knows the file and the line.
  virtual std::size_t read(char* buffer, std::size_t capacity) = 0;
};

/// A file, a pipe or a device.
class FileSource final : public ByteSource {
 public:
  /// Throws InputError, naming the path, if it cannot be opened or is a directory.
  explicit FileSource(const std::string& path, std::int64_t offset = 0);
  ~FileSource() override;

  std::size_t read(char* buffer, std::size_t capacity) override;
  /// Empty unless this is a regular file.
  std::optional<std::int64_t> size() const { return size_; }

 private:
  int descriptor_;
  std::optional<std::int64_t> size_;
};

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string bytes) : bytes_(std::move(bytes)) {}

  std::size_t read(char* buffer, std::size_t capacity) override;

 private:
  std::string bytes_;
  std::size_t position_ = 0;
};

}  // namespace rakes::io
