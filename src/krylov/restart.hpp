// The restart: the implicit RQZ filter of Camps, Meerbergen and Vandebril, "A rational QZ method",
// section 7, with the unwanted Ritz values as shifts.
//
// An exact shift can fail to remove a value that has nearly converged, and can damage a wanted one
// (Lehoucq and Sorensen, SIAM J. Matrix Anal. Appl. 17, 1996). So converged values are locked or
// purged first, by reordering the Schur form, and the wanted vectors are checked afterwards.
#pragma once

#include "krylov/ritz.hpp"

namespace rakes::krylov {

/// Takes the Hessenberg pair, its Ritz values and one fate for each, the same for both halves of a
/// real pair's conjugates. Returns the pair with a Hessenberg part that holds the values kept.
template <class Scalar>
RotatedPair<Scalar> restarted(RotatedPair<Scalar> pair, const Ritz<Scalar>& ritz,
                              const std::vector<Fate>& fates);

}  // namespace rakes::krylov
