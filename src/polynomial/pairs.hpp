// From the eigenpairs of the companion pencil to those of the polynomial.
#pragma once

#include <rakes/options.hpp>

#include "polynomial/companion.hpp"

namespace rakes::polynomial {

/// Collective. Gives the pairs the polynomial's vectors, backward errors and condition numbers. A
/// pair that misses the tolerance is improved by Newton's method. If that fails, the result is not
/// converged.
void recover_pairs(const Coefficients& coefficients, const Companion& companion,
                   const Options& options, Result& result);

}  // namespace rakes::polynomial
