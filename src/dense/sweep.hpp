#pragma once

// One sweep with tightly packed shifts (Camps, Meerbergen and Vandebril, "A rational QZ method",
// sections 4.1 and 4.4). Shifts and poles have the form that poles.hpp asks for. Both functions add
// to `swaps`, and return false if a swap of two 2x2 blocks is rejected; the pair is then still a
// block Hessenberg pair.

#include <cstdint>
#include <vector>

#include "dense/frame.hpp"

namespace rakes::dense {

// Up to this size a block lies in the first-level cache, and is a single window.
inline constexpr Index largest_single_window = 48;

// Replaces the first poles of `range` by the shifts, and swaps these to the last positions. The
// frame's window must cover the range; if that is large, the window moves along with the shifts.
template <class T>
bool chase_shifts(Frame<T>& frame, Range range, const std::vector<Ratio>& shifts,
                  std::int64_t& swaps);

// Replaces the last poles of `range`, which form whole blocks. The window must cover them.
template <class T>
bool replace_last_poles(Frame<T>& frame, Range range, const std::vector<Ratio>& poles,
                        std::int64_t& swaps);

}  // namespace rakes::dense
