// The banner and the size line of a Matrix Market file. No MPI.
// Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design" (1996).
#pragma once

#include <cstdint>

#include "io/entries.hpp"
#include "io/line_reader.hpp"

namespace rakes::io {

struct MarketHeader {
  enum class Layout { coordinate, array };
  enum class Field { real, integer, complex, pattern };
  enum class Symmetry { general, symmetric, skew_symmetric, hermitian };

  Layout layout = Layout::coordinate;
  Field field = Field::real;
  Symmetry symmetry = Symmetry::general;
  std::int64_t size = 0;       ///< the order of the matrix
  std::int64_t entries = 0;    ///< the lines of data that must follow
  std::int64_t size_line = 0;  ///< the number of the header's last line

  bool is_complex() const { return field == Field::complex; }
};

/// Reads up to the size line. Refuses what is not a square matrix, or cannot fit the capacity.
MarketHeader read_market_header(LineReader& lines, const Capacity& capacity);

}  // namespace rakes::io
