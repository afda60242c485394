// Products of B with a block of complex vectors whose unknowns carry weights.
#pragma once

#include "space/scaled_pencil.hpp"

namespace rakes::space {

/// For a real B with entries it keeps the nonzero ones, and reads them once for all columns. That
/// is several times as fast as Tpetra's product.
class WeightedMass {
 public:
  /// Collective. B must not see an unknown whose weight is zero.
  WeightedMass(const ScaledPencil& pencil, const std::vector<double>& weights, Index count);

  /// Collective. B D^-1 x, for `count` complex vectors and the weights D.
  Block times(const Block& x) const;

 private:
  const ScaledPencil& pencil_;
  Index count_;
  std::vector<double> inverses_;
  std::vector<std::size_t> offsets_;
  std::vector<std::uint32_t> columns_;
  std::vector<double> values_;
};

}  // namespace rakes::space
