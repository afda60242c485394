// Eigenvectors by back substitution in beta A - alpha B. A real Schur form is first made triangular
// in complex arithmetic, and left vectors are right vectors of the pair reflected in its
// antidiagonal, so that one triangular solver serves all cases.

#include <string>

#include "dense/lapack.hpp"
#include "dense/schur_form.hpp"
#include "dense/two_by_two.hpp"
#include "dense/validate.hpp"

namespace rakes::dense {
namespace {

// A vector is scaled down when an entry passes this; one more step cannot then overflow.
constexpr double rescale_above = 1e100;
// Stands in for a pivot that is zero against its own terms, as for a multiple eigenvalue.
constexpr double smallest_pivot = 1e-150;

// Fills column k of x, which is zero, for a triangular pair of unit size.
void back_substitute(const Pair<Complex>& pair, Index k, MatrixView<Complex> x) {
  const auto [alpha, beta] = normalized({pair.a(k, k), pair.b(k, k)});
  x(k, k) = 1.0;
  for (Index j = k; j > 0; --j) {
    add_multiple(j, -beta * x(j, k), &pair.a(0, j), &x(0, k));
    add_multiple(j, alpha * x(j, k), &pair.b(0, j), &x(0, k));
    const Complex from_a = beta * pair.a(j - 1, j - 1);
    const Complex from_b = alpha * pair.b(j - 1, j - 1);
    const double least = std::max(smallest_pivot, epsilon * (abs1(from_a) + abs1(from_b)));
    const Complex pivot = abs1(from_a - from_b) < least ? least : from_a - from_b;
    x(j - 1, k) = times(x(j - 1, k), std::conj(pivot) / abs2(pivot));
    const double size = abs1(x(j - 1, k));
    if (size > rescale_above) scale(x.block(0, k, k + 1, 1), 1.0 / size);
  }
}

// m becomes J m^H J, where J reverses the order.
void reflect(MatrixView<Complex> m) {
  const Index last = m.rows() - 1;
  for (Index j = 0; j <= last; ++j) {
    for (Index i = 0; i + j <= last; ++i) {
      const Complex entry = m(i, j);
      m(i, j) = std::conj(m(last - j, last - i));
      m(last - j, last - i) = std::conj(entry);
    }
  }
}

void reverse_columns(MatrixView<Complex> m) {
  for (Index j = 0; 2 * j + 1 < m.cols(); ++j) {
    std::swap_ranges(&m(0, j), &m(0, j) + m.rows(), &m(0, m.cols() - 1 - j));
  }
}

// Splits the 2x2 blocks, with the upper eigenvalue first. Marks the rows of the lower ones.
template <class T>
std::vector<bool> make_triangular(const Pair<T>& given, const Pair<Complex>& copy) {
  std::vector<bool> is_conjugate(static_cast<std::size_t>(given.a.rows()));
  Frame<Complex> frame(copy);
  for (Index j = 0; j < given.a.rows(); ++j) {
    if (diagonal_block_at(given, j) == 1) continue;
    const Ratio upper = block_eigenvalues(given, j, j)[0];
    at(is_conjugate, j + 1) = width_of<T>(upper) == 2;
    if (!split_block(frame, j, upper)) settle_block(frame, j, 0.0);
  }
  frame.flush();
  return is_conjugate;
}

template <class T>
void find_eigenvectors(const Pair<T>& pair, Side side, MatrixView<Complex> out) {
  require_shape(pair);
  require_finite(pair);
  require_schur_form(pair);
  const Index n = pair.a.rows();
  const bool left = side == Side::left;
  const MatrixView<T> given_basis = left ? pair.q : pair.z;
  const Index rows = given_basis.empty() ? n : given_basis.rows();
  if (out.rows() != rows || out.cols() != n || out.stride() < rows) {
    throw InputError("the eigenvectors need a " + std::to_string(rows) + " x " + std::to_string(n) +
                     " matrix with stride >= rows");
  }

  Matrix<Complex> a(pair.a);
  Matrix<Complex> b(pair.b);
  Matrix<Complex> basis =
      given_basis.empty() ? Matrix<Complex>::identity(n) : Matrix<Complex>(given_basis);
  Pair<Complex> work{a.view(), b.view()};
  (left ? work.q : work.z) = basis.view();
  const std::vector<bool> is_conjugate = make_triangular(pair, work);
  const UnitScaling<Complex> scaling(work.a, work.b);
  if (left) {
    reflect(work.a);
    reflect(work.b);
    reverse_columns(basis.view());
  }

  Matrix<Complex> x(n, n);
  for (Index k = 0; k < n; ++k) {
    if (!at(is_conjugate, left ? n - 1 - k : k)) back_substitute(work, k, x.view());
  }
  if (left) reverse_columns(x.view());
  multiply<Complex>(Form::plain, basis.view(), x.view(), out);

  for (Index k = 0; k < n; ++k) {
    if (at(is_conjugate, k)) {
      for (Index i = 0; i < rows; ++i) out(i, k) = std::conj(out(i, k - 1));
    } else {
      scale_to_unit_norm(out.block(0, k, rows, 1));
    }
  }
}

}  // namespace

template <class T>
void right_eigenvectors(const Pair<T>& schur_form, MatrixView<Complex> out) {
  find_eigenvectors(schur_form, Side::right, out);
}

template <class T>
void left_eigenvectors(const Pair<T>& schur_form, MatrixView<Complex> out) {
  find_eigenvectors(schur_form, Side::left, out);
}

template void right_eigenvectors(const Pair<double>&, MatrixView<Complex>);
template void right_eigenvectors(const Pair<Complex>&, MatrixView<Complex>);
template void left_eigenvectors(const Pair<double>&, MatrixView<Complex>);
template void left_eigenvectors(const Pair<Complex>&, MatrixView<Complex>);

}  // namespace rakes::dense
