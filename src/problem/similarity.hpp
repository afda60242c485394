// A diagonal similarity that takes out the non-normality of strong advection.
#pragma once

#include <vector>

#include "problem/gathered.hpp"

namespace rakes::problem {

struct Similarity {
  /// log2 of the diagonal D for each owned row, such that D^-1 (A, B) D is nearer to normal.
  std::vector<int> exponents;
  /// log2 of the largest factor over the least, beyond what equilibrating does. Zero for none.
  double span = 0;
};

/// Collective. Looks for D with |a_ij| d_j / d_i = |a_ji| d_i / d_j, and takes it where it clearly
/// shrinks A and leaves B about as it is. D does not depend on the number of ranks.
Similarity find_similarity(const space::ScaledPencil& pencil, const Gathered& entries);

}  // namespace rakes::problem
