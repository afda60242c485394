// Adds what a child leaves to the front of its parent.
#pragma once

#include "frontal/front.hpp"

namespace rakes::frontal {

/// The Schur complement of a front: its delayed rows and columns first, and then its border.
template <class T>
struct Contribution {
  /// Of the border alone. It lies in a stack.
  View<T> block;
  std::size_t delayed = 0;
  const Id* row_ids = nullptr;
  const Id* column_ids = nullptr;
  /// The delayed columns in full, and the transpose of the rest of the delayed rows.
  std::vector<T> columns;
  std::vector<T> rows;
};

/// A front's fully summed unknowns are its own and then those that its children have delayed. The
/// analysis knows nothing of the latter, so its places in the border move by their number.
struct Places {
  Lists::Range of_border;
  std::size_t own;
  std::size_t summed;

  std::size_t operator[](std::size_t k) const {
    return of_border[k] < own ? of_border[k] : of_border[k] - own + summed;
  }
  /// How many of the child's border are fully summed in the parent.
  std::size_t inner() const;
};

/// All that falls into the fully summed rows and columns. The delayed ones start at `offset`.
template <class T>
void add_to_summed(const Contribution<T>& child, const Places& places, std::size_t offset,
                   const Front<T>& front, Team& team);

/// The rest, which falls into the parent's own block.
template <class T>
void add_to_block(const Contribution<T>& child, const Places& places, View<T> block, Team& team);

}  // namespace rakes::frontal
