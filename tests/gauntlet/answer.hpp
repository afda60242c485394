// What the solver said, with its vectors as plain arrays.
#pragma once

#include <rakes/result.hpp>

#include "gauntlet/specimen.hpp"

namespace rakes::gauntlet {

/// The verdict counts only if the question was one of stability.
struct Answer : StabilityResult {
  /// The whole right vector of each pair.
  std::vector<std::vector<Complex>> vectors;
};

}  // namespace rakes::gauntlet
