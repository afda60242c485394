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

}  // namespace rakes::space
