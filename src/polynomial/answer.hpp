// From the user's coefficients to a result, by way of the companion pencil.
#pragma once

#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <vector>

namespace rakes::polynomial {

/// Collective. Takes validated options. Without `is_stability` the verdict means nothing.
StabilityResult answer(const std::vector<Matrix>& matrices, const Options& options,
                       bool is_stability);

}  // namespace rakes::polynomial
