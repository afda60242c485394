// The optimal transient growth: the square of the propagator's norm, on the states that meet the
// constraints. Reddy and Henningson, J. Fluid Mech. 252 (1993).
#pragma once

#include "amplification/singular.hpp"
#include "amplification/system.hpp"

namespace rakes::amplification {

/// Collective. The leading triplet of the propagator, whose value is the root of the growth.
Triplets leading_growth(System& system, const Norm& norm, double time, double tolerance,
                        search::Job& job);

}  // namespace rakes::amplification
