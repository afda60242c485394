#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>

namespace rakes::shifted {

using Complex = std::complex<double>;

inline constexpr Complex infinite_pole{std::numeric_limits<double>::infinity(), 0};

/// A pole alpha / beta, which stands for the matrix beta A - alpha B. The larger of the two has
/// modulus 1, so the matrix has a norm near 1 wherever the pole is, infinity included.
struct Pole {
  explicit Pole(Complex value)
      : beta(1 / std::max(1.0, std::abs(value))), alpha(beta == 0 ? 1 : value * beta) {}

  bool is_real() const { return alpha.imag() == 0; }

  double beta;
  Complex alpha;
};

}  // namespace rakes::shifted
