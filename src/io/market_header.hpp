// The banner and the size line of a Matrix Market file. No MPI.
// Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design" (1996).
#pragma once

#include <string_view>

#include "io/matrix_reader.hpp"

namespace rakes::io {

bool is_market_banner(std::string_view line);

/// Reads the banner alone, which gives the layout, the field and the symmetry.
MatrixHeader read_market_banner(LineReader& lines);

/// Reads up to the size line. Refuses a matrix whose shape or size does not fit the capacity.
MatrixHeader read_market_header(LineReader& lines, const Capacity& capacity);

}  // namespace rakes::io
