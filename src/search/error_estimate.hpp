// The first-order error of an eigenvalue, from its right and left vectors x and y. No scaling of
// rows or columns changes it. See Higham and Higham, SIAM J. Matrix Anal. Appl. 20 (1998).
#pragma once

#include <cmath>

#include "claim/claim.hpp"

namespace rakes::search {

struct ErrorTerms {
  double residual = 0;  ///< |y|^T |A x - value B x|
  double entries = 0;   ///< |y|^T (|A| + |value| |B|) |x|
  double overlap = 0;   ///< |y^H B x|

  /// Never NaN.
  double error() const {
    // In a Jordan block of order k the true error is k times the first-order one.
    constexpr double margin = 4;
    const double change = margin * (residual + claim::epsilon * entries);
    const double error = change == 0 ? 0 : change / overlap;
    return std::isnan(error) ? claim::infinity : error;
  }
};

}  // namespace rakes::search
