#pragma once

// The rational QZ iteration.

#include "dense/deflation.hpp"

namespace rakes::dense {

// Brings the diagonal block `range` of a block Hessenberg pair to Schur form. The block has unit
// size, and `rounding` holds its normwise rounding errors. Fills in the counts and `unconverged`,
// which is 0 or the end of the rows that are not done.
template <class T>
SchurReport iterate(const Pair<T>& pair, Range range, const SchurOptions& options,
                    const Negligible& rounding);

}  // namespace rakes::dense
