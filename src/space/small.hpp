// Small dense matrices, of which every rank holds the same copy.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <complex>
#include <rakes/dense.hpp>
#include <type_traits>

namespace rakes::space {

template <class Scalar>
using Small = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
using SmallVector = Eigen::VectorXcd;

template <class Scalar>
inline constexpr bool is_complex = !std::is_same_v<Scalar, double>;

/// The leading rows and columns, for the dense kernel.
template <class Scalar>
dense::MatrixView<Scalar> view(Small<Scalar>& m, Eigen::Index rows, Eigen::Index columns) {
  return {m.data(), rows, columns, std::max<Eigen::Index>(1, m.rows())};
}

template <class Scalar>
dense::MatrixView<Scalar> view(Small<Scalar>& m) {
  return view(m, m.rows(), m.cols());
}

template <class Scalar>
dense::MatrixView<const Scalar> view(const Small<Scalar>& m) {
  return {m.data(), m.rows(), m.cols(), std::max<Eigen::Index>(1, m.rows())};
}

/// The matrix, or for double its real part.
template <class Scalar>
Small<Scalar> narrowed(const Small<std::complex<double>>& m) {
  if constexpr (is_complex<Scalar>) {
    return m;
  } else {
    return m.real();
  }
}

}  // namespace rakes::space
