// The norm of the projected resolvent, which shows where the pencil is far from normal.
//
// A solve at a pole where the resolvent is much larger than the distance to the spectrum explains
// returns mostly what the basis holds already, and the new direction loses that many digits.
#pragma once

#include <functional>

#include "krylov/rotated_pair.hpp"

namespace rakes::krylov {

/// Returns z -> an estimate of |G (H - z G)^-1| for the square part of a Schur form, in O(k^2).
template <class Scalar>
std::function<double(Complex)> resolvent_norm(RotatedPair<Scalar> schur_form);

}  // namespace rakes::krylov
