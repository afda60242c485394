// The block triangular form that one permutation of rows and columns gives a pencil. Its
// eigenvalues are those of the diagonal blocks.
#pragma once

#include <vector>

#include "problem/gathered.hpp"

namespace rakes::problem {

/// The rows of a block have entries in its own columns and in those of earlier blocks only.
struct BlockForm {
  /// The rows, block after block, and where each block starts.
  std::vector<std::size_t> rows;
  std::vector<std::size_t> starts{0};
  /// The inverse of `rows`.
  std::vector<std::size_t> places;

  std::size_t blocks() const { return starts.size() - 1; }
  std::size_t size_of(std::size_t block) const { return starts[block + 1] - starts[block]; }
};

BlockForm block_form(const Gathered& pencil);

/// Flags the rows of the blocks of at most this order that depend on no larger one. Their unknowns
/// are zero in the eigenvectors of all other blocks.
std::vector<bool> rows_of_small_blocks(const Gathered& pencil, const BlockForm& form,
                                       std::size_t largest);

}  // namespace rakes::problem
