// Small dense matrices, of which every rank holds the same copy.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <type_traits>

namespace rakes::space {

template <class Scalar>
using Small = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
using SmallVector = Eigen::VectorXcd;

template <class Scalar>
inline constexpr bool is_complex = !std::is_same_v<Scalar, double>;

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
