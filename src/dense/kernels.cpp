// Vectorised rotations. Highway compiles this file once for each instruction set.
//
// A list of rotations is applied strip by strip: a strip of the matrix is copied to an aligned
// buffer that fits the first-level cache, transposed if rows are to be rotated, and meets the whole
// list there. That reuses data as a matrix product with the accumulated rotations would, with
// three quarters of its arithmetic, and for any order of the rotations.

#include "dense/kernels.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/kernels.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rakes::dense::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Vectors across a strip: enough independent work to hide the latency from one rotation to the
// next, which shares a column with it.
constexpr Index kStripVectors = 8;
// Copying a strip pays once each of its columns meets this many rotations on average.
constexpr Index kReuseWorthCopying = 2;

// No wider than 512 bits, which bounds the size of a strip.
using Wide = hn::CappedTag<double, 8>;

template <class T>
constexpr Index kParts = kIsReal<T> ? 1 : 2;

template <class T>
HWY_INLINE double* parts(T* x) {
  return reinterpret_cast<double*>(x);
}

#if HWY_TARGET == HWY_SCALAR

template <class T>
constexpr Index lanes() {
  return 1;
}

template <class D, class T>
HWY_INLINE void rotate_vectors(D /*tag*/, T* x, T* y, const Rotation<T>& g) {
  g.apply(*x, *y);
}

template <class T>
HWY_INLINE void rotate_neighbours(T* x, const Rotation<T>& g) {
  g.apply(x[0], x[1]);
}

#else

// Entries in a wide vector.
template <class T>
HWY_INLINE Index lanes() {
  return static_cast<Index>(hn::Lanes(Wide())) / kParts<T>;
}

// (-value, value, -value, ...).
template <class D>
HWY_INLINE auto alternating(D d, double value) {
  return hn::OddEven(hn::Set(d, value), hn::Set(d, -value));
}

template <class D>
HWY_INLINE void rotate_vectors(D d, double* x, double* y, const Rotation<double>& g) {
  const auto c = hn::Set(d, g.c);
  const auto s = hn::Set(d, g.s);
  const auto u = hn::LoadU(d, x);
  const auto v = hn::LoadU(d, y);
  hn::StoreU(hn::MulAdd(c, u, hn::Mul(s, v)), d, x);
  hn::StoreU(hn::NegMulAdd(s, u, hn::Mul(c, v)), d, y);
}

template <class D>
HWY_INLINE void rotate_vectors(D d, Complex* x, Complex* y, const Rotation<Complex>& g) {
  const auto c = hn::Set(d, g.c);
  const auto re = hn::Set(d, g.s.real());
  const auto im = alternating(d, g.s.imag());
  const auto u = hn::LoadU(d, parts(x));
  const auto v = hn::LoadU(d, parts(y));
  hn::StoreU(hn::MulAdd(c, u, hn::MulAdd(im, hn::Reverse2(d, v), hn::Mul(re, v))), d, parts(x));
  hn::StoreU(hn::MulAdd(c, v, hn::MulSub(im, hn::Reverse2(d, u), hn::Mul(re, u))), d, parts(y));
}

// Rotates x[0] and x[1], which share one vector.
HWY_INLINE void rotate_neighbours(double* x, const Rotation<double>& g) {
  const hn::CappedTag<double, 2> d;
  const auto u = hn::LoadU(d, x);
  const auto crossed = hn::Mul(alternating(d, -g.s), hn::Reverse2(d, u));
  hn::StoreU(hn::MulAdd(hn::Set(d, g.c), u, crossed), d, x);
}

HWY_INLINE void rotate_neighbours(Complex* x, const Rotation<Complex>& g) {
#if HWY_TARGET <= HWY_AVX2 && HWY_ARCH_X86
  const hn::CappedTag<double, 4> d;
  const auto u = hn::LoadU(d, parts(x));
  const auto re = hn::ConcatUpperLower(d, hn::Set(d, -g.s.real()), hn::Set(d, g.s.real()));
  const auto other = hn::SwapAdjacentBlocks(u);
  const auto crossed =
      hn::MulAdd(alternating(d, g.s.imag()), hn::Reverse2(d, other), hn::Mul(re, other));
  hn::StoreU(hn::MulAdd(hn::Set(d, g.c), u, crossed), d, parts(x));
#else
  rotate_vectors(hn::CappedTag<double, 2>(), x, x + 1, g);
#endif
}

#endif

// Rotates `count` entries of the columns at each of the pointers and one stride further.
template <class T, class Step>
HWY_INLINE void over_column(Index count, const Step& step) {
  const Index wide = lanes<T>();
  Index i = 0;
  for (; i + wide <= count; i += wide) step(Wide(), i);
  if (wide * kParts < T >> 4 && (count - i) * kParts<T> >= 4) {
    step(hn::CappedTag<double, 4>(), i);
    i += 4 / kParts<T>;
  }
  if ((count - i) * kParts<T> >= 2) {
    step(hn::CappedTag<double, 2>(), i);
    i += 2 / kParts<T>;
  }
  if constexpr (kIsReal<T>) {
    if (i < count) step(hn::CappedTag<double, 1>(), i);
  }
}

template <class T>
void rotate_cols(T* a, Index a_stride, T* b, Index b_stride, Index count, double c, T s) {
  const Rotation<T> g{c, s};
  over_column<T>(count, [&](auto d, Index i) HWY_ATTR {
    rotate_vectors(d, a + i, a + a_stride + i, g);
    rotate_vectors(d, b + i, b + b_stride + i, g);
  });
}

template <class T>
void rotate_rows(T* a, Index a_stride, T* b, Index b_stride, Index count, double c, T s) {
  const Rotation<T> g{c, s};
  for (Index j = 0; j < count; ++j) {
    rotate_neighbours(a + j * a_stride, g);
    rotate_neighbours(b + j * b_stride, g);
  }
}

// The rows, or columns, that a list touches.
struct Span {
  Index first;
  Index size;
};

template <class T>
Span span_of(const RotationList<T>& list) {
  Index first = list.front().index;
  Index last = first;
  for (const auto& placed : list) {
    first = std::min(first, placed.index);
    last = std::max(last, placed.index);
  }
  return {first, last - first + 2};
}

template <class T>
bool is_worth_copying(const RotationList<T>& list, Span span) {
  return static_cast<Index>(list.size()) >= kReuseWorthCopying * span.size;
}

template <Index kVectors, class T>
void rotate_strip(T* strip, const RotationList<T>& list, Index first) {
  const Index wide = lanes<T>();
  const Index stride = kStripVectors * wide;
  for (const auto& placed : list) {
    const Rotation<T> g = placed.rotation;
    T* x = strip + (placed.index - first) * stride;
    for (Index v = 0; v < kVectors; ++v) {
      rotate_vectors(Wide(), x + v * wide, x + stride + v * wide, g);
    }
  }
}

// Applies the list to `total` vectors, strip by strip. move(strip, start, out) copies the vectors
// from `start` on into the strip, or back.
template <class T, class Move>
HWY_INLINE void over_strips(Index total, const RotationList<T>& list, Span span, const Move& move) {
  const Index wide = lanes<T>();
  const Index stride = kStripVectors * wide;
  const auto size = static_cast<std::size_t>(stride * span.size * kParts<T>);
  const auto buffer = hwy::AllocateAligned<double>(size);
  if (!buffer) throw std::bad_alloc();
  T* data = reinterpret_cast<T*>(buffer.get());
  // Lanes beyond the end of a short strip take part in the arithmetic.
  if (total < stride) std::fill_n(buffer.get(), size, 0.0);
  for (Index start = 0; start < total; start += stride) {
    const MatrixView<T> strip(data, std::min(stride, total - start), span.size, stride);
    move(strip, start, false);
    switch ((strip.rows() - 1) / (2 * wide)) {
      case 0:
        rotate_strip<2>(data, list, span.first);
        break;
      case 1:
        rotate_strip<4>(data, list, span.first);
        break;
      case 2:
        rotate_strip<6>(data, list, span.first);
        break;
      default:
        rotate_strip<kStripVectors>(data, list, span.first);
    }
    move(strip, start, true);
  }
}

template <class T>
void rotate_cols_by_list(MatrixView<T> m, const RotationList<T>& list) {
  if (m.empty() || list.empty()) return;
  const Span span = span_of(list);
  if (!is_worth_copying(list, span)) {
    for (const auto& placed : list) {
      const Rotation<T> g = placed.rotation;
      T* x = &m(0, placed.index);
      T* y = x + m.stride();
      over_column<T>(m.rows(),
                     [&](auto d, Index i) HWY_ATTR { rotate_vectors(d, x + i, y + i, g); });
    }
    return;
  }
  over_strips(m.rows(), list, span, [&](MatrixView<T> strip, Index start, bool out) HWY_ATTR {
    for (Index j = 0; j < span.size; ++j) {
      T* inside = &strip(0, j);
      T* outside = &m(start, span.first + j);
      const double* from = parts(out ? inside : outside);
      double* to = parts(out ? outside : inside);
      over_column<double>(strip.rows() * kParts<T>, [&](auto d, Index i) HWY_ATTR {
        hn::StoreU(hn::LoadU(d, from + i), d, to + i);
      });
    }
  });
}

template <class T>
void transpose(MatrixView<T> from, MatrixView<T> to) {
  // Tiles whose columns are a cache line long.
  constexpr Index kTile = 8 / kParts<T>;
  Index j = 0;
  for (; j + kTile <= from.cols(); j += kTile) {
    for (Index i = 0; i < from.rows(); ++i) {
      for (Index k = j; k < j + kTile; ++k) to(k, i) = from(i, k);
    }
  }
  for (; j < from.cols(); ++j) {
    for (Index i = 0; i < from.rows(); ++i) to(j, i) = from(i, j);
  }
}

template <class T>
void rotate_rows_by_list(MatrixView<T> m, const RotationList<T>& list) {
  if (m.empty() || list.empty()) return;
  const Span span = span_of(list);
  if (!is_worth_copying(list, span)) {
    // Enough columns at a time that a store has retired before the next rotation loads it.
    constexpr Index kColumns = 32;
    for (Index start = 0; start < m.cols(); start += kColumns) {
      const Index end = std::min(start + kColumns, m.cols());
      for (const auto& placed : list) {
        const Rotation<T> g = placed.rotation;
        for (Index j = start; j < end; ++j) rotate_neighbours(&m(placed.index, j), g);
      }
    }
    return;
  }
  over_strips(m.cols(), list, span, [&](MatrixView<T> strip, Index start, bool out) HWY_ATTR {
    const MatrixView<T> outside = m.block(span.first, start, span.size, strip.rows());
    transpose(out ? strip : outside, out ? outside : strip);
  });
}

template <class T>
Kernels<T> kernels() {
  return {rotate_rows<T>, rotate_cols<T>, rotate_rows_by_list<T>, rotate_cols_by_list<T>};
}

}  // namespace

void real_kernels(Kernels<double>* out) { *out = kernels<double>(); }
void complex_kernels(Kernels<Complex>* out) { *out = kernels<Complex>(); }

}  // namespace rakes::dense::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rakes::dense {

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

}  // namespace rakes::dense
#endif
