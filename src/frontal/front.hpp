// The dense work on one front, with threshold pivoting among its fully summed rows and columns.
#pragma once

#include "frontal/kernels.hpp"
#include "frontal/team.hpp"

namespace rakes::frontal {

/// The matrix [F11 F12; F21 F22], whose first block row and column are fully summed.
template <class T>
struct Front {
  /// [F11; F21].
  View<T> columns;
  /// F12^T.
  View<T> rows;
  /// The unknowns of the fully summed rows and columns, which follow each interchange.
  Id* row_ids = nullptr;
  Id* column_ids = nullptr;

  std::size_t summed() const { return columns.columns; }
  std::size_t border() const { return rows.rows; }
};

/// Eliminates every pivot that is at least `threshold` times the largest entry of its column, and
/// returns their number. They come first. Their columns then hold L, their rows U, and the rest of
/// `columns` and `rows` the Schur complement. `block` becomes what is to be added to F22.
template <class T>
std::size_t eliminate(const Front<T>& front, View<T> block, double threshold,
                      const Kernels<T>& kernels, Team& team);

}  // namespace rakes::frontal
