#pragma once

// Plane rotations with a real cosine.

#include <cmath>

#include "dense/scalar.hpp"

namespace rakes::dense {

// Maps two neighbouring rows, or columns, (x, y) to (c x + s y, c y - conj(s) x).
template <class T>
struct Rotation {
  double c = 1.0;
  T s = 0.0;

  void apply(T& x, T& y) const {
    const T first = c * x + times(s, y);
    y = c * y - times(conjugate(s), x);
    x = first;
  }
  Rotation conjugated() const { return {c, conjugate(s)}; }
  // The same map for the vectors taken in the order (y, x).
  Rotation reversed() const { return {c, -conjugate(s)}; }
};

// Two squares between these bounds can be multiplied without overflow or underflow.
inline constexpr double smallest_safe_square = 1e-140;
inline constexpr double largest_safe_square = 1e140;

inline bool is_safe_square(double square) {
  return square > smallest_safe_square && square < largest_safe_square;
}

// zero_second() for entries of any size.
template <class T>
Rotation<T> zero_second_with_scaling(T x, T y) {
  if (y == 0.0) return {};
  const double factor = unit_scale(std::max(abs1(x), abs1(y)));
  T phase = 1.0;
  if (x != 0.0) {
    phase = x * unit_scale(abs1(x));
    phase /= std::abs(phase);
  }
  x *= factor;
  y *= factor;
  const double radius = std::sqrt(abs2(x) + abs2(y));
  return {std::abs(x) / radius, times(phase, conjugate(y)) / radius};
}

// The rotation that maps (x, y) to (r, 0); exactly the identity if y is zero.
template <class T>
inline Rotation<T> zero_second(T x, T y) {
  const double x2 = abs2(x);
  const double r2 = x2 + abs2(y);
  if (!(x2 > smallest_safe_square && r2 < largest_safe_square) || y == 0.0) {
    return zero_second_with_scaling(x, y);
  }
  // Dividing by sqrt(r2) would do for real entries. But columns of an orthogonal matrix give
  // r2 = 1 within a few ulps, where the root always rounds down, and Q and Z would drift.
  const double divisor = std::sqrt(x2 * r2);
  return {x2 / divisor, times(x, conjugate(y)) / divisor};
}

// The rotation that maps (x, y) to (0, r).
template <class T>
inline Rotation<T> zero_first(T x, T y) {
  return zero_second(y, x).reversed();
}

}  // namespace rakes::dense
