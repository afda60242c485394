// Checkpoint files, which every rank writes and reads its own part of.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "checkpoint/checkpoint_format.hpp"
#include "checkpoint/shared_file.hpp"
#include "space/import.hpp"

namespace rakes::checkpoint {

/// Collective. Throws InputError if no checkpoint could be written there. Leaves nothing behind.
void check_checkpoint_path(const space::Comm& comm, const std::string& path);

/// Collective. Replaces the file whole, or throws Error and leaves it as it was. Takes rank 0's
/// state, and the local entries of each column.
void write_checkpoint(const space::Layout& layout, const std::string& path,
                      std::vector<double> state, const std::vector<const double*>& columns);

/// Collective. Whether anything is at the path, as rank 0 sees it.
bool checkpoint_exists(const space::Comm& comm, const std::string& path);

/// Throws InputError on every rank, with a reason that can follow the name of the file.
class CheckpointReader {
 public:
  /// Collective.
  CheckpointReader(const space::Layout& layout, const std::string& path);

  Word version() const { return head_.version; }
  const std::vector<double>& state() const { return head_.state; }
  std::size_t columns_left() const { return head_.checksums.size() - next_column_; }
  /// Collective. Reads the local entries of the next column.
  void read_column(double* local);

 private:
  template <class T>
  std::vector<T> read_share();

  space::Comm comm_;
  std::unique_ptr<SharedFile> file_;
  CheckpointHead head_;
  std::size_t next_column_ = 0;
  std::unique_ptr<space::RowImport> import_;
};

}  // namespace rakes::checkpoint
