// The largest singular values of a map M between two norms, by block Davidson on M^H W M.
//
// Where the correction is the plain residual, this is block Lanczos (Golub, Luk and Overton, ACM
// Trans. Math. Softw. 7, 1981). The errors are those of Parlett, The Symmetric Eigenvalue Problem,
// chapter 11.
#pragma once

#include <functional>
#include <optional>

#include "amplification/norm.hpp"

namespace rakes::amplification {

/// Singular values, largest first, with estimates of their absolute errors.
struct Values {
  Eigen::VectorXd values;
  Eigen::VectorXd errors;

  /// The largest relative error. Rounding leaves small values less accurate than the first, so
  /// they count as a thousandth of it.
  double relative_error() const;
};

/// Singular triplets. There is one vector more than values, where the rank allows.
struct Triplets : Values {
  /// Of unit norm, and their images. Empty if M is zero.
  std::optional<Block> inputs;
  std::optional<Block> outputs;
};

/// So many values and errors, which are all this one.
Triplets filled(Index count, double value);

/// The first `count` values, from Ritz values of M^H W M and the norms of their residuals. Those
/// that are missing are zero.
Values values_from(const Eigen::VectorXd& squares, const Eigen::VectorXd& residuals, Index count);

/// How many of these squares stand out of the rounding errors of the first.
Index rank_of(const Eigen::VectorXd& squares);

/// Every function is collective.
struct Map {
  const Norm& input_norm;
  const Norm& output_norm;
  std::function<Block(const Block&)> forward;
  /// Takes W M f, and returns the gradient at f in any form that is linear in it.
  std::function<Block(const Block&)> backward;
  /// Takes the gradient at f and the product of f with its Ritz value. Returns the input to try
  /// next, whose norm is about that of the residual.
  std::function<Block(Block, const Block&)> correction;
  /// Ends the iteration early, and leaves the errors infinite.
  std::function<bool()> should_stop;
};

/// Collective. `start` holds count + 1 random inputs.
Triplets leading_triplets(const Map& map, Block start, Index count, double tolerance);

}  // namespace rakes::amplification
