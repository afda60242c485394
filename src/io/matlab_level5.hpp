// Finds one array in a MAT-file of level 5, as `save -v6` and `save -v7` write it; MathWorks'
// "MAT-File Format" gives the layout. No MPI.
//
// matio allocates whatever a header promises, and takes a file that ends early for whole. So it
// gets to see only the array that is wanted, unpacked, and with every length checked.
#pragma once

#include <cstdint>
#include <optional>

#include "io/array_taker.hpp"
#include "io/byte_source.hpp"
#include "io/seekable_file.hpp"

namespace rakes::io {

inline constexpr std::size_t matlab_header_bytes = 128;

/// Writes a MAT-file that holds the chosen array alone. `length` is that of the input, if it is
/// known. Throws InputError with the cause alone.
void extract_level5_array(Lookahead& input, std::optional<std::int64_t> length, Choice& choice,
                          ArrayTaker& taker, TemporaryFile& output);

}  // namespace rakes::io
