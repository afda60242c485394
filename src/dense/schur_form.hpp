#pragma once

// Reading a Schur form, and moving its diagonal blocks.

#include <vector>

#include "dense/frame.hpp"

namespace rakes::dense {

// The size of the diagonal block that starts at row j.
template <class T>
Index diagonal_block_at(const Pair<T>& pair, Index j) {
  return is_real<T> && j + 1 < pair.a.rows() && pair.a(j + 1, j) != 0.0 ? 2 : 1;
}

// The size of the diagonal block that ends just before row j.
template <class T>
Index diagonal_block_before(const Pair<T>& pair, Index j) {
  return j >= 2 ? diagonal_block_at(pair, j - 2) : 1;
}

// Appends the eigenvalues in `range`.
template <class T>
void read_eigenvalues(const Pair<T>& pair, Range range, std::vector<Ratio>& values);

// Moves the block of `size` rows at `from` up to `to`, within the frame's window. Returns false,
// with the block part of the way, if a swap is rejected.
template <class T>
bool move_eigenvalues_up(Frame<T>& frame, Index from, Index size, Index to);

}  // namespace rakes::dense
