#include <gmock/gmock.h>

#include <algorithm>
#include <limits>

#include "polynomials.hpp"
#include "shifted/direct_solver.hpp"
#include "support/message.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using ::testing::HasSubstr;

Result expect_as_lapack(const Terms& terms, const Options& options) {
  Result result = eigs(polynomial_of(terms), options);
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_EQ(result.coverage.certified, result.coverage.requested) << result.coverage.statement;
  EXPECT_FALSE(result.pairs.empty());
  expect_best_of(result, spectrum_of(terms), options, 1e-8);
  expect_polynomial_errors(result, terms, options.tolerance);
  return result;
}

/// k_j + z c + z^2, for the eigenvalues k_j of the second difference, in other units.
struct String {
  Index size;
  double damping;
  double time = 1;

  Terms terms() const {
    return {tridiagonal(size, -1, 2, -1), damping * time * identity(size),
            time * time * identity(size)};
  }
  /// The root with the larger real or imaginary part.
  Complex value(int j) const {
    const double k = std::pow(2 * std::sin(j * M_PI / 2 / static_cast<double>(size + 1)), 2);
    return -2 * k / (damping + std::sqrt(Complex(damping * damping - 4 * k))) / time;
  }
};

TEST(Polynomial, AgreesWithLapackForEachDegreeOnBothRoutes) {
  Random random(1);
  for (int degree = 1; degree <= 4; ++degree) {
    for (const bool is_complex : {false, true}) {
      SCOPED_TRACE(::testing::Message() << "degree " << degree << ", complex " << is_complex);
      const Terms terms = random_terms(100 / degree, degree, is_complex, random);
      EXPECT_EQ(expect_as_lapack(terms, {}).coverage.method, CoverageMethod::dense);
      Options options = iterating();
      options.count = 3;
      EXPECT_EQ(expect_as_lapack(terms, options).coverage.method, CoverageMethod::random);
      options.target = Complex(0.2, 0.3);
      expect_as_lapack(terms, options);
    }
  }
}

TEST(Polynomial, TakesEachDirectSolverAndPolesFromZeroToInfinity) {
  Random random(2);
  const Terms terms = random_terms(30, 3, false, random);
  Options options;
  options.count = 2;
  options.which = Which::largest;
  options.left = true;
  options.poles = {0, {1, 2}, -40, std::numeric_limits<double>::infinity()};
  for (const char* solver : {"frontal", "klu2", shifted::has_mumps ? "mumps" : ""}) {
    options.solver = solver;
    expect_as_lapack(terms, options);
  }
  options.pole_groups = world().size();
  expect_as_lapack(terms, options);
}

TEST(Polynomial, ASingularLeadingCoefficientLeavesTheFiniteValues) {
  Random random(3);
  for (const bool is_hidden : {false, true}) {
    Terms terms = random_terms(30, 2, is_hidden, random);
    Dense leading = terms[2].dense();
    leading.rightCols(10).setZero();
    terms[2] = from_dense(is_hidden ? Dense(leading * orthogonal(30, random)) : leading);
    for (Options options : {Options{}, iterating()}) {
      options.target = 0.1;
      expect_as_lapack(terms, options);
    }
  }
}

TEST(Polynomial, ZeroCoefficientsMayStandAnywhere) {
  const Entries zero{2};
  Options options;
  options.count = 4;
  expect_certified(eigs(polynomial_of({diagonal({-1, 4}), zero, identity(2), zero}), options),
                   {1, -1, {0, 2}, {0, -2}}, 1e-12);
  options.count = 1;
  expect_certified(eigs(polynomial_of({zero, diagonal({-3, 4}), identity(2)}), options), {3},
                   1e-12);
}

TEST(Polynomial, TheUnitOfTimeDoesNotMatter) {
  for (const double time : {1e-9, 1.0, 1e9}) {
    const String string{300, 0.002, time};
    Options options = iterating();
    options.count = 1;
    options.target = string.value(5) * 1.01;
    const Result result = eigs(polynomial_of(string.terms()), options);
    ASSERT_EQ(result.pairs.size(), 1U);
    EXPECT_TRUE(result.coverage.certified);
    EXPECT_LT(std::abs(result.pairs[0].value / string.value(5) - 1.0), 1e-9);
    expect_polynomial_errors(result, string.terms(), 1e-10);
  }
}

TEST(Polynomial, HeavyDampingStillMeetsTheTolerance) {
  Random random(4);
  for (const double damping : {1e3, 1e5, 1e7}) {
    Terms terms = random_terms(25, 2, false, random);
    terms[1] = damping * terms[1];
    for (Options options : {Options{}, iterating()}) {
      for (const double target : {0, 1}) {
        SCOPED_TRACE(::testing::Message() << "damping " << damping << ", target " << target);
        options.target = target;
        options.count = 4;
        options.tolerance = 1e-12;
        const Result result = eigs(polynomial_of(terms), options);
        EXPECT_EQ(result.status, Status::converged);
        EXPECT_GE(result.pairs.size(), 4U);
        expect_polynomial_errors(result, terms, options.tolerance);
      }
    }
  }
}

TEST(Polynomial, GivesLeftVectorsAndConditionNumbers) {
  Random random(5);
  const Terms terms = random_terms(25, 3, true, random);
  Options options = iterating();
  options.count = 2;
  options.left = true;
  for (const Eigenpair& pair : expect_as_lapack(terms, options).pairs) {
    Dense p = Dense::Zero(25, 25);
    Dense slope = p;
    double weight = 0;
    for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
      slope = slope * pair.value + p;
      p = p * pair.value + term->dense();
      weight = weight * std::abs(pair.value) + term->dense().cwiseAbs().colwise().sum().maxCoeff();
    }
    const space::SmallVector y = gathered(pair.left.value());
    EXPECT_LT((y.adjoint() * p).norm(), 1e-10 * weight);
    const double condition = weight / std::abs(y.dot(slope * gathered(pair.vector)));
    EXPECT_NEAR(pair.condition.value() / condition, 1, 1e-8);
  }
}

TEST(Polynomial, FollowsItsOwnPairsFromAWarmStart) {
  const Polynomial polynomial = polynomial_of(String{400, 0.002}.terms());
  Options options = iterating();
  options.target = Complex(0, 0.1);
  options.certify = false;
  const Result cold = eigs(polynomial, options);
  options.warm_start = cold.pairs;
  const Result warm = eigs(polynomial, options);
  expect_values(warm, values_of(cold), 1e-10);
  EXPECT_LT(warm.counts.solves, cold.counts.solves);
}

TEST(Polynomial, PenaltyRowsAreConstraints) {
  Terms terms = String{42, 0.01}.terms();
  terms[0].add(0, 0, 1e30);
  terms[0].add(41, 41, 1e30);
  Options options;
  options.target = 0;
  options.count = 2;
  const Result result = eigs(polynomial_of(terms), options);
  const Complex lowest = String{40, 0.01}.value(1);
  expect_certified(result, {lowest, std::conj(lowest)}, 1e-12);
  EXPECT_EQ(result.boundary_rows.penalty.dropped, 2);
  EXPECT_EQ(gathered(result.pairs.at(0).vector)[41], 0.0);
}

TEST(Polynomial, DropsOnlyRowsThatAreLoneInEveryCoefficient) {
  Terms terms{diagonal({1, 1, 5}), Entries{3}, identity(3)};
  terms[1].add(1, 2, 0.5);
  Options options;
  options.boundary_rows = BoundaryRows::drop;
  options.count = 2;
  EXPECT_EQ(eigs(polynomial_of(terms), options).boundary_rows.lone.dropped, 1);
}

/// Orr-Sommerfeld as a quartic in the wavenumber, on the inner ones of 81 Chebyshev points. The
/// fourth derivative is that of (1 - y^2) times a polynomial that vanishes at the walls.
Terms spatial_poiseuille(double reynolds, double omega) {
  constexpr Index n = 80;
  const space::SmallVector y =
      (Eigen::ArrayXd::LinSpaced(n + 1, 0, M_PI).cos()).matrix().cast<Complex>();
  const auto weight = [](Index i) {
    return (i == 0 || i == n ? 2 : 1) * (i % 2 == 0 ? 1.0 : -1.0);
  };
  Dense d = Dense::Zero(n + 1, n + 1);
  for (Index i = 0; i <= n; ++i) {
    for (Index j = 0; j <= n; ++j) d(i, j) = i == j ? 0 : weight(i) / weight(j) / (y[i] - y[j]);
    d(i, i) = -d.row(i).sum();
  }
  const auto inner = [](const Dense& matrix) { return Dense(matrix.block(1, 1, n - 1, n - 1)); };
  const Dense square = d * d;
  const Dense d2 = inner(square);
  const space::SmallVector x = y.segment(1, n - 1);
  const space::SmallVector u = 1 - x.array().square();
  const Dense d4 =
      (u.asDiagonal() * inner(square * square) - 8 * x.asDiagonal() * inner(square * d) - 12 * d2) *
      u.cwiseInverse().asDiagonal();
  const Dense one = Dense::Identity(n - 1, n - 1);
  const Complex ir(0, reynolds);
  return {from_dense(d4 + ir * omega * d2), from_dense(-ir * (u.asDiagonal() * d2 + 2 * one)),
          from_dense(-2 * d2 - ir * omega * one), from_dense(ir * Dense(u.asDiagonal())),
          from_dense(one)};
}

TEST(Polynomial, FindsTheSpatialModeOfPoiseuilleFlow) {
  const Terms terms = spatial_poiseuille(6000, 0.26);
  Options options;
  options.target = 1;
  options.count = 1;
  const Result result = eigs(polynomial_of(terms), options);
  expect_certified(result, {{1.00047304, -0.00085993}}, 2e-8);
  expect_polynomial_errors(result, terms, 1e-10);
}

TEST(Polynomial, RefusesBadCoefficientsByName) {
  const auto refusal_of = [](const Polynomial& polynomial, const Options& options = {}) {
    return message_of([&] { eigs(polynomial, options); });
  };
  const Entries one = identity(8);
  EXPECT_THAT(refusal_of(polynomial_of({one})), HasSubstr("at least the coefficients A0 and A1"));
  EXPECT_THAT(refusal_of(polynomial_of({one, one, identity(9)})),
              HasSubstr("sizes differ: A0 is 8 x 8 but A2 is 9 x 9"));
  EXPECT_THAT(refusal_of(Polynomial({one.matrix(), Matrix()})), HasSubstr("A1 is null"));
  Entries broken = one;
  broken.add(7, 2, std::numeric_limits<double>::quiet_NaN());
  EXPECT_THAT(refusal_of(polynomial_of({one, broken, one})),
              ::testing::AllOf(HasSubstr("A1"), HasSubstr("NaN")));
  const Entries gap = diagonal({1, 1, 0});
  EXPECT_THAT(refusal_of(polynomial_of({gap, gap, gap})),
              HasSubstr("(number 3 in a file) is zero in every coefficient"));
  Options options;
  options.shifted_solver = [](Complex) { return nullptr; };
  EXPECT_THAT(refusal_of(polynomial_of({one, one}), options), HasSubstr("no shifted solver"));
}

}  // namespace
}  // namespace rakes::test
