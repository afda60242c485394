// Streams of bytes from a file or from memory. No MPI.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace rakes::io {

class ByteSource {
 public:
  /// Large enough that system calls cost nothing, small enough to stay in the second-level cache.
  static constexpr std::size_t block_bytes = std::size_t{1} << 15;

  ByteSource() = default;
  virtual ~ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;

  /// Reads at least one byte and at most `capacity`, or none at the end. Throws InputError with
  /// the cause alone: the caller knows the file and the line.
  virtual std::size_t read(char* buffer, std::size_t capacity) = 0;
  /// The length, if it is known beforehand.
  virtual std::optional<std::int64_t> size() const { return std::nullopt; }
  /// The same bytes from their start, or null if they can be read only once.
  virtual std::unique_ptr<ByteSource> reopen() const { return nullptr; }
  /// The path of a regular file with these bytes, if there is one.
  virtual std::optional<std::string> path() const { return std::nullopt; }
};

/// A path as users give it. FILE:NAME means a variable in FILE, unless a file has that whole name.
struct VariablePath {
  explicit VariablePath(const std::string& path);

  std::string file;
  std::string variable;  ///< empty if there is none
};

/// A file, a pipe or a device.
class FileSource final : public ByteSource {
 public:
  /// Throws InputError, naming the path, if it cannot be opened or is a directory.
  explicit FileSource(const std::string& path, std::int64_t offset = 0);
  ~FileSource() override;

  std::size_t read(char* buffer, std::size_t capacity) override;
  std::optional<std::int64_t> size() const override { return size_; }
  std::unique_ptr<ByteSource> reopen() const override;
  std::optional<std::string> path() const override {
    return size_ ? std::optional(path_) : std::nullopt;
  }

 private:
  std::string path_;
  int descriptor_;
  std::optional<std::int64_t> size_;
};

class MemorySource final : public ByteSource {
 public:
  explicit MemorySource(std::string bytes) : bytes_(std::move(bytes)) {}

  std::size_t read(char* buffer, std::size_t capacity) override;
  std::optional<std::int64_t> size() const override { return bytes_.size(); }
  std::unique_ptr<ByteSource> reopen() const override;

 private:
  std::string bytes_;
  std::size_t position_ = 0;
};

/// Lets a caller look at bytes before they are read, also from a pipe.
class Lookahead final : public ByteSource {
 public:
  explicit Lookahead(std::unique_ptr<ByteSource> input) : input_(std::move(input)) {}

  /// The next `count` bytes, or fewer at the end; valid until the next call.
  std::string_view peek(std::size_t count) {
    if (held_.size() - start_ < count) fill(count);
    return std::string_view(held_).substr(start_, count);
  }
  /// The same, but a fault is kept for the call that needs the bytes behind it.
  std::string_view glance(std::size_t count);
  bool has(std::string_view mark, std::size_t offset = 0);
  /// Drops bytes that peek() has shown.
  void skip(std::size_t count) { start_ += count; }
  /// Drops up to `count` bytes, and returns how many there were.
  std::int64_t discard(std::int64_t count);

  std::size_t read(char* buffer, std::size_t capacity) override;

 private:
  void fill(std::size_t count);

  std::unique_ptr<ByteSource> input_;
  std::string held_;
  std::size_t start_ = 0;
  std::exception_ptr fault_;
};

}  // namespace rakes::io
