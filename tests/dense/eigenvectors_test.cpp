// Left and right eigenvectors.

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class Eigenvectors : public ::testing::Test {};
TYPED_TEST_SUITE(Eigenvectors, Scalars, );

// The vectors of `schur_form` belong to (a, b).
template <class T>
void expect_eigenvectors(const Pair<T>& schur_form, const Matrix<T>& a, const Matrix<T>& b) {
  const Index n = a.rows();
  Matrix<Complex> right(n, n);
  Matrix<Complex> left(n, n);
  right_eigenvectors(schur_form, right.view());
  left_eigenvectors(schur_form, left.view());
  const std::vector<Ratio> values = eigenvalues(schur_form);
  for (Index j = 0; j < n; ++j) {
    const Ratio value = normalized(at(values, j));
    const Matrix<Complex> m = shifted(a, b, value);
    const Matrix<Complex> x(right.view().block(0, j, n, 1));
    const Matrix<Complex> y(left.view().block(0, j, n, 1));
    const double bound = allowed_error * (std::abs(value.beta) * frobenius_norm(a.view()) +
                                          std::abs(value.alpha) * frobenius_norm(b.view()));
    EXPECT_NEAR(frobenius_norm(x.view()), 1.0, 1e-14);
    EXPECT_NEAR(frobenius_norm(y.view()), 1.0, 1e-14);
    EXPECT_LE(frobenius_norm(product(m, x).view()), bound);
    EXPECT_LE(frobenius_norm(product(adjoint(y), m).view()), bound);
  }
}

TYPED_TEST(Eigenvectors, HaveSmallResidualsWithAndWithoutBases) {
  for (const Kind kind : {Kind::random, Kind::graded, Kind::defective, Kind::singular_b}) {
    for (const Index n : {0, 1, 2, 3, 8, 45}) {
      Problem<TypeParam> problem = make_problem<TypeParam>(kind, n, 1);
      schur(problem.pair());
      expect_eigenvectors(problem.pair(), problem.a0, problem.b0);
      expect_eigenvectors({problem.a.view(), problem.b.view()}, problem.a, problem.b);
    }
  }
}

TYPED_TEST(Eigenvectors, OfALongJordanBlockDoNotOverflow) {
  const Index n = 60;
  for (const double value : {0.0, 1.0}) {
    Matrix<TypeParam> a(n, n);
    for (Index j = 0; j < n; ++j) {
      a(j, j) = value;
      if (j > 0) a(j - 1, j) = 1.0;
    }
    Problem<TypeParam> problem(a, Matrix<TypeParam>::identity(n));
    expect_eigenvectors(problem.pair(), problem.a0, problem.b0);
  }
}

TEST(Eigenvectors, OfARealPairComeAsExactConjugates) {
  Problem<double> problem = make_problem<double>(Kind::random, 20, 2);
  const std::vector<Ratio> values = schur(problem.pair()).eigenvalues;
  Matrix<Complex> x(20, 20);
  right_eigenvectors(problem.pair(), x.view());
  for (Index j = 0; j < 20; ++j) {
    const double side = at(values, j).alpha.imag();
    const Index partner = side > 0 ? j + 1 : side < 0 ? j - 1 : j;
    for (Index i = 0; i < 20; ++i) {
      EXPECT_LE(std::abs(x(i, j) - std::conj(x(i, partner))), side == 0 ? 1e-13 : 0.0);
    }
  }
}

}  // namespace
}  // namespace rakes::dense::testing
