// The part of L, or of U^T, that one front holds: unit lower trapezoidal, and stored as a solve
// reads it. It is cut into strips of 8 rows. A strip holds its columns in turn, up to the end of
// its diagonal block, each as 8 real parts and then, if complex, 8 imaginary ones.
#pragma once

#include <algorithm>
#include <cstddef>

namespace rakes::frontal {

inline constexpr std::size_t strip_rows = 8;

inline std::size_t strips_for(std::size_t rows) { return (rows + strip_rows - 1) / strip_rows; }

struct Trapezoid {
  double* data = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  /// The doubles in one entry.
  std::size_t parts = 1;
  /// The last strip comes first in memory, as it does in a backward sweep.
  bool is_reversed = false;

  std::size_t strips() const { return strips_for(rows); }
  std::size_t columns_of(std::size_t strip) const {
    return std::min(columns, (strip + 1) * strip_rows);
  }
  /// The doubles in the strips before this one.
  std::size_t size_before(std::size_t strip) const {
    const std::size_t rising = std::min(strip, columns / strip_rows);
    return (strip_rows * rising * (rising + 1) / 2 + (strip - rising) * columns) * strip_rows *
           parts;
  }
  std::size_t size() const { return size_before(strips()); }
  double* start_of(std::size_t strip) const {
    return data + (is_reversed ? size() - size_before(strip + 1) : size_before(strip));
  }
};

}  // namespace rakes::frontal
