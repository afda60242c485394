// Vectorised rotations. Highway compiles this file once for each instruction set.
//
// A list of rotations is applied strip by strip: a strip of the matrix is copied to an aligned
// buffer that fits the first-level cache, transposed if rows are to be rotated, and meets the whole
// list there. That reuses data as a matrix product with the accumulated rotations would, with
// three quarters of its arithmetic, and for any order of the rotations.

#include "dense/kernels.hpp"

#include <algorithm>
#include <array>

#include "dense/matrix.hpp"

// Vectors of unknown length cannot be kept in an array, and SSSE3 adds nothing between the scalar
// code and SSE4.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dense/kernels.cpp"
#include <hwy/foreach_target.h>  // must precede highway.h

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rakes::dense::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Vectors across a strip. One column of a strip fits the registers, beside a rotation.
constexpr Index strip_vectors = 8;
// Copying a strip pays once each of its columns meets this many rotations on average.
constexpr Index reuse_worth_copying = 2;

// Columns that are a multiple of this apart compete for the same few cache sets.
constexpr Index aliasing_bytes = 2048;

// No wider than 512 bits, which bounds the size of a strip.
using Wide = hn::CappedTag<double, 8>;

template <class T>
constexpr Index parts_per_entry = is_real<T> ? 1 : 2;

template <class T>
HWY_INLINE double* parts(T* x) {
  return reinterpret_cast<double*>(x);
}

#if HWY_TARGET == HWY_SCALAR

// Entries in a wide vector.
template <class T>
constexpr Index lanes = 1;

template <class D, class T>
HWY_INLINE T load(D /*tag*/, const T* x) {
  return *x;
}

template <class D, class T>
HWY_INLINE void store(D /*tag*/, T value, T* x) {
  *x = value;
}

template <class D, class T>
HWY_INLINE void turn(D /*tag*/, T& u, T& v, const Rotation<T>& g) {
  g.apply(u, v);
}

template <class T>
HWY_INLINE void rotate_neighbours(T* x, const Rotation<T>& g) {
  g.apply(x[0], x[1]);
}

#else

template <class T>
constexpr Index lanes = static_cast<Index>(hn::MaxLanes(Wide())) / parts_per_entry<T>;

template <class D, class T>
HWY_INLINE auto load(D d, T* x) {
  return hn::LoadU(d, parts(x));
}

template <class D, class T>
HWY_INLINE void store(D d, hn::Vec<D> value, T* x) {
  hn::StoreU(value, d, parts(x));
}

// (-value, value, -value, ...).
template <class D>
HWY_INLINE auto alternating(D d, double value) {
  return hn::OddEven(hn::Set(d, value), hn::Set(d, -value));
}

template <class D>
HWY_INLINE void turn(D d, hn::Vec<D>& u, hn::Vec<D>& v, const Rotation<double>& g) {
  const auto c = hn::Set(d, g.c);
  const auto s = hn::Set(d, g.s);
  const auto first = hn::MulAdd(c, u, hn::Mul(s, v));
  v = hn::NegMulAdd(s, u, hn::Mul(c, v));
  u = first;
}

template <class D>
HWY_INLINE void turn(D d, hn::Vec<D>& u, hn::Vec<D>& v, const Rotation<Complex>& g) {
  const auto c = hn::Set(d, g.c);
  const auto re = hn::Set(d, g.s.real());
  const auto im = alternating(d, g.s.imag());
  const auto first = hn::MulAdd(im, hn::Reverse2(d, v), hn::MulAdd(c, u, hn::Mul(re, v)));
  v = hn::MulAdd(im, hn::Reverse2(d, u), hn::MulSub(c, v, hn::Mul(re, u)));
  u = first;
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
  const hn::CappedTag<double, 2> d;
  auto u = load(d, x);
  auto v = load(d, x + 1);
  turn(d, u, v, g);
  store(d, u, x);
  store(d, v, x + 1);
#endif
}

#endif

template <class D, class T>
HWY_INLINE void rotate_vectors(D d, T* x, T* y, const Rotation<T>& g) {
  auto u = load(d, x);
  auto v = load(d, y);
  turn(d, u, v, g);
  store(d, u, x);
  store(d, v, y);
}

// Covers `count` entries by calls step(tag, offset), with ever narrower vectors at the end.
template <class T, class Step>
HWY_INLINE void over_column(Index count, const Step& step) {
  const Index wide = lanes<T>;
  Index i = 0;
  for (; i + wide <= count; i += wide) step(Wide(), i);
  if (parts_per_entry<T> * wide > 4 && (count - i) * parts_per_entry<T> >= 4) {
    step(hn::CappedTag<double, 4>(), i);
    i += 4 / parts_per_entry<T>;
  }
  if ((count - i) * parts_per_entry<T> >= 2) {
    step(hn::CappedTag<double, 2>(), i);
    i += 2 / parts_per_entry<T>;
  }
  if constexpr (is_real<T>) {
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
#pragma GCC unroll 2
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
  return static_cast<Index>(list.size()) >= reuse_worth_copying * span.size;
}

// Applies the rotations from `next` on for as long as their indices go in steps of index_step, and
// returns the first that does not. The column that each shares with the next stays in registers.
template <Index used_vectors, Index index_step, class T>
HWY_INLINE const PlacedRotation<T>* rotate_chain(T* strip, Index first,
                                                 const PlacedRotation<T>* next,
                                                 const PlacedRotation<T>* end) {
  constexpr Index strip_stride = strip_vectors * lanes<T>;
  const Wide d;
  Index index = next->index;
  T* column = strip + (index - first + (index_step < 0 ? 1 : 0)) * strip_stride;
  std::array<decltype(load(d, column)), used_vectors> shared;
  for (Index v = 0; v < used_vectors; ++v) at(shared, v) = load(d, column + v * lanes<T>);
  do {
    const Rotation<T> g = next->rotation;
    for (Index v = 0; v < used_vectors; ++v) {
      auto fresh = load(d, column + index_step * strip_stride + v * lanes<T>);
      turn(d, index_step < 0 ? fresh : at(shared, v), index_step < 0 ? at(shared, v) : fresh, g);
      store(d, at(shared, v), column + v * lanes<T>);
      at(shared, v) = fresh;
    }
    column += index_step * strip_stride;
    index += index_step;
  } while (++next != end && next->index == index);
  for (Index v = 0; v < used_vectors; ++v) store(d, at(shared, v), column + v * lanes<T>);
  return next;
}

// Applies the list to the first `vectors` vectors of each column of a strip.
template <Index used_vectors, class T>
void rotate_strip(T* strip, Index vectors, const RotationList<T>& list, Index first) {
  if constexpr (used_vectors > 1) {
    if (vectors < used_vectors) return rotate_strip<used_vectors - 1>(strip, vectors, list, first);
  }
  const PlacedRotation<T>* end = list.data() + list.size();
  for (const PlacedRotation<T>* next = list.data(); next != end;) {
    next = next + 1 != end && next[1].index > next->index
               ? rotate_chain<used_vectors, 1>(strip, first, next, end)
               : rotate_chain<used_vectors, -1>(strip, first, next, end);
  }
}

// Applies the list to `total` vectors, strip by strip. move(strip, start, out) copies the vectors
// from `start` on into the strip, or back.
template <class T, class Move>
HWY_INLINE void over_strips(Index total, const RotationList<T>& list, Span span, const Move& move) {
  const Index wide = lanes<T>;
  const Index stride = strip_vectors * wide;
  const auto size = static_cast<std::size_t>(stride * span.size * parts_per_entry<T>);
  const auto buffer = hwy::AllocateAligned<double>(size);
  if (!buffer) throw std::bad_alloc();
  T* data = reinterpret_cast<T*>(buffer.get());
  for (Index start = 0; start < total; start += stride) {
    const MatrixView<T> strip(data, std::min(stride, total - start), span.size, stride);
    const Index vectors = (strip.rows() + wide - 1) / wide;
    // Lanes beyond the end of a short strip take part in the arithmetic.
    for (Index j = 0; strip.rows() < stride && j < span.size; ++j) {
      std::fill_n(&strip((vectors - 1) * wide, j), wide, T());
    }
    move(strip, start, false);
    rotate_strip<strip_vectors>(data, vectors, list, span.first);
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
      over_column<double>(strip.rows() * parts_per_entry<T>, [&](auto d, Index i) HWY_ATTR {
        hn::StoreU(hn::LoadU(d, from + i), d, to + i);
      });
    }
  });
}

// Transposes the first two columns of `from`.
template <class T>
HWY_INLINE void transpose_two_columns(MatrixView<T> from, MatrixView<T> to) {
  Index i = 0;
#if HWY_TARGET != HWY_SCALAR
  if constexpr (is_real<T>) {
    const hn::CappedTag<double, 2> d;
    for (; i + 2 <= from.rows(); i += 2) {
      const auto u = load(d, &from(i, 0));
      const auto v = load(d, &from(i, 1));
      store(d, hn::InterleaveLower(d, u, v), &to(0, i));
      store(d, hn::InterleaveUpper(d, u, v), &to(0, i + 1));
    }
  }
#endif
  for (; i < from.rows(); ++i) {
    to(0, i) = from(i, 0);
    to(1, i) = from(i, 1);
  }
}

template <class T>
void transpose(MatrixView<T> from, MatrixView<T> to) {
  // A band of rows at a time, so that the lines written to stay in the cache until they are full.
  constexpr Index band_rows = 8;
  for (Index top = 0; top < from.rows(); top += band_rows) {
    const Index rows = std::min(band_rows, from.rows() - top);
    Index j = 0;
    for (; j + 2 <= from.cols(); j += 2) {
      transpose_two_columns<T>({&from(top, j), rows, 2, from.stride()},
                               {&to(j, top), 2, rows, to.stride()});
    }
    for (Index i = top; j < from.cols() && i < top + rows; ++i) to(j, i) = from(i, j);
  }
}

template <class T>
void rotate_rows_by_list(MatrixView<T> m, const RotationList<T>& list) {
  if (m.empty() || list.empty()) return;
  const Span span = span_of(list);
  const bool aliased = m.stride() * static_cast<Index>(sizeof(T)) % aliasing_bytes == 0;
  if (!aliased && !is_worth_copying(list, span)) {
    // Enough columns at a time that a store has retired before the next rotation loads it.
    constexpr Index columns_at_once = 32;
    for (Index start = 0; start < m.cols(); start += columns_at_once) {
      const Index end = std::min(start + columns_at_once, m.cols());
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
