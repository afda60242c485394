// Files for libraries that take a path, and jump about in it. Failures are InputErrors with the
// cause alone. No MPI.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/byte_source.hpp"

namespace rakes::io {

/// A private file in the folder for temporary files, which goes with this object.
class TemporaryFile {
 public:
  TemporaryFile();
  ~TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;

  const std::string& path() const { return path_; }
  /// Not buffered.
  void write(std::string_view bytes);

 private:
  std::string path_;
  int descriptor_;
};

/// The file itself if it is stored as it is; otherwise a copy of at most `most_bytes`.
class SeekableFile {
 public:
  SeekableFile(Lookahead& bytes, const std::optional<std::string>& plain_path, double most_bytes);

  const std::string& path() const { return path_; }

 private:
  std::optional<TemporaryFile> copy_;
  std::string path_;
};

}  // namespace rakes::io
