// What the block process knows, as small matrices.
#pragma once

#include <vector>

#include "certificate/safety.hpp"
#include "region/ordering.hpp"
#include "space/small.hpp"

namespace rakes::certificate {

using region::Complex;
using space::Small;
using Index = std::ptrdiff_t;

/// Enough for infinite eigenvalues of index 8.
inline constexpr std::size_t most_errors = 9;

/// Consecutive columns from one pole, which stands for beta A - alpha B as in shifted::Pole.
struct Segment {
  Index columns = 0;
  Complex pole;
  /// Entry m is at least the 2-norm of S^m E, for their forward errors E and
  /// S = (beta A - alpha B)^-1 B. There is one at least.
  std::vector<double> errors;
};

/// A V G = B V H and V0 = V F, but for the locked vectors and the errors of the segments. V has
/// k + b columns and a norm of at most 1.
struct Relation {
  /// (k + b) x k, with b subdiagonals.
  Small<Complex> h;
  Small<Complex> g;
  /// The first b rows. The others are zero.
  Small<Complex> f;
  std::vector<Segment> segments;

  Index size() const { return h.cols(); }
};

}  // namespace rakes::certificate
