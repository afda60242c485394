// Matrices and layouts from plain arrays, so that only one file here parses Tpetra's headers.
#pragma once

#include <complex>
#include <cstdint>
#include <rakes/pencil.hpp>
#include <vector>

#include "space/block.hpp"

namespace rakes::polynomial {

/// The owned rows of a matrix, one after the other. Columns are global, and repeats are summed.
class Rows {
 public:
  void add(std::int64_t column, std::complex<double> value) {
    real_.add(column, value.real());
    imag_.add(column, value.imag());
  }
  void end_row() {
    real_.offsets.push_back(real_.columns.size());
    imag_.offsets.push_back(imag_.columns.size());
  }

  /// Collective. Complex only if an entry is.
  Matrix matrix(const space::Layout& layout) const;

 private:
  struct Part {
    void add(std::int64_t column, double value) {
      if (value == 0) return;
      columns.push_back(column);
      values.push_back(value);
    }
    std::vector<std::size_t> offsets{0};
    std::vector<std::int64_t> columns;
    std::vector<double> values;
  };
  Part real_;
  Part imag_;
};

/// Collective. A layout with these indices, none of them negative, on the ranks of another. Throws
/// InputError if they exceed the index types.
space::Layout layout_with(const space::Layout& other, const std::vector<std::int64_t>& ids);

}  // namespace rakes::polynomial
