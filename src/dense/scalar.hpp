#pragma once

// Arithmetic that reads the same for real and complex scalars, and helpers for points alpha / beta.

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#include "rakes/dense.hpp"

namespace rakes::dense {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double smallest_normal = std::numeric_limits<double>::min();
inline constexpr double pi = 3.14159265358979323846;

template <class T>
inline constexpr bool is_real = std::is_same_v<std::remove_const_t<T>, double>;

inline double conjugate(double x) { return x; }
inline Complex conjugate(Complex x) { return std::conj(x); }

// |re| + |im|: within a factor sqrt(2) of the modulus, with no square root.
inline double abs1(double x) { return std::abs(x); }
inline double abs1(Complex x) { return std::abs(x.real()) + std::abs(x.imag()); }

inline double abs2(double x) { return x * x; }
inline double abs2(Complex x) { return x.real() * x.real() + x.imag() * x.imag(); }

inline bool is_finite(Complex x) { return std::isfinite(x.real()) && std::isfinite(x.imag()); }

// The product of finite numbers, without the recovery from NaN that operator* carries along.
inline double times(double x, double y) { return x * y; }
inline Complex times(Complex x, Complex y) {
  return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
}

// Narrows a number that is known to be real when T is.
template <class T>
T scalar_cast(Complex x) {
  if constexpr (is_real<T>) {
    return x.real();
  } else {
    return x;
  }
}

// The power of two that brings `size` into [1, 2), as far as both it and its inverse are normal.
inline double unit_scale(double size) {
  constexpr int widest = std::numeric_limits<double>::max_exponent - 2;
  return size == 0.0 ? 1.0 : std::ldexp(1.0, -std::clamp(std::ilogb(size), -widest, widest));
}

// The same point with its larger part near 1, so that beta A - alpha B is safe to form.
inline Ratio normalized(const Ratio& point) {
  const double scale = unit_scale(std::max(abs1(point.alpha), abs1(point.beta)));
  return {point.alpha * scale, point.beta * scale};
}

// The same point, normalized, with a real beta >= 0. Infinity and 0 / 0 become 1 / 0.
inline Ratio with_real_beta(const Ratio& point) {
  const Ratio unit = normalized(point);
  if (unit.is_infinite()) return Ratio::infinity();
  const double length = std::abs(unit.beta);
  return {times(unit.alpha, std::conj(unit.beta) / length), length};
}

// How many subdiagonal positions a pole with a real beta takes up, together with its conjugate.
template <class T>
Index width_of(const Ratio& pole) {
  return is_real<T> && pole.alpha.imag() != 0.0 ? 2 : 1;
}

inline Ratio conjugate(const Ratio& point) {
  return {std::conj(point.alpha), std::conj(point.beta)};
}

}  // namespace rakes::dense
