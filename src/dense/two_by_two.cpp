// With B triangular, det(A - z B) = b11 b22 z^2 - 2 t z + det A. The discriminant is formed from
// differences, as in Moler and Stewart's QZ method, so that close eigenvalues keep their distance;
// and without a division, so that an infinite one is no special case.

#include "dense/two_by_two.hpp"

#include "dense/matrix.hpp"

namespace rakes::dense {
namespace {

// What rounding leaves below the diagonal of a block that was split with an exact eigenvalue.
constexpr double split_tolerance = 4 * epsilon;
// Each attempt is a QZ step with an exact shift, so that a second is rare.
constexpr int split_attempts = 8;

// A 2x2 block times the power of two that brings it to unit size.
template <class T>
struct UnitBlock {
  UnitBlock(MatrixView<T> m, Index row, Index col)
      : factor(unit_scale(largest_entry(m.block(row, col, 2, 2)))),
        x11(factor * m(row, col)),
        x12(factor * m(row, col + 1)),
        x21(factor * m(row + 1, col)),
        x22(factor * m(row + 1, col + 1)) {}

  void rotate_rows(const Rotation<T>& g) {
    g.apply(x11, x21);
    g.apply(x12, x22);
  }
  double size() const { return abs1(x11) + abs1(x12) + abs1(x21) + abs1(x22); }

  double factor;
  T x11, x12, x21, x22;
};

// The roots of leading z^2 - 2 half z + constant, given the root of its discriminant.
template <class T>
std::array<Ratio, 2> roots(T leading, T half, T constant, T root) {
  if (std::real(times(conjugate(half), root)) < 0.0) root = -root;
  const T far = half + root;
  const T near = half - root;
  if (far == 0.0 && leading == 0.0) {
    return {Ratio{constant, 0.0}, Ratio{constant, 0.0}};
  }
  // Where `near` has cancelled, and the other root is large, their product gives more digits.
  if (abs1(far) > abs1(leading) && 2 * abs1(near) < abs1(far)) {
    return {Ratio{far, leading}, Ratio{constant, far}};
  }
  return {Ratio{far, leading}, Ratio{near, leading}};
}

template <class T>
std::array<Ratio, 2> triangular_eigenvalues(const UnitBlock<T>& a, const UnitBlock<T>& b) {
  const T u = times(a.x11, b.x22);
  const T v = times(a.x22, b.x11);
  const T w = times(a.x21, b.x12);
  const T gap = 0.5 * (u - v - w);
  const T half = gap + v;
  const T discriminant =
      times(gap, gap) + times(times(a.x21, b.x11), times(a.x12, b.x22) - times(a.x22, b.x12));
  const T leading = times(b.x11, b.x22);
  if constexpr (is_real<T>) {
    if (discriminant < 0.0 && leading != 0.0) {
      // Scaled like the diagonal entries of the complex Schur form.
      const double beta = std::sqrt(std::abs(leading));
      const Complex alpha(half / std::copysign(beta, leading), std::sqrt(-discriminant) / beta);
      return {Ratio{alpha, beta}, Ratio{std::conj(alpha), beta}};
    }
    return roots(leading, half, a.x11 * a.x22 - a.x12 * a.x21, std::sqrt(std::abs(discriminant)));
  } else {
    return roots(leading, half, times(a.x11, a.x22) - times(a.x12, a.x21), std::sqrt(discriminant));
  }
}

}  // namespace

template <class T>
std::array<Ratio, 2> block_eigenvalues(const Pair<T>& pair, Index row, Index col) {
  UnitBlock<T> a(pair.a, row, col);
  UnitBlock<T> b(pair.b, row, col);
  if (b.x21 != 0.0) {
    const Rotation<T> g = zero_second(b.x11, b.x21);
    a.rotate_rows(g);
    b.rotate_rows(g);
  }
  std::array<Ratio, 2> values = triangular_eigenvalues(a, b);
  for (Ratio& value : values) {
    value.alpha /= a.factor;
    value.beta /= b.factor;
  }
  return values;
}

template <class T>
bool split_block(Frame<T>& frame, Index j, const Ratio& eigenvalue) {
  const UnitBlock<T> a(frame.pair().a, j, j);
  const UnitBlock<T> b(frame.pair().b, j, j);
  const Ratio point = with_real_beta({eigenvalue.alpha * a.factor, eigenvalue.beta * b.factor});
  const T alpha = scalar_cast<T>(point.alpha);
  const double beta = point.beta.real();

  // The larger row of beta A - alpha B determines its null vector best.
  const T m11 = beta * a.x11 - times(alpha, b.x11);
  const T m12 = beta * a.x12 - times(alpha, b.x12);
  const T m21 = beta * a.x21 - times(alpha, b.x21);
  const T m22 = beta * a.x22 - times(alpha, b.x22);
  const bool first = abs1(m11) + abs1(m12) > abs1(m21) + abs1(m22);
  frame.rotate_cols(j, first ? zero_first(m11, m12) : zero_first(m21, m22), j + 1);

  const MatrixView<T> lead = beta >= abs1(alpha) ? frame.pair().b : frame.pair().a;
  frame.rotate_rows(j, zero_second(lead(j, j), lead(j + 1, j)), j);
  lead(j + 1, j) = 0.0;
  if (abs1(frame.a(j + 1, j)) * a.factor > split_tolerance * a.size() ||
      abs1(frame.b(j + 1, j)) * b.factor > split_tolerance * b.size()) {
    return false;
  }
  frame.a(j + 1, j) = frame.b(j + 1, j) = 0.0;
  if (beta == 0.0 && abs1(frame.b(j, j)) * b.factor <= split_tolerance * b.size()) {
    frame.b(j, j) = 0.0;
  }
  return true;
}

template <class T>
bool settle_block(Frame<T>& frame, Index j, double negligible_b) {
  for (int attempt = 0; attempt < split_attempts; ++attempt) {
    if (frame.b(j + 1, j) != 0.0) {
      frame.rotate_rows(j, zero_second(frame.b(j, j), frame.b(j + 1, j)), j);
      frame.b(j + 1, j) = 0.0;
    }
    if (frame.a(j + 1, j) == 0.0) return true;
    for (const Index i : {j, j + 1}) {
      if (abs1(frame.b(i, i)) <= negligible_b) frame.b(i, i) = 0.0;
    }
    const Ratio value = block_eigenvalues(frame.pair(), j, j)[0];
    if (width_of<T>(value) == 2 || split_block(frame, j, value)) return true;
  }
  return false;
}

template std::array<Ratio, 2> block_eigenvalues(const Pair<double>&, Index, Index);
template std::array<Ratio, 2> block_eigenvalues(const Pair<Complex>&, Index, Index);
template bool split_block(Frame<double>&, Index, const Ratio&);
template bool split_block(Frame<Complex>&, Index, const Ratio&);
template bool settle_block(Frame<double>&, Index, double);
template bool settle_block(Frame<Complex>&, Index, double);

}  // namespace rakes::dense
