// The members of a zip archive, through libzip. Failures are InputErrors with the cause alone.
// No MPI.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/byte_source.hpp"

struct zip;

namespace rakes::io {

class ZipArchive {
 public:
  explicit ZipArchive(const std::string& path);
  ~ZipArchive();
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;

  std::vector<std::string> names() const;
  bool has(const std::string& name) const;
  /// Its size is what the archive promises. The checksum is tested when the end is read. Several
  /// members may be open at once, but none may outlive the archive.
  std::unique_ptr<ByteSource> open(const std::string& name) const;

 private:
  zip* archive_ = nullptr;
};

}  // namespace rakes::io
