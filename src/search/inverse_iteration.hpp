// Two-sided inverse iteration with a pole beside one eigenvalue. It makes the value and its vector
// as accurate as the entries allow, and measures the error that is left. See Peters and Wilkinson,
// "Inverse iteration, ill-conditioned equations and Newton's method", SIAM Review 21 (1979).
#pragma once

#include <functional>
#include <optional>

#include "search/part.hpp"

namespace rakes::search {

/// Collective.
using PairTest = std::function<bool(const Eigenpair&)>;

struct SharpPair {
  Eigenpair pair;
  double error = 0;
  /// Whether both residuals came down to rounding level. Beside a defective value they do not.
  bool has_converged = false;
};

/// Collective. Takes a rough pair of the part's pencil, and the least distance for the pole. Goes
/// on for longer while `is_enough` says no. Empty if the matrix is
/// singular at every pole that is near enough.
std::optional<SharpPair> iterate_inversely(Part& part, const Eigenpair& rough, double offset,
                                           const PairTest& is_enough = nullptr);

}  // namespace rakes::search
