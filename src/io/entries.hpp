// What the reader of every matrix format produces, and what bounds it. No MPI.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

namespace rakes::io {

/// Entries of a matrix in any order, duplicates included. Indices start at 0.
struct Entries {
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> columns;
  std::vector<double> real;
  std::vector<double> imag;  ///< empty for a real matrix
};

/// What a header's promises are held against, before anything is allocated for them.
struct Capacity {
  /// The length of the file, when its text is stored as it is.
  std::optional<std::int64_t> file_bytes;
  /// Over all ranks.
  double memory_bytes = std::numeric_limits<double>::infinity();
};

}  // namespace rakes::io
