#pragma once

// Changing and moving the poles of a Hessenberg pair (Camps, Meerbergen and Vandebril, "A rational
// QZ method", section 2.2), with 2x2 blocks for the conjugate poles of a real pair.
//
// F is a Frame, or a Mirror to work from the bottom; its window covers the positions concerned.
// Poles that are passed in have a real beta and unit size, and in a list for a real pair each
// complex one is followed by its conjugate.

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "dense/matrix.hpp"
#include "dense/swap.hpp"
#include "dense/two_by_two.hpp"

namespace rakes::dense {

// The size of the pole block that starts at position j.
template <class F>
Index block_at(const F& f, Range range, Index j) {
  if constexpr (is_real<typename F::Scalar>) {
    if (j + 2 < range.end && (f.a(j + 2, j) != 0.0 || f.b(j + 2, j) != 0.0)) return 2;
  }
  return 1;
}

// The size of the pole block that ends just before position j.
template <class F>
Index block_before(const F& f, Range range, Index j) {
  return j - 2 >= range.begin ? block_at(f, range, j - 2) : 1;
}

// Moves the block of `size` poles at position `from` up to position `to`, adding to `swaps`.
// Returns false, with the block part of the way, if a swap is rejected.
template <class F>
bool move_up(F& f, Index from, Index size, Index to, std::int64_t& swaps) {
  const Range passed{to, from + 1};
  while (from > to) {
    const Index upper = block_before(f, passed, from);
    from -= upper;
    if (!swap_blocks(f, from + 1, from, upper, size)) return false;
    swaps += upper * size;
  }
  return true;
}

template <class F>
bool move_down(F& f, Index from, Index size, Index to, std::int64_t& swaps) {
  auto&& mirror = mirrored(f);
  return move_up(mirror, -from - size, size, -to - size, swaps);
}

// B is triangular in `range`. Makes A Hessenberg there, together with the column before the range,
// in which B is zero. This is Moler and Stewart's reduction.
template <class F>
void reduce_with_spike(F& f, Range range) {
  for (Index j = range.begin - 1; j + 2 < range.end; ++j) {
    for (Index i = range.end - 1; i > j + 1; --i) {
      if (f.a(i, j) == 0.0) continue;
      f.rotate_rows(i - 1, zero_second(f.a(i - 1, j), f.a(i, j)), j);
      f.a(i, j) = 0.0;
      f.rotate_cols(i - 1, zero_first(f.b(i, i - 1), f.b(i, i)), range.end - 1);
      f.b(i, i - 1) = 0.0;
    }
  }
}

// Makes the `count` poles from position `first` on infinite. Their rows and columns may be full.
template <class F>
void make_poles_infinite(F& f, Index first, Index count) {
  const Index last_row = first + count;
  for (Index j = first; j < last_row; ++j) {
    for (Index i = last_row; i > j; --i) {
      if (f.b(i, j) == 0.0) continue;
      f.rotate_rows(i - 1, zero_second(f.b(i - 1, j), f.b(i, j)), first);
      f.b(i, j) = 0.0;
    }
  }
  auto&& mirror = mirrored(f);
  reduce_with_spike(mirror, mirrored(Range{first, last_row}));
}

// Changes the two poles at the top, which form whole blocks, to `pole` and its conjugate.
//
// The left null vector of the leading 3x2 block of A - z B is the cross product y(z) of its
// columns, and z is a pole when y(z) starts with a zero. So Q's first column is normal to the real
// and imaginary parts of y(pole).
template <class F>
void change_first_two_poles(F& f, Index top, const Ratio& pole) {
  const auto column = [&](Index j) {
    std::array<Complex, 3> x;
    double size = 0.0;
    for (Index i = 0; i < 3; ++i) {
      at(x, i) = pole.beta.real() * f.a(top + i, j) - pole.alpha * f.b(top + i, j);
      size += abs1(at(x, i));
    }
    const double factor = unit_scale(size);
    for (Complex& entry : x) entry *= factor;
    return x;
  };
  const std::array<Complex, 3> u = column(top);
  const std::array<Complex, 3> v = column(top + 1);
  std::array<Complex, 3> y = {times(u[1], v[2]) - times(u[2], v[1]),
                              times(u[2], v[0]) - times(u[0], v[2]),
                              times(u[0], v[1]) - times(u[1], v[0])};
  const double factor = unit_scale(abs1(y[0]) + abs1(y[1]) + abs1(y[2]));
  for (Complex& entry : y) entry *= factor;
  const auto wedge = [](Complex p, Complex q) { return p.real() * q.imag() - p.imag() * q.real(); };
  double middle = wedge(y[2], y[0]);
  double last = wedge(y[0], y[1]);
  const Rotation<double> lower = zero_second(middle, last);
  lower.apply(middle, last);
  f.rotate_rows(top + 1, lower, top);
  f.rotate_rows(top, zero_second(wedge(y[1], y[2]), middle), top);
}

// Changes the first pole, or the first two if `pole` needs its conjugate. A block that is in the
// way of a real pole leaves an infinite pole in the second position.
template <class F>
void change_first_pole(F& f, Range range, const Ratio& pole) {
  using T = typename F::Scalar;
  const Index top = range.begin;
  if constexpr (is_real<T>) {
    if (width_of<T>(pole) == 2) {
      if (block_at(f, range, top + 1) == 2) swap_blocks(f, top + 1, top, 1, 2);
      return change_first_two_poles(f, top, pole);
    }
    if (block_at(f, range, top) == 2) make_poles_infinite(f, top, 2);
  }
  const T alpha = scalar_cast<T>(pole.alpha);
  const double beta = pole.beta.real();
  const auto entry = [&](Index i) { return beta * f.a(i, top) - times(alpha, f.b(i, top)); };
  f.rotate_rows(top, zero_second(entry(top), entry(top + 1)), top);
  // The ratio is made exact, in the matrix that rounding disturbs less by it. Entries that are tiny
  // against their columns would otherwise lose the pole.
  T& a = f.a(top + 1, top);
  T& b = f.b(top + 1, top);
  const double a_size = beta * (abs1(f.a(top, top)) + abs1(a));
  const double b_size = abs1(alpha) * (abs1(f.b(top, top)) + abs1(b));
  if (alpha == 0.0 || a_size > b_size) {
    a = times(alpha, b) / beta;
  } else {
    b = beta == 0.0 ? T() : beta * a / alpha;
  }
}

// Replaces as many poles at the top as there are new ones, which end up tightly packed, the first
// of the list lowest. Returns the position where the pack starts: it is one down when a conjugate
// pair of poles could be replaced only by half. Returns nothing if a swap is rejected.
template <class F>
std::optional<Index> introduce(F& f, Range range, const std::vector<Ratio>& poles,
                               std::int64_t& swaps) {
  Range pack{range.begin, range.begin};
  for (Index k = 0; k < length(poles);) {
    const Index width = width_of<typename F::Scalar>(at(poles, k));
    while (pack.begin - range.begin < width) {
      const Index size = block_at(f, range, pack.end);
      if (!move_up(f, pack.end, size, pack.begin, swaps)) return std::nullopt;
      pack = {pack.begin + size, pack.end + size};
    }
    change_first_pole(f, Range{range.begin, pack.begin + 1}, at(poles, k));
    pack.begin -= width;
    if (!move_down(f, range.begin, width, pack.begin, swaps)) return std::nullopt;
    k += width;
  }
  return pack.begin;
}

// Gives a pair whose poles are all infinite the listed ones, from the top down, and leaves any
// further positions infinite. Only swaps with infinite poles are needed, which cannot be rejected.
template <class F>
void place_poles(F& f, Range range, const std::vector<Ratio>& poles) {
  std::int64_t swaps = 0;
  for (Index k = length(poles); k > 0;) {
    const Ratio& pole = at(poles, k - 1);
    const Index width = width_of<typename F::Scalar>(pole);
    k -= width;
    if (k < 0) break;  // Half of a conjugate pair.
    change_first_pole(f, range, pole);
    move_down(f, range.begin, width, range.begin + k, swaps);
  }
}

// Makes B triangular in each pole block.
template <class T>
void tidy_pole_blocks(Frame<T>& f, Range range) {
  for (Index j = range.begin; j + 2 < range.end; ++j) {
    if (f.b(j + 2, j) == 0.0) continue;
    f.rotate_rows(j + 1, zero_second(f.b(j + 1, j), f.b(j + 2, j)), j);
    f.b(j + 2, j) = 0.0;
  }
}

// The poles of `range` as the matrices hold them.
template <class T>
std::vector<Ratio> read_poles(const Frame<T>& f, Range range) {
  std::vector<Ratio> poles;
  for (Index j = range.begin; j + 1 < range.end; j = range.begin + length(poles)) {
    if (block_at(f, range, j) == 1) {
      poles.push_back({f.a(j + 1, j), f.b(j + 1, j)});
    } else {
      for (const Ratio& pole : block_eigenvalues(f.pair(), j + 1, j)) poles.push_back(pole);
    }
  }
  return poles;
}

// The list in the form that the functions above take.
inline std::vector<Ratio> with_real_betas(std::vector<Ratio> poles) {
  for (Ratio& pole : poles) pole = with_real_beta(pole);
  return poles;
}

}  // namespace rakes::dense
