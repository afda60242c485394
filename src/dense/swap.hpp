#pragma once

// Swapping two neighbouring blocks of a block triangular part of the pair: poles when the part lies
// on the subdiagonal, eigenvalues when it lies on the diagonal.
//
// If the lower block is 1x1, with the value alpha / beta, then Z's first column z is a null vector
// of beta A - alpha B, so that A z and B z are parallel, and Q's first column is along one of them.
// The right choice between the two leaves errors that are small against A and B separately (Camps,
// Mach, Vandebril and Watkins, "On pole-swapping algorithms for the eigenvalue problem"). Such a
// swap always succeeds. F is a Frame or a Mirror.

#include <array>

#include "dense/frame.hpp"

namespace rakes::dense {

// Swaps two 2x2 blocks. Returns false, with nothing changed, if that cannot be done stably.
bool swap_two_with_two(Frame<double>& frame, Index row, Index col);

inline bool swap_two_with_two(Mirror<double>& mirror, Index row, Index col) {
  return swap_two_with_two(mirror.original(), -col - 3, -row - 3);
}

// Moves an infinite or 0 / 0 value up. B's first column ends up exactly zero.
template <class F>
void swap_infinite_up(F& f, Index row, Index col) {
  f.rotate_cols(col, zero_first(f.b(row, col), f.b(row, col + 1)), row + 1);
  f.b(row, col) = 0.0;
  f.rotate_rows(row, zero_second(f.a(row, col), f.a(row + 1, col)), col);
  f.a(row + 1, col) = 0.0;
}

template <class F>
void swap_one_with_one(F& f, Index row, Index col) {
  using T = typename F::Scalar;
  if (f.b(row + 1, col + 1) == 0.0) return swap_infinite_up(f, row, col);
  if (f.b(row, col) == 0.0) {
    auto&& mirror = mirrored(f);
    return swap_infinite_up(mirror, -col - 1, -row - 1);
  }
  std::array<T, 3> a = {f.a(row, col), f.a(row, col + 1), f.a(row + 1, col + 1)};
  std::array<T, 3> b = {f.b(row, col), f.b(row, col + 1), f.b(row + 1, col + 1)};
  T alpha = a[2];
  T beta = b[2];
  T z1 = times(alpha, b[1]) - times(beta, a[1]);
  T z2 = times(beta, a[0]) - times(alpha, b[0]);
  if (!is_safe_square(abs2(z1) + abs2(z2))) {
    for (auto* x : {&a, &b}) {
      const double factor = unit_scale(abs1((*x)[0]) + abs1((*x)[1]) + abs1((*x)[2]));
      for (T& entry : *x) entry *= factor;
    }
    const double factor = unit_scale(abs1(a[2]) + abs1(b[2]));
    alpha = a[2] * factor;
    beta = b[2] * factor;
    z1 = times(alpha, b[1]) - times(beta, a[1]);
    z2 = times(beta, a[0]) - times(alpha, b[0]);
  }
  if (z2 == 0.0) return;  // The values are equal.

  const Rotation<T> right = zero_second(z1, z2).conjugated();
  const auto& lead = abs1(a[0]) * abs1(beta) >= abs1(alpha) * abs1(b[0]) ? b : a;
  const Rotation<T> left =
      zero_second(right.c * lead[0] + times(right.s, lead[1]), times(right.s, lead[2]));
  f.rotate_cols(col, right, row + 1);
  f.rotate_rows(row, left, col);
  f.a(row + 1, col) = f.b(row + 1, col) = 0.0;
  if (alpha == 0.0) f.a(row, col) = 0.0;
}

using Vector3 = std::array<double, 3>;

// The rotations of entries (1, 2), and then (0, 1), that map x to a multiple of e1.
inline std::array<Rotation<double>, 2> align_with_first(const Vector3& x) {
  const Rotation<double> lower = zero_second(x[1], x[2]);
  const double middle = lower.c * x[1] + lower.s * x[2];
  const double first = abs2(x[0]);
  const double all = first + abs2(x[1]) + abs2(x[2]);
  if (!is_safe_square(first) || !is_safe_square(all)) return {lower, zero_second(x[0], middle)};
  // As in zero_second(), but this root does not wait for the one before.
  const double divisor = std::sqrt(first * all);
  return {lower, Rotation<double>{first / divisor, x[0] / divisor * middle}};
}

inline double dot(const Vector3& x, const Vector3& y) {
  return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
}

// A vector that is normal to u and v within their rounding errors, even if they are parallel.
inline Vector3 normal_to(Vector3 u, Vector3 v) {
  // A cross product is accurate if its factors are far from parallel.
  const double uu = dot(u, u);
  const double uv = dot(u, v);
  const Vector3 w = {uu * v[0] - uv * u[0], uu * v[1] - uv * u[1], uu * v[2] - uv * u[2]};
  const Vector3 cross = {u[1] * w[2] - u[2] * w[1], u[2] * w[0] - u[0] * w[2],
                         u[0] * w[1] - u[1] * w[0]};
  const double square = dot(cross, cross);
  if (is_safe_square(square) && 2 * square > uu * dot(w, w)) return cross;

  // Otherwise make [u; v] triangular, and then its first column zero.
  const Rotation<double> tidy = zero_second(u[0], v[0]);
  for (std::size_t j = 0; j < 3; ++j) tidy.apply(u[j], v[j]);
  const Rotation<double> outer = zero_first(v[1], v[2]);
  outer.apply(u[1], u[2]);
  const Rotation<double> inner = zero_first(u[0], u[1]);
  return {inner.c, inner.s * outer.c, inner.s * outer.s};
}

// Moves a 1x1 block up past a 2x2 block.
template <class F>
void swap_two_with_one(F& f, Index row, Index col) {
  const auto a_row = [&](Index i) {
    return Vector3{f.a(i, col), f.a(i, col + 1), f.a(i, col + 2)};
  };
  const auto b_row = [&](Index i) {
    return Vector3{f.b(i, col), f.b(i, col + 1), f.b(i, col + 2)};
  };
  const std::array<Vector3, 2> a = {a_row(row), a_row(row + 1)};
  const std::array<Vector3, 2> b = {b_row(row), b_row(row + 1)};
  const double alpha = f.a(row + 2, col + 2);
  const double beta = f.b(row + 2, col + 2);

  std::array<Vector3, 2> m = b;  // The top two rows of beta A - alpha B, up to a factor.
  double excess = 1.0;           // Has the sign of |alpha| |B| - |beta| |A|.
  if (beta != 0.0) {
    const double size = std::abs(alpha) + std::abs(beta);
    excess = 0.0;
    for (std::size_t i = 0; i < 2; ++i) {
      for (std::size_t j = 0; j < 3; ++j) {
        const double x = beta / size * a[i][j];
        const double y = alpha / size * b[i][j];
        m[i][j] = x - y;
        excess += std::abs(y) - std::abs(x);
      }
    }
  }
  const Vector3 z = normal_to(m[0], m[1]);
  const auto right = align_with_first(z);
  const std::array<Vector3, 2>& lead = excess > 0.0 ? a : b;
  const auto left =
      align_with_first({dot(lead[0], z), dot(lead[1], z), (excess > 0.0 ? alpha : beta) * z[2]});
  f.rotate_cols(col + 1, right[0], row + 2);
  f.rotate_cols(col, right[1], row + 2);
  f.rotate_rows(row + 1, left[0], col);
  f.rotate_rows(row, left[1], col);
  for (const Index i : {row + 1, row + 2}) f.a(i, col) = f.b(i, col) = 0.0;
  if (beta == 0.0) {
    f.b(row, col) = 0.0;
  } else if (alpha == 0.0) {
    f.a(row, col) = 0.0;
  }
}

// Swaps the block of size `upper` that starts at (row, col) with the next one, of size `lower`.
template <class F>
bool swap_blocks(F& f, Index row, Index col, Index upper, Index lower) {
  if constexpr (is_real<typename F::Scalar>) {
    if (upper == 2 && lower == 2) return swap_two_with_two(f, row, col);
    if (upper == 2) {
      swap_two_with_one(f, row, col);
      return true;
    }
    if (lower == 2) {
      auto&& mirror = mirrored(f);
      swap_two_with_one(mirror, -col - 2, -row - 2);
      return true;
    }
  }
  swap_one_with_one(f, row, col);
  return true;
}

}  // namespace rakes::dense
