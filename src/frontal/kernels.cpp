// Highway compiles this file once for each instruction set.
#include "frontal/kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

// Vectors of unknown length cannot be kept in an array, and SSSE3 adds nothing between the scalar
// code and SSE4.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "frontal/kernels.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h

#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rakes::frontal::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;

using Tag = hn::CappedTag<double, strip_rows>;
using Vector = hn::Vec<Tag>;
constexpr Tag tag;
constexpr size_t lanes = hn::MaxLanes(tag);
/// The vectors in one column of a strip.
constexpr size_t pieces = strip_rows / lanes;
/// Doubles ahead of a sweep at which memory is asked for.
constexpr size_t lookahead = 1536;

template <class T>
HWY_INLINE const double* doubles(const T* x) {
  return reinterpret_cast<const double*>(x);
}

// std::complex's own product looks out for NaN, which keeps a loop from being vectorised.
HWY_INLINE double times(double x, double y) { return x * y; }
HWY_INLINE Complex times(Complex x, Complex y) {
  return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
}

template <class T>
double largest(const T* entries, size_t count) {
  const double* x = doubles(entries);
  const size_t size = count * parts<T>;
  Vector most = hn::Zero(tag);
  size_t i = 0;
  for (; i + lanes <= size; i += lanes) most = hn::Max(most, hn::Abs(hn::LoadU(tag, x + i)));
  double result = hn::GetLane(hn::MaxOfLanes(tag, most));
  for (; i < size; ++i) result = std::max(result, std::abs(x[i]));
  return result;
}

template <class T>
void scale(T factor, T* x, size_t count) {
  for (size_t i = 0; i < count; ++i) x[i] = times(factor, x[i]);
}

/// y -= factor x.
template <class T>
HWY_INLINE void subtract_multiple(T factor, const T* HWY_RESTRICT x, T* HWY_RESTRICT y,
                                  size_t count) {
  size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
  const Vector real = hn::Set(tag, std::real(factor));
  const Vector imag =
      hn::OddEven(hn::Set(tag, std::imag(factor)), hn::Set(tag, -std::imag(factor)));
  for (constexpr size_t step = lanes / parts<T>; i + step <= count; i += step) {
    const Vector v = hn::LoadU(tag, doubles(x + i));
    Vector sum = hn::NegMulAdd(real, v, hn::LoadU(tag, doubles(y + i)));
    if constexpr (parts<T> == 2) sum = hn::NegMulAdd(imag, hn::Shuffle01(v), sum);
    hn::StoreU(sum, tag, reinterpret_cast<double*>(y + i));
  }
#endif
  for (; i < count; ++i) y[i] -= times(factor, x[i]);
}

template <class T>
void subtract_rank_one(const T* x, const T* y, size_t stride, View<T> c) {
  for (size_t j = 0; j < c.columns; ++j) subtract_multiple(y[j * stride], x, c.column(j), c.rows);
}

template <class T>
void solve_transposed(View<T> a, View<T> x) {
  constexpr size_t block = 256;  // rows that stay in the first-level cache
  for (size_t first = 0; first < x.rows; first += block) {
    const View<T> part = x.row_range(first, std::min(first + block, x.rows));
    for (size_t k = 0; k + 1 < x.columns; ++k) {
      subtract_rank_one(part.column(k), &a(k + 1, k), 1, part.column_range(k + 1, x.columns));
    }
  }
}

template <class T>
HWY_INLINE void store_column(const T* HWY_RESTRICT from, const T* factor, double* HWY_RESTRICT to) {
  for (size_t i = 0; i < strip_rows; ++i) {
    const T entry = factor == nullptr ? from[i] : times(*factor, from[i]);
    to[i] = std::real(entry);
    if constexpr (parts<T> == 2) to[strip_rows + i] = std::imag(entry);
  }
}

template <class T>
void pack(View<T> upper, View<T> lower, const T* factors, const Trapezoid& to, Strips strips) {
  for (size_t s = strips.first; s < strips.last; ++s) {
    const size_t top = s * strip_rows;
    const bool is_lower = top >= upper.rows;
    const View<T> source = is_lower ? lower : upper;
    const size_t row = is_lower ? top - upper.rows : top;
    const size_t whole = row + strip_rows <= source.rows ? std::min(top, to.columns) : 0;
    double* out = to.start_of(s);
    for (size_t k = 0; k < to.columns_of(s); ++k, out += strip_rows * parts<T>) {
      const T* factor = factors == nullptr ? nullptr : factors + k;
      if (k < whole) {
        store_column(&source(row, k), factor, out);
        continue;
      }
      std::array<T, strip_rows> column{};
      for (size_t i = std::max(top, k + 1); i < std::min(top + strip_rows, to.rows); ++i) {
        column[i - top] = i < upper.rows ? upper(i, k) : lower(i - upper.rows, k);
      }
      store_column(column.data(), factor, out);
    }
  }
}

/// The rows of one strip, in registers, for `width` real columns.
template <size_t width>
struct Rows {
  HWY_INLINE Rows(View<double> w, size_t top) {
    for (size_t j = 0; j < width; ++j) {
      for (size_t v = 0; v < pieces; ++v) at[j][v] = hn::Load(tag, &w(top + v * lanes, j));
    }
  }
  Vector at[width][pieces];  // NOLINT(modernize-avoid-c-arrays): std::array drops the alignment
};

/// Subtracts the first columns of a strip, times the same rows of w, from its own rows of w.
template <size_t kinds, size_t width>
HWY_INLINE void subtract_strip(const double* strip, size_t columns, View<double> w, size_t top) {
  Rows<width> sums(w, top);
  for (size_t k = 0; k < columns; ++k, strip += kinds * strip_rows) {
    for (size_t part = 0; part < kinds; ++part)
      hwy::Prefetch(strip + lookahead + part * strip_rows);
    for (size_t j = 0; j < width; j += kinds) {
      const Vector real = hn::Set(tag, w(k, j));
      for (size_t v = 0; v < pieces; ++v) {
        const Vector entry = hn::Load(tag, strip + v * lanes);
        sums.at[j][v] = hn::NegMulAdd(entry, real, sums.at[j][v]);
        if constexpr (kinds == 2) {
          const Vector imag = hn::Set(tag, w(k, j + 1));
          const Vector other = hn::Load(tag, strip + strip_rows + v * lanes);
          sums.at[j][v] = hn::MulAdd(other, imag, sums.at[j][v]);
          sums.at[j + 1][v] =
              hn::NegMulAdd(other, real, hn::NegMulAdd(entry, imag, sums.at[j + 1][v]));
        }
      }
    }
  }
  for (size_t j = 0; j < width; ++j) {
    for (size_t v = 0; v < pieces; ++v) hn::Store(sums.at[j][v], tag, &w(top + v * lanes, j));
  }
}

/// Adds the first columns of a strip, times its own rows of w, lane by lane to their sums.
template <size_t kinds, size_t width>
HWY_INLINE void add_strip(const double* strip, size_t columns, View<double> w, size_t top,
                          double* sums) {
  const Rows<width> x(w, top);
  for (size_t k = 0; k < columns; ++k, strip += kinds * strip_rows, sums += width * lanes) {
    for (size_t part = 0; part < kinds; ++part)
      hwy::Prefetch(strip + lookahead + part * strip_rows);
    for (size_t j = 0; j < width; j += kinds) {
      Vector real = hn::Load(tag, sums + j * lanes);
      Vector imag = hn::Load(tag, sums + (j + kinds - 1) * lanes);
      for (size_t v = 0; v < pieces; ++v) {
        const Vector entry = hn::Load(tag, strip + v * lanes);
        real = hn::MulAdd(entry, x.at[j][v], real);
        if constexpr (kinds == 2) {
          const Vector other = hn::Load(tag, strip + strip_rows + v * lanes);
          real = hn::NegMulAdd(other, x.at[j + 1][v], real);
          imag = hn::MulAdd(other, x.at[j][v], hn::MulAdd(entry, x.at[j + 1][v], imag));
        }
      }
      hn::Store(real, tag, sums + j * lanes);
      if constexpr (kinds == 2) hn::Store(imag, tag, sums + (j + 1) * lanes);
    }
  }
}

/// Entry i of a column whose imaginary parts, if any, come `gap` after the real ones.
template <class T>
HWY_INLINE T entry_of(const double* column, size_t gap, size_t i) {
  if constexpr (parts<T> == 1) {
    return column[i];
  } else {
    return {column[i], column[gap + i]};
  }
}

/// Solves with the diagonal block of a strip, which has so many columns, or with its transpose.
template <class T, bool is_transposed>
HWY_INLINE void solve_block(const double* block, size_t columns, View<double> w, size_t top) {
  for (size_t j = 0; j < w.columns; j += parts<T>) {
    std::array<T, strip_rows> x;
    for (size_t i = 0; i < strip_rows; ++i) x[i] = entry_of<T>(&w(top, j), w.stride, i);
#pragma GCC unroll 8
    for (size_t step = 0; step + 1 < strip_rows; ++step) {
      const size_t k = is_transposed ? strip_rows - 2 - step : step;
      if (k >= columns) continue;
      const double* column = block + k * strip_rows * parts<T>;
#pragma GCC unroll 8
      for (size_t i = strip_rows - 1; i > k; --i) {
        x[is_transposed ? k : i] -=
            times(entry_of<T>(column, strip_rows, i), x[is_transposed ? i : k]);
      }
    }
    for (size_t i = 0; i < strip_rows; ++i) {
      w(top + i, j) = std::real(x[i]);
      if constexpr (parts<T> == 2) w(top + i, j + 1) = std::imag(x[i]);
    }
  }
}

template <class T, size_t width>
void forward_narrow(const Trapezoid& l, Strips strips, View<double> w) {
  for (size_t s = strips.first; s < strips.last; ++s) {
    const size_t top = s * strip_rows;
    const size_t before = std::min(top, l.columns);
    const double* strip = l.start_of(s);
    subtract_strip<parts<T>, width>(strip, before, w, top);
    if (top < l.columns) {
      solve_block<T, false>(strip + before * strip_rows * parts<T>, l.columns_of(s) - top, w, top);
    }
  }
}

template <class T, size_t width>
void backward_narrow(const Trapezoid& l, Strips strips, View<double> w, View<double> earlier,
                     double* sums) {
  if (strips.first == strips.last) return;
  std::fill_n(sums, l.columns_of(strips.last - 1) * width * lanes, 0.0);
  const auto subtract_sums = [&](size_t first, size_t last, View<double> target) HWY_ATTR {
    for (size_t k = first; k < last; ++k) {
      for (size_t j = 0; j < width; ++j) {
        const Vector sum = hn::Load(tag, sums + (k * width + j) * lanes);
        target(k, j) -= hn::GetLane(hn::SumOfLanes(tag, sum));
      }
    }
  };
  for (size_t s = strips.last; s-- > strips.first;) {
    const size_t top = s * strip_rows;
    const size_t before = std::min(top, l.columns);
    const double* strip = l.start_of(s);
    if (top < l.columns) {
      subtract_sums(top, l.columns_of(s), w);
      solve_block<T, true>(strip + before * strip_rows * parts<T>, l.columns_of(s) - top, w, top);
    }
    add_strip<parts<T>, width>(strip, before, w, top, sums);
  }
  subtract_sums(0, std::min(strips.first * strip_rows, l.columns), earlier);
}

using WideTag = hn::CappedTag<double, wide>;
constexpr WideTag wide_tag;
constexpr size_t wide_lanes = hn::MaxLanes(wide_tag);

/// One row of interleaved vectors, or as many of them as a register holds.
template <size_t kinds>
struct Row {
  static constexpr size_t size = kinds * wide;

  Row() = default;
  HWY_INLINE explicit Row(const double* row)
      : real(hn::Load(wide_tag, row)), imag(hn::Load(wide_tag, row + size - wide)) {}
  HWY_INLINE void store(double* row) const {
    hn::Store(real, wide_tag, row);
    if constexpr (kinds == 2) hn::Store(imag, wide_tag, row + wide);
  }
  /// Takes an entry of a strip.
  HWY_INLINE void subtract(const double* entry, const Row& x) {
    const auto a = hn::Set(wide_tag, entry[0]);
    real = hn::NegMulAdd(a, x.real, real);
    if constexpr (kinds == 2) {
      const auto b = hn::Set(wide_tag, entry[strip_rows]);
      real = hn::MulAdd(b, x.imag, real);
      imag = hn::NegMulAdd(b, x.real, hn::NegMulAdd(a, x.imag, imag));
    }
  }

  hn::Vec<WideTag> real;
  hn::Vec<WideTag> imag;
};

/// The first columns of a strip, between its own rows and the first ones of `other`. As many of its
/// rows as fit the registers stay there.
template <size_t kinds, bool is_transposed>
HWY_INLINE void sweep_strip(const double* strip, size_t columns, double* own, double* other) {
  constexpr size_t held = strip_rows / kinds;
  for (size_t part = 0; part < kinds; ++part, own += held * Row<kinds>::size) {
    std::array<Row<kinds>, held> rows;
    for (size_t i = 0; i < held; ++i) rows[i] = Row<kinds>(own + i * Row<kinds>::size);
    for (size_t k = 0; k < columns; ++k) {
      const double* column = strip + k * kinds * strip_rows;
      hwy::Prefetch(column + lookahead + part * strip_rows);
      Row<kinds> row(other + k * Row<kinds>::size);
      for (size_t i = 0; i < held; ++i) {
        (is_transposed ? row : rows[i])
            .subtract(column + part * held + i, is_transposed ? rows[i] : row);
      }
      if (is_transposed) row.store(other + k * Row<kinds>::size);
    }
    for (size_t i = 0; i < held && !is_transposed; ++i) rows[i].store(own + i * Row<kinds>::size);
  }
}

template <size_t kinds, bool is_transposed>
HWY_INLINE void solve_wide_block(const double* block, size_t columns, double* own) {
  std::array<Row<kinds>, strip_rows> rows;
  for (size_t i = 0; i < strip_rows; ++i) rows[i] = Row<kinds>(own + i * Row<kinds>::size);
#pragma GCC unroll 8
  for (size_t step = 0; step + 1 < strip_rows; ++step) {
    const size_t k = is_transposed ? strip_rows - 2 - step : step;
    if (k >= columns) continue;
#pragma GCC unroll 8
    for (size_t i = strip_rows - 1; i > k; --i) {
      rows[is_transposed ? k : i].subtract(block + k * kinds * strip_rows + i,
                                           rows[is_transposed ? i : k]);
    }
  }
  for (size_t i = 0; i < strip_rows; ++i) rows[i].store(own + i * Row<kinds>::size);
}

template <size_t kinds, bool is_transposed>
void sweep_wide(const Trapezoid& l, Strips strips, double* w, double* other) {
  for (size_t step = 0; step < strips.last - strips.first; ++step) {
    const size_t s = is_transposed ? strips.last - 1 - step : strips.first + step;
    const size_t top = s * strip_rows;
    const size_t before = std::min(top, l.columns);
    const double* strip = l.start_of(s);
    for (size_t v = 0; v < wide; v += wide_lanes) {
      double* own = w + top * Row<kinds>::size + v;
      if (!is_transposed) sweep_strip<kinds, false>(strip, before, own, other + v);
      if (top < l.columns) {
        solve_wide_block<kinds, is_transposed>(strip + before * kinds * strip_rows,
                                               l.columns_of(s) - top, own);
      }
      if (is_transposed) sweep_strip<kinds, true>(strip, before, own, other + v);
    }
  }
}

template <class T>
void forward(const Trapezoid& l, Strips strips, View<double> w) {
  if (w.columns > 2) return sweep_wide<parts<T>, false>(l, strips, w.data, w.data);
  (w.columns == 2 ? forward_narrow<T, 2> : forward_narrow<T, parts<T>>)(l, strips, w);
}

template <class T>
void backward(const Trapezoid& l, Strips strips, View<double> w, View<double> earlier,
              double* sums) {
  if (w.columns > 2) return sweep_wide<parts<T>, true>(l, strips, w.data, earlier.data);
  (w.columns == 2 ? backward_narrow<T, 2> : backward_narrow<T, parts<T>>)(l, strips, w, earlier,
                                                                          sums);
}

template <class T>
Kernels<T> kernels() {
  return {largest<T>, scale<T>,   subtract_rank_one<T>, solve_transposed<T>,
          pack<T>,    forward<T>, backward<T>};
}

}  // namespace

void real_kernels(Kernels<double>* out) { *out = kernels<double>(); }
void complex_kernels(Kernels<Complex>* out) { *out = kernels<Complex>(); }

}  // namespace rakes::frontal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rakes::frontal {

HWY_EXPORT(real_kernels);
HWY_EXPORT(complex_kernels);

template <>
Kernels<double> best_kernels() {
  Kernels<double> result{};
  HWY_DYNAMIC_DISPATCH(real_kernels)(&result);
  return result;
}

template <>
Kernels<Complex> best_kernels() {
  Kernels<Complex> result{};
  HWY_DYNAMIC_DISPATCH(complex_kernels)(&result);
  return result;
}

}  // namespace rakes::frontal
#endif
