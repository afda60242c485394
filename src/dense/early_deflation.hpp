#pragma once

// Aggressive early deflation at the bottom of a Hessenberg pair with any poles.

#include <vector>

#include "dense/deflation.hpp"

namespace rakes::dense {

struct EarlyDeflation {
  // Rows at the bottom that are now split off, and in Schur form.
  Index deflated = 0;
  // The window's other eigenvalues, which make good shifts; those nearest to converging last.
  std::vector<Ratio> shifts;
};

// Examines the last `size` rows of `range`, or one fewer, which must leave two rows above them. The
// poles that remain there become infinite, unless `keep_poles`. Moves the frame's window.
template <class T>
EarlyDeflation deflate_early(Frame<T>& frame, Range range, Index size, bool keep_poles,
                             const Negligible& rounding);

}  // namespace rakes::dense
