// The deferred part of a frame's transformations.

#include "dense/frame.hpp"

#include <algorithm>

#include "dense/lapack.hpp"

namespace rakes::dense {
namespace {

// Lists this long make up for the copying in a flush. Longer ones would take more memory than a
// small pair itself, and fresh pages cost more than its rotations.
constexpr Index list_length_per_row = 12;

}  // namespace

template <class T>
Frame<T>::Frame(const Pair<T>& pair)
    : pair_(pair),
      kernels_(best_kernels<T>()),
      extent_{0, pair.a.rows()},
      window_(extent_),
      window_cols_end_(pair.a.cols()),
      longest_list_(static_cast<std::size_t>(list_length_per_row * pair.a.rows())) {
  // Row rotations do not cause a flush, and may run a little ahead.
  row_list_.reserve(longest_list_ + longest_list_ / 4);
  col_list_.reserve(longest_list_);
}

template <class T>
MatrixView<T> Frame<T>::above_window(MatrixView<T> m) const {
  return m.block(extent_.begin, 0, window_.begin - extent_.begin, m.cols());
}

template <class T>
MatrixView<T> Frame<T>::right_of_window(MatrixView<T> m) const {
  return m.block(0, window_cols_end_, m.rows(), std::min(extent_.end, m.cols()) - window_cols_end_);
}

template <class T>
void Frame<T>::flush() {
  if (row_list_.empty() && col_list_.empty()) return;
  for (const MatrixView<T>& m : {pair_.a, pair_.b}) {
    kernels_.rotate_rows_by_list(right_of_window(m), row_list_);
    kernels_.rotate_cols_by_list(above_window(m), col_list_);
  }
  // G A = (G^H)^H A, so Q is multiplied by G^H.
  for (auto& placed : row_list_) placed.rotation = placed.rotation.conjugated();
  kernels_.rotate_cols_by_list(pair_.q, row_list_);
  kernels_.rotate_cols_by_list(pair_.z, col_list_);
  row_list_.clear();
  col_list_.clear();
}

template <class T>
void Frame<T>::focus(Range window) {
  flush();
  window_ = window;
  window_cols_end_ = std::min(window.end, pair_.a.cols());
}

template <class T>
void Frame<T>::confine(Range block) {
  focus(block);
  extent_ = block;
}

template <class T>
void Frame<T>::transform_outside(MatrixView<const T> q, MatrixView<const T> z) {
  const auto window_cols = [&](MatrixView<T> m) {
    return m.block(0, window_.begin, m.rows(), window_.size());
  };
  for (const MatrixView<T>& m : {pair_.a, pair_.b}) {
    const MatrixView<T> right = right_of_window(m);
    multiply_by_adjoint_from_left(q, right.block(window_.begin, 0, window_.size(), right.cols()));
    multiply_from_right(window_cols(above_window(m)), z);
  }
  if (!pair_.q.empty()) multiply_from_right(window_cols(pair_.q), q);
  if (!pair_.z.empty()) multiply_from_right(window_cols(pair_.z), z);
}

template class Frame<double>;
template class Frame<Complex>;

}  // namespace rakes::dense
