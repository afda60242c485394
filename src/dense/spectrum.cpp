// Balance, find the Schur form and the eigenvectors, and measure both against the matrices.

#include "dense/spectrum.hpp"

#include "dense/lapack.hpp"

namespace rakes::dense {
namespace {

// One matrix of the given pair, scaled to unit size, applied to all the eigenvectors.
struct Image {
  template <class T>
  Image(const Matrix<T>& given, const Matrix<Complex>& vectors)
      : factor(unit_scale(largest_entry(given.view()))), columns(given.rows(), vectors.cols()) {
    Matrix<Complex> m(given.view());
    scale(m.view(), factor);
    for (Index j = 0; j < m.cols(); ++j) {
      double sum = 0.0;
      for (Index i = 0; i < m.rows(); ++i) sum += std::sqrt(abs2(m(i, j)));
      norm = std::max(norm, sum);
    }
    multiply<Complex>(Form::plain, m.view(), vectors.view(), columns.view());
  }

  double factor;
  double norm = 0.0;
  Matrix<Complex> columns;
};

// The unit right eigenvectors of the pair that `scales` balanced.
template <class T>
Matrix<Complex> eigenvectors(const Pair<T>& schur_form, const std::vector<double>& scales) {
  const Index n = schur_form.a.rows();
  Matrix<Complex> x(n, n);
  right_eigenvectors(schur_form, x.view());
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < length(scales); ++i) x(i, j) *= at(scales, i);
    scale_to_unit_norm(x.view().block(0, j, n, 1));
  }
  return x;
}

template <class T>
std::vector<double> backward_errors(const Matrix<T>& a, const Matrix<T>& b,
                                    const std::vector<Ratio>& values, const Matrix<Complex>& x) {
  const Image ax(a, x);
  const Image bx(b, x);
  std::vector<double> errors;
  for (Index j = 0; j < x.cols(); ++j) {
    const auto [alpha, beta] =
        normalized({at(values, j).alpha * ax.factor, at(values, j).beta * bx.factor});
    double square = 0.0;
    for (Index i = 0; i < x.rows(); ++i) {
      square += abs2(beta * ax.columns(i, j) - alpha * bx.columns(i, j));
    }
    const double size = std::abs(beta) * ax.norm + std::abs(alpha) * bx.norm;
    errors.push_back(square == 0.0 ? 0.0 : std::sqrt(square) / size);
  }
  return errors;
}

template <class T>
Matrix<T> scaled_by(Matrix<T> m, const Balancing& scales) {
  for (Index j = 0; j < length(scales.cols); ++j) {
    // In two steps, since the product of two scales may overflow.
    for (Index i = 0; i < m.rows(); ++i)
      m(i, j) = m(i, j) * at(scales.rows, i) * at(scales.cols, j);
  }
  return m;
}

void sort_out(Spectrum& spectrum, const std::vector<double>& errors) {
  const std::vector<Ratio>& values = spectrum.report.eigenvalues;
  for (Index j = spectrum.report.unconverged; j < length(values); ++j) {
    const Complex value = at(values, j).value();
    if (is_finite(value)) {
      spectrum.finite.push_back({value, errors.empty() ? std::nan("") : at(errors, j)});
    } else {
      ++spectrum.infinite;
      if (!at(values, j).is_infinite()) ++spectrum.overflowed;
    }
  }
  // A stable sort keeps conjugates together.
  std::stable_sort(spectrum.finite.begin(), spectrum.finite.end(),
                   [](const auto& x, const auto& y) { return x.value.real() > y.value.real(); });
}

}  // namespace

template <class T>
double equivalence_error(Matrix<T> given, Matrix<T> result, const Matrix<T>& q,
                         const Matrix<T>& z) {
  const double factor = unit_scale(largest_entry(given.view()));
  scale(given.view(), factor);
  const double norm = frobenius_norm(given.view());
  multiply_from_right<T>(given.view(), z.view());
  multiply_by_adjoint_from_left<T>(q.view(), given.view());
  for (Index j = 0; j < given.cols(); ++j) {
    for (Index i = 0; i < given.rows(); ++i) result(i, j) = factor * result(i, j) - given(i, j);
  }
  return frobenius_norm(result.view()) / std::max(norm, smallest_normal);
}

template <class T>
Spectrum find_spectrum(const Matrix<T>& a, const Matrix<T>& b, const SchurOptions& options,
                       bool balanced) {
  Spectrum spectrum;
  Matrix<Complex> vectors;
  {
    Matrix<T> s = a;
    Matrix<T> t = b;
    Matrix<T> q = Matrix<T>::identity(a.rows());
    Matrix<T> z = q;
    const Pair<T> pair{s.view(), t.view(), q.view(), z.view()};
    const Balancing scales = balanced ? balance(pair) : Balancing();
    spectrum.report = schur(pair, options);
    if (spectrum.report.status == Status::converged) vectors = eigenvectors(pair, scales.cols);
    spectrum.error_in_a = equivalence_error(scaled_by(a, scales), std::move(s), q, z);
    spectrum.error_in_b = equivalence_error(scaled_by(b, scales), std::move(t), q, z);
  }
  sort_out(spectrum, backward_errors(a, b, spectrum.report.eigenvalues, vectors));
  return spectrum;
}

template double equivalence_error(Matrix<double>, Matrix<double>, const Matrix<double>&,
                                  const Matrix<double>&);
template double equivalence_error(Matrix<Complex>, Matrix<Complex>, const Matrix<Complex>&,
                                  const Matrix<Complex>&);
template Spectrum find_spectrum(const Matrix<double>&, const Matrix<double>&, const SchurOptions&,
                                bool);
template Spectrum find_spectrum(const Matrix<Complex>&, const Matrix<Complex>&, const SchurOptions&,
                                bool);

}  // namespace rakes::dense
