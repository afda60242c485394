// Output that appears whole or not at all. No MPI.
#pragma once

#include <string>
#include <string_view>

namespace rakes::io {

/// Writes under a temporary name, and renames on commit(); without that, the old file stays.
/// A symbolic link is followed and kept. A device, a pipe and the standard streams ("-" is
/// standard output) cannot be replaced, and are written directly. Failures throw Error.
class AtomicFile {
 public:
  explicit AtomicFile(std::string path);
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  /// Not buffered: pass large pieces.
  void write(std::string_view bytes);
  void commit();

 private:
  void open_temporary();

  std::string path_;
  std::string destination_;
  std::string temporary_;  ///< empty when writing directly
  int descriptor_ = -1;
};

/// Writes a whole file through AtomicFile.
void write_file(const std::string& path, std::string_view bytes);

/// Throws InputError if an AtomicFile could not be made there. Leaves nothing behind.
void check_writable(const std::string& path);

bool is_standard_output(const std::string& path);

/// Whether writing to one path would destroy or mix with what the other holds. Neither need exist.
/// The second may name a variable, as in FILE:NAME.
bool same_file(const std::string& first, const std::string& second);

}  // namespace rakes::io
