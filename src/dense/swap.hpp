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

// Moves a 1x1 block up past a 2x2 block.
template <class F>
void swap_two_with_one(F& f, Index row, Index col) {
  // The top two rows of beta A - alpha B.
  std::array<std::array<double, 3>, 2> m{};
  const bool infinite = f.b(row + 2, col + 2) == 0.0;
  const bool zero = f.a(row + 2, col + 2) == 0.0;
  bool lead_with_a = true;
  if (infinite) {
    m[0] = {f.b(row, col), f.b(row, col + 1), f.b(row, col + 2)};
    m[1] = {f.b(row + 1, col), f.b(row + 1, col + 1), f.b(row + 1, col + 2)};
  } else {
    const double size = std::abs(f.a(row + 2, col + 2)) + std::abs(f.b(row + 2, col + 2));
    const double alpha = f.a(row + 2, col + 2) / size;
    const double beta = f.b(row + 2, col + 2) / size;
    double excess = 0.0;  // |alpha| |B| - |beta| |A|
    for (std::size_t i = 0; i < 2; ++i) {
      for (std::size_t j = 0; j < 3; ++j) {
        const double x = beta * f.a(row + static_cast<Index>(i), col + static_cast<Index>(j));
        const double y = alpha * f.b(row + static_cast<Index>(i), col + static_cast<Index>(j));
        m[i][j] = x - y;
        excess += std::abs(y) - std::abs(x);
      }
    }
    lead_with_a = excess > 0.0;
  }

  // Making m triangular, and then its first column zero, gives the null vector stably.
  const Rotation<double> tidy = zero_second(m[0][0], m[1][0]);
  for (std::size_t j = 0; j < 3; ++j) tidy.apply(m[0][j], m[1][j]);
  const Rotation<double> outer = zero_first(m[1][1], m[1][2]);
  outer.apply(m[0][1], m[0][2]);
  f.rotate_cols(col + 1, outer, row + 2);
  f.rotate_cols(col, zero_first(m[0][0], m[0][1]), row + 2);

  const auto lead = [&](Index i) { return lead_with_a ? f.a(row + i, col) : f.b(row + i, col); };
  double middle = lead(1);
  double last = lead(2);
  const Rotation<double> lower = zero_second(middle, last);
  lower.apply(middle, last);
  const Rotation<double> upper = zero_second(lead(0), middle);
  f.rotate_rows(row + 1, lower, col);
  f.rotate_rows(row, upper, col);
  for (const Index i : {row + 1, row + 2}) f.a(i, col) = f.b(i, col) = 0.0;
  if (infinite) {
    f.b(row, col) = 0.0;
  } else if (zero) {
    f.a(row, col) = 0.0;
  }
}

// Swaps the block of size `upper` that starts at (row, col) with the next one, of size `lower`.
template <class F>
bool swap_blocks(F& f, Index row, Index col, Index upper, Index lower) {
  if constexpr (kIsReal<typename F::Scalar>) {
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
