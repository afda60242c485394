#pragma once

#include "krylov/types.hpp"
#include "space/small.hpp"

namespace rakes::krylov {

/// How far the active columns are from satisfying the recurrence. For a combination a of them, the
/// error along any left eigenvector is taken to be at most
///     unit (1 + |z|) |a|_2 + |locked a|_1.
struct Noise {
  double unit = 0;

  /// The locked rows of G, each times the residual of its vector.
  space::Small<Complex> locked;
};

}  // namespace rakes::krylov
