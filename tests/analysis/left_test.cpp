// Left vectors, condition numbers and derivatives, against LAPACK, closed forms and differences.
#include <gmock/gmock.h>

#include <algorithm>
#include <rakes/sensitivity.hpp>

#include "analysis/left_vectors.hpp"
#include "flow/flow.hpp"
#include "shifted/backends.hpp"
#include "shifted/factor_cache.hpp"
#include "support/message.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using space::SmallVector;
using testing::HasSubstr;

Options with_left(int count) {
  Options options = iterating();
  options.count = count;
  options.left = true;
  return options;
}

double one_norm(const Entries& matrix) {
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(matrix.size);
  for (const auto& entry : matrix.list) sums(entry.column) += std::abs(entry.value);
  return sums.maxCoeff();
}

SmallVector adjoint_product(const Entries& matrix, const SmallVector& y) {
  SmallVector product = SmallVector::Zero(matrix.size);
  for (const auto& [row, column, value] : matrix.list) product(column) += std::conj(value) * y(row);
  return product;
}

SmallVector left_of(const Eigenpair& pair) {
  EXPECT_TRUE(pair.left) << pair.value;
  return gathered(pair.left.value_or(pair.vector));
}

/// Checks each left vector against the entries, and returns Y^H B X.
Dense expect_left_vectors(const Result& result, const Problem& problem) {
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_FALSE(result.pairs.empty());
  const auto count = static_cast<Index>(result.pairs.size());
  Dense products(count, count);
  for (Index i = 0; i < count; ++i) {
    const Eigenpair& pair = result.pairs[static_cast<std::size_t>(i)];
    const SmallVector y = left_of(pair);
    const SmallVector image = adjoint_product(problem.b, y);
    const double norm = one_norm(problem.a) + std::abs(pair.value) * one_norm(problem.b);
    EXPECT_NEAR(y.norm(), 1, 1e-13);
    EXPECT_LE((adjoint_product(problem.a, y) - std::conj(pair.value) * image).norm(), 1e-10 * norm);
    for (Index j = 0; j < count; ++j) {
      products(i, j) = image.dot(gathered(result.pairs[static_cast<std::size_t>(j)].vector));
    }
    // This also shows that y^H B x is positive.
    const double expected = norm / pair.condition.value_or(0);
    EXPECT_LE(std::abs(products(i, i) - expected), 1e-9 * expected + 1e-15 * one_norm(problem.b));
  }
  return products;
}

SmallVector vector_at(const Spectrum& spectrum, Complex value) {
  const auto nearest = std::min_element(
      spectrum.values.begin(), spectrum.values.end(),
      [&](Complex x, Complex y) { return std::abs(x - value) < std::abs(y - value); });
  return spectrum.left.col(nearest - spectrum.values.begin()).normalized();
}

void expect_conditions_of_lapack(const Problem& problem, const Options& options) {
  const Dense a = problem.a.dense();
  const Dense b = problem.b.dense();
  const Spectrum lefts = lapack_spectrum(a, b);
  const Spectrum rights = lapack_spectrum(a.adjoint(), b.adjoint());
  const Result result = eigs(problem.pencil(), options);
  expect_left_vectors(result, problem);
  for (const Eigenpair& pair : result.pairs) {
    const SmallVector y = vector_at(lefts, pair.value);
    const SmallVector x = vector_at(rights, std::conj(pair.value));
    const double condition = (one_norm(problem.a) + std::abs(pair.value) * one_norm(problem.b)) /
                             std::abs(adjoint_product(problem.b, y).dot(x));
    EXPECT_NEAR(pair.condition.value_or(0) / condition, 1, 1e-7) << pair.value;
    EXPECT_NEAR(std::abs(y.dot(left_of(pair))), 1, 1e-12) << pair.value;
  }
}

TEST(LeftVectors, AgreeWithLapackOnRealComplexAndSingularPencils) {
  Random random(1);
  for (const bool is_complex : {false, true}) {
    const Problem problem = random_problem(120, is_complex, random);
    expect_conditions_of_lapack(problem, with_left(5));
    expect_conditions_of_lapack(constrained(problem), with_left(5));
  }
}

TEST(LeftVectors, AgreeWithLapackWhateverIsAskedAndHowever) {
  Random random(2);
  const Problem problem = random_problem(60, false, random);
  std::vector<Options> variants(5, with_left(4));
  variants[0].target = Complex(0.5, -1);
  variants[1].which = Which::largest;
  variants[2].arithmetic = Arithmetic::complex;
  variants[3].solver = "klu2";
  variants.push_back(with_left(4));
  variants.back().solver = "belos";
  variants[4].poles = {std::numeric_limits<double>::infinity()};
  for (const Options& options : variants) expect_conditions_of_lapack(problem, options);
  for (const Index size : {1, 2, 3}) {
    expect_conditions_of_lapack(random_problem(size, false, random), with_left(1));
  }
}

TEST(LeftVectors, OfAFlowNeedNoNewFactorisationAndAreConjugateOrReal) {
  const Pencil pencil = flow::generate(world(), flow::Problem::cavity, 0, {});
  Options options = with_left(4);
  Counts before_left;
  options.monitor = [&](const Progress& progress) { before_left = progress.counts; };
  const Result result = eigs(pencil, options);
  EXPECT_EQ(result.counts.factorizations, before_left.factorizations);
  expect_left_vectors(result, {gathered(pencil.a()), gathered(pencil.b())});
  ASSERT_EQ(result.pairs.size(), 4U);
  EXPECT_TRUE(left_of(result.pairs[0]).imag().isZero(0));
  EXPECT_LT((left_of(result.pairs[2]) - left_of(result.pairs[3]).conjugate()).norm(), 1e-13);
  options.left = false;
  const Result plain = eigs(pencil, options);
  EXPECT_FALSE(plain.pairs[0].left || plain.pairs[0].condition);
}

/// The eigenvalues 3, 3, 3, 2 + i, 2 + i and their conjugates, with skewed eigenvectors.
Problem with_copies(Random& random) {
  const Entries rotation = from_rows({{2, 5}, {-0.2, 2}});
  Entries a = diagonal({3, 3, 3}) + rotation + rotation + diagonal({-1, -2, -3});
  for (Index i = 0; i < 7; ++i) a.add(i, 7 + i % 3, 2.0 + static_cast<double>(i));
  return damped(mixed(standard(a), random));
}

TEST(LeftVectors, OfAMultipleEigenvalueAreDualToTheRightOnes) {
  Random random(3);
  const Problem problem = with_copies(random);
  const Dense products = expect_left_vectors(eigs(problem.pencil(), with_left(7)), problem);
  ASSERT_EQ(products.rows(), 7);
  EXPECT_LT((products - Dense(products.diagonal().asDiagonal())).norm(), 1e-8);
  EXPECT_GT(products.diagonal().cwiseAbs().minCoeff(), 1e-3);
  // With a copy left out, each still has a left vector.
  expect_left_vectors(eigs(problem.pencil(), with_left(2)), problem);
}

TEST(LeftVectors, ShowThatADefectiveEigenvalueIsIllConditioned) {
  Random random(4);
  const Problem problem = damped(mixed(standard(from_rows({{1, 1}, {0, 1}})), random));
  const Result result = eigs(problem.pencil(), with_left(2));
  expect_left_vectors(result, problem);
  for (const Eigenpair& pair : result.pairs) EXPECT_GT(pair.condition.value_or(0), 1e6);
}

TEST(LeftVectors, GiveALargeConditionNumberWhateverTheTolerance) {
  // The vectors of tridiag(r, -2, 1 / r) are r^k sin(k pi / (n + 1)), and the same with 1 / r.
  constexpr Index n = 100;
  constexpr double r = 1.25;
  const Eigen::ArrayXd k = Eigen::ArrayXd::LinSpaced(n, 1, n);
  const Eigen::VectorXd x = (k * M_PI / (n + 1)).sin() * (k * std::log(r)).exp();
  const Eigen::VectorXd y = x.reverse();
  const double norm = r + 2 + 1 / r + 2 - 2 * std::cos(M_PI / (n + 1));
  Options options = with_left(1);
  options.tolerance = 1e-5;
  const Result result = eigs({tridiagonal(n, r, -2, 1 / r).matrix()}, options);
  EXPECT_NEAR(result.pairs.at(0).condition.value_or(0) * x.dot(y) / (norm * x.squaredNorm()), 1,
              1e-2);
}

TEST(LeftVectors, AreGivenUpWhenTheRunIsStopped) {
  const Pencil pencil(tridiagonal(100, 1, -2, 1).matrix());
  int looks = 0;
  Options options = with_left(3);
  options.stop = [&] { return ++looks == 0; };
  eigs(pencil, options);
  looks = -looks;  // the last look now stops it
  const Result result = eigs(pencil, options);
  EXPECT_TRUE(result.was_interrupted);
  EXPECT_EQ(result.status, Status::not_converged);
  EXPECT_TRUE(result.pairs.at(1).left && !result.pairs.at(2).left);
}

TEST(LeftVectors, ConvergeAtAPoleOnTheEigenvalue) {
  Entries ring = tridiagonal(200, -0.5, 1, -0.5);
  ring.add(0, 199, -0.5);
  ring.add(199, 0, -0.5);
  Options options = with_left(3);
  options.target = 0;
  const Dense products =
      expect_left_vectors(eigs(standard(ring).pencil(), options), standard(ring));
  EXPECT_LT((products - Dense::Identity(3, 3)).norm(), 1e-8);
}

/// Calls add_left_vectors() with an empty cache, for a pair of diag(1, ..., 50) and this value.
Result completed_with_value(double value) {
  std::vector<Complex> values;
  for (int k = 1; k <= 50; ++k) values.emplace_back(k);
  Entries a = diagonal(values);
  a.add(49, 0, 30);
  const Pencil original = standard(a).pencil();
  Options options = iterating();
  options.count = 1;
  Result result = eigs(original, options);
  result.pairs.at(0).value = value;
  const space::ScaledPencil pencil(original);
  shifted::FactorCache cache(pencil, shifted::make_backend(pencil, options), {});
  analysis::add_left_vectors(
      pencil, cache, {result.pairs.data()}, options.tolerance, [] { return false; }, result);
  return result;
}

TEST(LeftVectors, MakeTheirOwnPoleIfNoCachedOneServes) {
  const Result result = completed_with_value(50);
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_NEAR(std::abs(left_of(result.pairs[0])(0)), 30 / std::hypot(30, 49), 1e-10);
}

TEST(LeftVectors, ThatDoNotConvergeAreReportedAndWithheld) {
  const Result result = completed_with_value(50.001);
  EXPECT_EQ(result.status, Status::not_converged);
  EXPECT_FALSE(result.pairs[0].left || result.pairs[0].condition);
  EXPECT_TRUE(warns_of(result, "No left eigenvector converged"));
}

Entries plus(Entries base, double step, const Entries& change) {
  for (const auto& [row, column, value] : change.list) base.add(row, column, step * value);
  return base;
}

Problem moved(const Problem& problem, double step, const Problem& change) {
  return {plus(problem.a, step, change.a), plus(problem.b, step, change.b)};
}

Complex nearest_value(const Problem& problem, Complex z) {
  const auto values = lapack_spectrum(problem.a.dense(), problem.b.dense()).values;
  return *std::min_element(values.begin(), values.end(),
                           [&](Complex x, Complex y) { return std::abs(x - z) < std::abs(y - z); });
}

TEST(Sensitivities, AgreeWithDifferencesOfLapacksEigenvalues) {
  Random random(5);
  for (const bool is_complex : {false, true}) {
    const Problem problem = constrained(random_problem(40, is_complex, random));
    const Problem change = constrained(random_problem(40, !is_complex, random));
    const Result result = eigs(problem.pencil(), with_left(4));
    const auto rates =
        sensitivities(problem.pencil(), result, change.a.matrix(), change.b.matrix());
    const auto of_a = sensitivities(problem.pencil(), result, change.a.matrix());
    const auto of_b = sensitivities(problem.pencil(), result, {}, change.b.matrix());
    ASSERT_EQ(rates.size(), result.pairs.size());
    constexpr double step = 1e-6;
    for (std::size_t j = 0; j < rates.size(); ++j) {
      const Complex value = result.pairs[j].value;
      const Complex quotient = (nearest_value(moved(problem, step, change), value) -
                                nearest_value(moved(problem, -step, change), value)) /
                               (2 * step);
      EXPECT_LT(std::abs(rates[j] / quotient - 1.0), 1e-6) << value;
      EXPECT_LT(std::abs(of_a[j] + of_b[j] - rates[j]), 1e-12 * std::abs(rates[j]));
    }
  }
}

TEST(Sensitivities, OfAMultipleEigenvalueAreTheRatesOfItsBranches) {
  // The change splits the double value 3 into 3 + 2p and 3 - 4p, and moves 1 at the rate 7.
  Random random(6);
  Random same = random;
  const Problem problem = damped(mixed(standard(diagonal({3, 3, 1})), random));
  Entries change = mixed(standard(from_rows({{-1, 9, 1}, {1, -1, 2}, {3, 4, 7}})), same).a;
  change.size = problem.a.size;
  const Result result = eigs(problem.pencil(), with_left(3));
  const auto rates = sensitivities(problem.pencil(), result, change.matrix());
  ASSERT_EQ(rates.size(), 3U);
  EXPECT_LT(std::abs(rates[0] - 2.0) + std::abs(rates[1] + 4.0) + std::abs(rates[2] - 7.0), 1e-8);
}

TEST(Sensitivities, OfADefectiveEigenvalueAreInfinite) {
  const Pencil pencil = damped(standard(from_rows({{1, 1}, {0, 1}}))).pencil();
  const auto rates = sensitivities(pencil, eigs(pencil, with_left(2)), pencil.a());
  ASSERT_EQ(rates.size(), 2U);
  EXPECT_TRUE(std::isinf(rates[0].real()) && std::isinf(rates[1].real()));
}

TEST(Sensitivities, DoNotDependOnTheUnitsOfRows) {
  Random random(7);
  Problem problem = random_problem(40, false, random);
  Entries change = random_problem(40, false, random).a;
  const auto rates_now = [&] {
    return sensitivities(problem.pencil(), eigs(problem.pencil(), with_left(4)), change.matrix());
  };
  const auto expected = rates_now();
  for (Entries* matrix : {&problem.a, &problem.b, &change}) {
    for (auto& entry : matrix->list) entry.value *= std::pow(10.0, entry.row % 17 - 8);
  }
  const auto rates = rates_now();
  ASSERT_EQ(rates.size(), expected.size());
  for (std::size_t j = 0; j < rates.size(); ++j) {
    EXPECT_LT(std::abs(rates[j] / expected[j] - 1.0), 1e-7);
  }
}

TEST(Sensitivities, RefuseWhatDoesNotFit) {
  const Pencil pencil = standard(diagonal({1, 2, 3})).pencil();
  const Pencil larger = standard(diagonal({1, 2, 3, 4})).pencil();
  const Result result = eigs(pencil, with_left(1));
  const Result right_only = eigs(pencil);
  EXPECT_THAT(message_of([&] { sensitivities(pencil, right_only, pencil.a()); }),
              HasSubstr("Options::left"));
  EXPECT_THAT(message_of([&] { sensitivities(pencil, result, {}, larger.a()); }),
              HasSubstr("dB/dp is 4 x 4"));
  EXPECT_THAT(message_of([&] { sensitivities(larger, result, larger.a()); }),
              HasSubstr("domain map"));
  EXPECT_THAT(message_of([&] {
                sensitivities(pencil, result, diagonal({0, 0, std::nan("")}).matrix());
              }),
              HasSubstr("NaN"));
}

}  // namespace
}  // namespace rakes::test
