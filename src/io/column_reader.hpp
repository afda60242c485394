// The columns of an array of vectors, one after another. No MPI.
#pragma once

#include <complex>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace rakes::io {

using Column = std::vector<std::complex<double>>;

/// Every fault is an InputError that names the file.
class ColumnReader {
 public:
  ColumnReader() = default;
  virtual ~ColumnReader() = default;
  ColumnReader(const ColumnReader&) = delete;
  ColumnReader& operator=(const ColumnReader&) = delete;

  /// Nothing once the file has ended.
  virtual std::optional<Column> next() = 0;
};

/// Takes a Matrix Market array, .npy, .npz or .mat, also as FILE:NAME. Refuses an array that has
/// not `order` rows, or that must be held whole and does not fit the memory.
std::unique_ptr<ColumnReader> open_columns(
    const std::string& path, std::int64_t order,
    double memory_bytes = std::numeric_limits<double>::infinity());

}  // namespace rakes::io
