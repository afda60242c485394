// A file that several processes read or write at places of their own. No MPI.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace rakes::checkpoint {

/// The absolute name at the end of any symbolic links, which need not exist. Throws
/// std::system_error if something other than a regular file is there.
std::string destination_of(const std::string& name);

/// Failures throw std::system_error.
class SharedFile {
 public:
  enum class Access { read, write };

  /// The file must exist.
  SharedFile(const std::string& path, Access access);
  ~SharedFile();
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;

  std::uint64_t length() const;
  void read(void* bytes, std::size_t count, std::uint64_t offset) const;
  void write(const void* bytes, std::size_t count, std::uint64_t offset) const;
  /// Returns once what was written is on the disk, where a full one may show only now.
  void flush() const;

 private:
  int descriptor_;
};

/// An empty file beside `path`, to be filled and then put in its place. A symbolic link is followed
/// and kept. Failures throw std::system_error.
class Replacement {
 public:
  explicit Replacement(const std::string& path);
  /// Removes the file unless it was committed.
  ~Replacement();
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;

  const std::string& path() const { return path_; }
  /// Removes the replacements that killed processes have left for the same destination.
  void remove_abandoned() const;
  void commit();

 private:
  std::string destination_;
  std::string path_;
};

}  // namespace rakes::checkpoint
