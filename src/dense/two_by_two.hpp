#pragma once

// The 2x2 eigenvalue problem: shifts, pole blocks, and the diagonal blocks of a real Schur form.

#include <array>

#include "dense/frame.hpp"

namespace rakes::dense {

// The eigenvalues of the 2x2 blocks that start at entry (row, col). For real T they are both real
// or exact conjugates, the upper one first, and their betas are real.
template <class T>
std::array<Ratio, 2> block_eigenvalues(const Pair<T>& pair, Index row, Index col);

// Rotates the diagonal block at j, which no entry joins to its neighbours, so that its first column
// belongs to `eigenvalue`. Zeroes the subdiagonal entries and returns true if they are negligible.
template <class T>
bool split_block(Frame<T>& frame, Index j, const Ratio& eigenvalue);

// Brings such a block to Schur form; a diagonal entry of B up to `negligible_b` counts as zero.
// Returns false if rounding keeps it from splitting.
template <class T>
bool settle_block(Frame<T>& frame, Index j, double negligible_b);

}  // namespace rakes::dense
