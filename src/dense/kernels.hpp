#pragma once

// The loops that apply rotations, compiled for several instruction sets and chosen at run time.

#include <vector>

#include "dense/rotation.hpp"

namespace rakes::dense {

// A rotation of rows, or columns, `index` and `index + 1`.
template <class T>
struct PlacedRotation {
  Rotation<T> rotation;
  Index index = 0;
};

template <class T>
using RotationList = std::vector<PlacedRotation<T>>;

template <class T>
struct Kernels {
  // One rotation on two matrices: `count` entries of the two vectors that start at a, and at b.
  using Single = void (*)(T* a, Index a_stride, T* b, Index b_stride, Index count, double c, T s);
  // A list of rotations, in order, on a whole matrix.
  using Batch = void (*)(MatrixView<T> m, const RotationList<T>& list);

  Single rotate_rows;
  Single rotate_cols;
  Batch rotate_rows_by_list;
  Batch rotate_cols_by_list;
};

// The kernels for the widest vectors that this processor has.
template <class T>
Kernels<T> best_kernels();

template <>
Kernels<double> best_kernels();
template <>
Kernels<Complex> best_kernels();

}  // namespace rakes::dense
