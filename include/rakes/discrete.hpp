#pragma once

/// \file
/// The stability of maps: time steppers and monodromy operators. See docs/analyses.md.

#include <rakes/rakes.hpp>

namespace rakes {

/// Decides whether the map B x' = A x is stable: whether no finite eigenvalue lies outside the
/// unit circle.
///
/// It is stability() with |z| - 1 in the place of Re z: the leading value is the largest, and a
/// marginal one lies on the circle. A matrix-free map with a diagonal B, or none, needs only
/// products with A. Collective, and throws as stability() does. A radius must exceed 1.
StabilityResult discrete_stability(const Pencil& pencil, const Options& options = {});

}  // namespace rakes
