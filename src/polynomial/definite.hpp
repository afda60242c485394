// Stability of K + z C + z^2 M from definite coefficients, without any eigenvalue.
//
// For an eigenvector x, let k = x^H K x, and c and m alike. If K and M are Hermitian, then
// Re z (m + k / |z|^2) = -Re c. So K > 0, M >= 0 and C + C^H > 0 put every z left of the axis:
// Tisseur and Meerbergen, "The quadratic eigenvalue problem", SIAM Review 43 (2001).
#pragma once

#include <rakes/result.hpp>

#include "polynomial/coefficients.hpp"

namespace rakes::polynomial {

/// Collective. True only if Cholesky factorisations on rank 0 prove this of the polynomial or its
/// negative, rounding errors included. The degree must be 1 or 2 for that. Adds to the counts and
/// seconds.
bool is_proved_stable(const Coefficients& coefficients, Result& tally);

}  // namespace rakes::polynomial
