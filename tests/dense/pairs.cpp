// Seeded pairs and measures of error, for the tests and the benchmarks.

#include "pairs.hpp"

#include <string>

#include "dense/lapack.hpp"
#include "dense/triangular_reduction.hpp"

namespace rakes::dense::testing {
namespace {

using Int = const int*;
using Flag = const char*;
using Length = std::size_t;
using RealDriver = void(Flag, Flag, Flag, void*, Int, double*, Int, double*, Int, int*, double*,
                        double*, double*, double*, Int, double*, Int, double*, Int, int*, int*,
                        Length, Length, Length);
using ComplexDriver = void(Flag, Flag, Flag, void*, Int, Complex*, Int, Complex*, Int, int*,
                           Complex*, Complex*, Complex*, Int, Complex*, Int, Complex*, Int, double*,
                           int*, int*, Length, Length, Length);

template <class T>
double relative_distance(Matrix<T> m, Matrix<T> reference) {
  const double factor = unit_scale(largest_entry(reference.view()));
  scale(m.view(), factor);
  scale(reference.view(), factor);
  for (Index j = 0; j < m.cols(); ++j) {
    for (Index i = 0; i < m.rows(); ++i) m(i, j) -= reference(i, j);
  }
  return frobenius_norm(m.view()) / std::max(frobenius_norm(reference.view()), 1.0);
}

template <class T>
Problem<T> graded(Index n, Random& random) {
  Matrix<T> a = gaussian<T>(n, n, random);
  Matrix<T> b = gaussian<T>(n, n, random);
  for (Index k = 0; k < n; ++k) {
    const double factor = std::pow(1e-8, static_cast<double>(k) / static_cast<double>(n));
    scale(a.view().block(k, 0, 1, n), factor);
    scale(b.view().block(0, k, n, 1), factor);
  }
  return {a, b};
}

template <class T>
Problem<T> defective(Index n, Random& random) {
  Matrix<T> a(n, n);
  for (Index i = 0; i < n; ++i) {
    a(i, i) = std::floor(static_cast<double>(i) / 3) + 1;
    if (i % 3 != 0) a(i - 1, i) = 1.0;
  }
  return disguised(a, Matrix<T>::identity(n), random);
}

template <class T>
Problem<T> singular_b(Index n, Random& random) {
  const Index infinite = n / 4;
  Matrix<T> a = Matrix<T>::identity(n);
  Matrix<T> b = Matrix<T>::identity(n);
  const Index finite = n - infinite;
  copy(gaussian<T>(finite, finite, random).view(), a.view().block(0, 0, finite, finite));
  scale(a.view().block(0, 0, finite, finite), 1 / std::sqrt(static_cast<double>(n + 1)));
  for (Index i = finite; i < n; ++i) {
    b(i, i) = 0.0;
    if ((i - finite) % 2 == 1) b(i - 1, i) = 1.0;
  }
  return disguised(a, b, random);
}

}  // namespace

extern "C" {
RealDriver dgges_, dgges3_;
ComplexDriver zgges_, zgges3_;
}

template <class T>
Problem<T>::Problem(Matrix<T> first, Matrix<T> second)
    : a0(std::move(first)),
      b0(std::move(second)),
      a(a0),
      b(b0),
      q(Matrix<T>::identity(a.rows())),
      z(Matrix<T>::identity(a.cols())) {}

template <class T>
double Problem<T>::error_in_a() const {
  return relative_distance(a, product(adjoint(q), product(a0, z)));
}

template <class T>
double Problem<T>::error_in_b() const {
  return relative_distance(b, product(adjoint(q), product(b0, z)));
}

template <class T>
double Problem<T>::loss_of_orthogonality() const {
  const double of_q = relative_distance(product(adjoint(q), q), Matrix<T>::identity(q.cols()));
  const double of_z = relative_distance(product(adjoint(z), z), Matrix<T>::identity(z.cols()));
  return std::isnan(of_z) ? of_z : std::max(of_q, of_z);
}

template <class T>
Matrix<T> gaussian(Index rows, Index cols, Random& random) {
  Matrix<T> m(rows, cols);
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) m(i, j) = scalar_cast<T>(random.normal());
  }
  return m;
}

template <class T>
Matrix<T> random_unitary(Index n, Random& random) {
  Matrix<T> m = gaussian<T>(n, n, random);
  Matrix<T> u = Matrix<T>::identity(n);
  Reflectors<T>::qr(m.view()).apply(Side::left, Form::plain, u.view());
  return u;
}

template <class T>
Matrix<T> product(const Matrix<T>& x, const Matrix<T>& y) {
  Matrix<T> result(x.rows(), y.cols());
  multiply<T>(Form::plain, x.view(), y.view(), result.view());
  return result;
}

template <class T>
Matrix<T> adjoint(const Matrix<T>& m) {
  Matrix<T> result(m.cols(), m.rows());
  for (Index j = 0; j < m.cols(); ++j) {
    for (Index i = 0; i < m.rows(); ++i) result(j, i) = conjugate(m(i, j));
  }
  return result;
}

template <class T>
Matrix<Complex> shifted(const Matrix<T>& a, const Matrix<T>& b, const Ratio& point) {
  Matrix<Complex> m(a.rows(), a.cols());
  for (Index j = 0; j < m.cols(); ++j) {
    for (Index i = 0; i < m.rows(); ++i) m(i, j) = point.beta * a(i, j) - point.alpha * b(i, j);
  }
  return m;
}

template <class T>
Matrix<T> from_rows(const std::vector<std::vector<double>>& rows) {
  Matrix<T> m(length(rows), length(rows.front()));
  for (Index i = 0; i < m.rows(); ++i) {
    for (Index j = 0; j < m.cols(); ++j) m(i, j) = at(at(rows, i), j);
  }
  return m;
}

template <class T>
Problem<T> make_problem(Kind kind, Index n, std::uint64_t seed) {
  Random random(seed);
  if (kind == Kind::graded) return graded<T>(n, random);
  if (kind == Kind::defective) return defective<T>(n, random);
  if (kind == Kind::singular_b) return singular_b<T>(n, random);
  return {gaussian<T>(n, n, random), gaussian<T>(n, n, random)};
}

template <class T>
Problem<T> disguised(const Matrix<T>& a, const Matrix<T>& b, Random& random) {
  const Matrix<T> u = random_unitary<T>(a.rows(), random);
  const Matrix<T> v = random_unitary<T>(a.cols(), random);
  return {product(u, product(a, v)), product(u, product(b, v))};
}

template <class T>
std::vector<Ratio> random_poles(Index count, Random& random) {
  std::vector<Ratio> poles;
  while (length(poles) < count) {
    const Complex value = random.normal();
    if (is_real<T> && length(poles) + 1 < count && random.uniform() < 0.5) {
      poles.push_back({Complex(value.real(), std::abs(value.imag()))});
      poles.push_back(conjugate(poles.back()));
    } else {
      poles.push_back({scalar_cast<T>(value)});
    }
  }
  return poles;
}

template <class T>
Problem<T> with_poles(const std::vector<Ratio>& poles, Index cols, Random& random) {
  Matrix<T> a = gaussian<T>(length(poles) + 1, cols, random);
  Matrix<T> b = gaussian<T>(length(poles) + 1, cols, random);
  for (Index j = 0; j < length(poles); ++j) {
    for (Index i = j + 1; i < a.rows(); ++i) a(i, j) = b(i, j) = 0.0;
  }
  for (Index j = 0; j < length(poles); j += width_of<T>(at(poles, j))) {
    const Ratio& pole = at(poles, j);
    const double size = 1 + random.uniform();
    for (Index k = j; k < j + width_of<T>(pole); ++k) {
      a(k + 1, k) = size * scalar_cast<T>(pole.alpha);
      b(k + 1, k) = size * scalar_cast<T>(pole.beta);
    }
    if (width_of<T>(pole) == 2) {
      a(j + 1, j + 1) = size * pole.alpha.imag();
      b(j + 1, j + 1) = 0.0;
      a(j + 2, j) = -size * pole.alpha.imag();
    }
  }
  return {a, b};
}

template <class T>
void reduce_with_fixed_start(const Pair<T>& pair, const std::vector<Ratio>& poles) {
  Reflectors<T> u = Reflectors<T>::rq(pair.b);
  u.apply(Side::right, Form::adjoint, pair.a);
  u.apply(Side::right, Form::adjoint, pair.z);
  u.erase();
  const Range all{0, pair.a.rows()};
  reduce_to_hessenberg_triangular(pair, all);
  Frame<T> frame(pair);
  Mirror<T> mirror(frame);
  place_poles(mirror, mirrored(all), with_real_betas({poles.rbegin(), poles.rend()}));
  tidy_pole_blocks(frame, all);
  frame.flush();
}

template <class T>
Problem<T> krylov_problem(const std::vector<Ratio>& poles, Random& random) {
  const Index n = length(poles) + 1;
  Matrix<T> a = gaussian<T>(n, n, random);
  Matrix<T> b = gaussian<T>(n, n, random);
  reduce_with_fixed_start<T>({a.view(), b.view()}, poles);
  return {a, b};
}

double chordal_distance(const Ratio& x, const Ratio& y) {
  const Ratio u = normalized(x);
  const Ratio v = normalized(y);
  return std::abs(u.alpha * v.beta - u.beta * v.alpha) /
         std::sqrt((abs2(u.alpha) + abs2(u.beta)) * (abs2(v.alpha) + abs2(v.beta)));
}

std::vector<double> matching_distances(const std::vector<Ratio>& found,
                                       std::vector<Ratio> expected) {
  std::vector<double> distances;
  for (const Ratio& value : found) {
    const auto nearest =
        std::min_element(expected.begin(), expected.end(), [&](const Ratio& x, const Ratio& y) {
          return chordal_distance(value, x) < chordal_distance(value, y);
        });
    if (nearest == expected.end()) throw Error("more values were found than expected");
    distances.push_back(chordal_distance(value, *nearest));
    expected.erase(nearest);
  }
  return distances;
}

template <class T>
std::vector<Ratio> lapack_schur(const Pair<T>& pair, Driver driver) {
  const int n = static_cast<int>(pair.a.rows());
  if (n == 0) return {};
  const auto size = static_cast<std::size_t>(n);
  const Flag job = pair.q.empty() ? "N" : "V";
  std::vector<T> alpha(size);
  std::vector<T> beta(size);
  std::vector<double> reals(8 * size);
  int sorted = 0;
  int info = 0;
  const auto call = [&](T* work, int work_size) {
    if constexpr (is_real<T>) {
      (driver == Driver::gges ? dgges_ : dgges3_)(
          job, job, "N", nullptr, &n, pair.a.data(), &n, pair.b.data(), &n, &sorted, alpha.data(),
          reals.data(), beta.data(), pair.q.data(), &n, pair.z.data(), &n, work, &work_size,
          nullptr, &info, 1, 1, 1);
    } else {
      (driver == Driver::gges ? zgges_ : zgges3_)(
          job, job, "N", nullptr, &n, pair.a.data(), &n, pair.b.data(), &n, &sorted, alpha.data(),
          beta.data(), pair.q.data(), &n, pair.z.data(), &n, work, &work_size, reals.data(),
          nullptr, &info, 1, 1, 1);
    }
  };
  T wanted = 0.0;
  call(&wanted, -1);
  std::vector<T> work(static_cast<std::size_t>(std::real(wanted)) + 8 * size + 16);
  call(work.data(), static_cast<int>(work.size()));
  if (info != 0) throw Error("LAPACK's QZ failed with info = " + std::to_string(info));
  std::vector<Ratio> values;
  for (std::size_t j = 0; j < size; ++j) {
    values.push_back({alpha[j] + Complex(0.0, is_real<T> ? reals[j] : 0.0), beta[j]});
  }
  return values;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define RAKES_INSTANTIATE(T)                                                          \
  template struct Problem<T>;                                                         \
  template Matrix<T> gaussian(Index, Index, Random&);                                 \
  template Matrix<T> random_unitary(Index, Random&);                                  \
  template Matrix<T> product(const Matrix<T>&, const Matrix<T>&);                     \
  template Matrix<T> adjoint(const Matrix<T>&);                                       \
  template Matrix<Complex> shifted(const Matrix<T>&, const Matrix<T>&, const Ratio&); \
  template Matrix<T> from_rows(const std::vector<std::vector<double>>&);              \
  template Problem<T> make_problem(Kind, Index, std::uint64_t);                       \
  template Problem<T> disguised(const Matrix<T>&, const Matrix<T>&, Random&);         \
  template std::vector<Ratio> random_poles<T>(Index, Random&);                        \
  template Problem<T> with_poles(const std::vector<Ratio>&, Index, Random&);          \
  template void reduce_with_fixed_start(const Pair<T>&, const std::vector<Ratio>&);   \
  template Problem<T> krylov_problem(const std::vector<Ratio>&, Random&);             \
  template std::vector<Ratio> lapack_schur(const Pair<T>&, Driver);
// NOLINTEND(bugprone-macro-parentheses)
RAKES_INSTANTIATE(double)
RAKES_INSTANTIATE(Complex)

}  // namespace rakes::dense::testing
