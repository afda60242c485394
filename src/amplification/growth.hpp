// The optimal transient growth: the square of the propagator's norm, on the states that meet the
// constraints. Reddy and Henningson, J. Fluid Mech. 252 (1993).
#pragma once

#include "amplification/fast_modes.hpp"
#include "amplification/singular.hpp"
#include "amplification/system.hpp"

namespace rakes::amplification {

/// Growth below this counts as none, and its error is measured against this.
inline constexpr double least_growth = 1e-12;

/// Collective. The leading triplet of the propagator, whose value is the root of the growth. That
/// is NaN if a solve fails.
Triplets leading_growth(System& system, const Norm& norm, double time, double tolerance,
                        FastModes& fast_modes, search::Job& job);

}  // namespace rakes::amplification
