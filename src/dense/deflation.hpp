#pragma once

// Finding the places where a Hessenberg pair is not proper (Camps, Meerbergen and Vandebril, "A
// rational QZ method", section 4.2). The pair has unit size. F is a Frame, or a Mirror to work at
// the bottom.

#include "dense/poles.hpp"

namespace rakes::dense {

// Sizes up to which an entry of A, or of B, counts as zero whatever its neighbours are.
struct Negligible {
  double a = smallest_normal / epsilon;
  double b = smallest_normal / epsilon;

  // The rounding errors of the whole pair.
  template <class T>
  static Negligible normwise(MatrixView<T> a, MatrixView<T> b) {
    return {epsilon * frobenius_norm(a), epsilon * frobenius_norm(b)};
  }
};

// If the entries that join rows s, ... to columns ..., s - 1 are negligible in both matrices,
// against the diagonal entries next to them, zeroes them and returns true.
template <class T>
inline bool split_at(Frame<T>& f, Range range, Index s, const Negligible& floor) {
  const bool below = is_real<T> && s + 1 < range.end;
  const bool before = is_real<T> && s - 2 >= range.begin;
  const auto is_negligible = [&](MatrixView<T> m, double least) {
    const double bound = std::max(least, epsilon * (abs1(m(s - 1, s - 1)) + abs1(m(s, s))));
    return abs1(m(s, s - 1)) <= bound && (!below || abs1(m(s + 1, s - 1)) <= bound) &&
           (!before || abs1(m(s, s - 2)) <= bound);
  };
  if (!is_negligible(f.pair().a, floor.a) || !is_negligible(f.pair().b, floor.b)) return false;
  f.a(s, s - 1) = f.b(s, s - 1) = 0.0;
  if (below) f.a(s + 1, s - 1) = f.b(s + 1, s - 1) = 0.0;
  if (before) f.a(s, s - 2) = f.b(s, s - 2) = 0.0;
  return true;
}

// The rows of `range` below its last split.
template <class T>
Range last_block(Frame<T>& f, Range range, const Negligible& floor) {
  Index s = range.end - 1;
  while (s > range.begin && !split_at(f, range, s, floor)) --s;
  return {s, range.end};
}

// If the first columns of A and B are parallel, one rotation zeroes both subdiagonal entries: does
// so and returns true. A first column of B up to `negligible_b` is an infinite eigenvalue.
template <class F>
bool deflate_first(F& f, Range range, const Negligible& floor, double negligible_b) {
  using T = typename F::Scalar;
  const Index top = range.begin;
  if (block_at(f, range, top) == 2) return false;
  const T a1 = f.a(top, top);
  const T a2 = f.a(top + 1, top);
  const T b1 = f.b(top, top);
  const T b2 = f.b(top + 1, top);
  const double a_size = abs1(a1) + abs1(a2);
  const double b_size = abs1(b1) + abs1(b2);
  const bool infinite = b_size <= negligible_b;
  bool lead_with_a = infinite;
  if (!infinite) {
    // The rotation for one column leaves det / (that column's size) in the other matrix.
    const double a_bound = std::max(floor.a, epsilon * (a_size + abs1(f.a(top + 1, top + 1))));
    const double b_bound = std::max(floor.b, epsilon * (b_size + abs1(f.b(top + 1, top + 1))));
    lead_with_a = a_size * b_bound > b_size * a_bound;
    const double det = abs1(times(a1, b2) - times(a2, b1));
    if (det > std::max(a_size * b_bound, b_size * a_bound)) return false;
  }
  f.rotate_rows(top, lead_with_a ? zero_second(a1, a2) : zero_second(b1, b2), top);
  f.a(top + 1, top) = f.b(top + 1, top) = 0.0;
  if (infinite) f.b(top, top) = 0.0;
  return true;
}

// Looks for a negligible diagonal entry where B starts out triangular. If there is one, chases it
// to the top, as in Moler and Stewart's QZ method, deflates it there and returns true.
template <class F>
bool deflate_infinite(F& f, Range range, double negligible_b) {
  Index j = range.begin;
  for (;; ++j) {
    if (j + 1 >= range.end || f.b(j + 1, j) != 0.0 || block_at(f, range, j) == 2) return false;
    if (abs1(f.b(j, j)) <= negligible_b) break;
  }
  f.b(j, j) = 0.0;
  for (; j > range.begin; --j) {
    f.rotate_cols(j - 1, zero_first(f.b(j - 1, j - 1), f.b(j - 1, j)), j + 1);
    f.b(j - 1, j - 1) = 0.0;
    f.rotate_rows(j, zero_second(f.a(j, j - 1), f.a(j + 1, j - 1)), j - 1);
    f.a(j + 1, j - 1) = 0.0;
  }
  f.rotate_rows(j, zero_second(f.a(j, j), f.a(j + 1, j)), j);
  f.a(j + 1, j) = 0.0;
  return true;
}

}  // namespace rakes::dense
