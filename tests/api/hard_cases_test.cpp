// Kinds of input on which established eigensolvers have gone wrong. Each runs bare, and padded with
// harmless eigenvalues so that the basis never fills the space.

#include <gmock/gmock.h>

#include <cmath>

#include "flow/flow.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using namespace std::complex_literals;
using testing::HasSubstr;

constexpr double accuracy = 1e-9;

enum class Form { bare, bare_without_dense, padded_without_dense };

class HardCase : public testing::TestWithParam<Form> {
 protected:
  static bool is_padded() { return GetParam() == Form::padded_without_dense; }
  static Problem prepared(const Problem& problem, double from, double to) {
    return is_padded() ? padded(problem, from, to) : problem;
  }
  static Options formed(Options options) {
    if (GetParam() != Form::bare) options.dense = rakes::Dense::never;
    return options;
  }
  static Result eigs(const Pencil& pencil, const Options& options = {}) {
    return rakes::eigs(pencil, formed(options));
  }
  static StabilityResult stability(const Pencil& pencil, const Options& options = {}) {
    return rakes::stability(pencil, formed(options));
  }
};

Options count_of(int count, std::optional<Complex> target = {}) {
  Options options;
  options.count = count;
  options.target = target;
  return options;
}

std::vector<Complex> multiples(double step, int count) {
  std::vector<Complex> values;
  for (int j = 1; j <= count; ++j) values.emplace_back(step * j);
  return values;
}

Entries periodic_laplacian() {
  Entries a = tridiagonal(20, -0.5, 1, -0.5);
  a.add(0, 19, -0.5);
  a.add(19, 0, -0.5);
  return a;
}

double periodic_eigenvalue(int j) { return 1 - std::cos(std::acos(-1.0) * j / 10); }

TEST_P(HardCase, TheRightmostPairIsFoundFarFromTheOrigin) {
  const Pencil pencil =
      prepared(standard(diagonal(multiples(-1, 100)) + from_rows({{0, 25}, {-25, 0}})), -101, -3000)
          .pencil();
  const Result result = eigs(pencil, count_of(4));
  expect_certified(result, {25i, -25i, -1, -2}, accuracy);
  EXPECT_NEAR(result.pairs.at(0).value.imag(), 25, accuracy);
  const StabilityResult verdict = stability(pencil);
  expect_certified(verdict, {25i, -25i}, accuracy);
  EXPECT_EQ(verdict.verdict, Verdict::marginal);
}

TEST_P(HardCase, AVeryNonNormalMatrixGivesOnlyTrueBackwardErrors) {
  const Problem problem = prepared(standard(tridiagonal(100, 0.7, 0, 0.3)), -0.1, 0.1);
  for (const Which which : {Which::rightmost, Which::largest}) {
    Options options;
    options.which = which;
    const Result result = eigs(problem.pencil(), options);
    EXPECT_EQ(result.pairs.size() >= 6, result.status == Status::converged);
    expect_true_backward_errors(result, problem, options.tolerance);
    for (const Complex value : values_of(result)) EXPECT_LE(std::abs(value), 1);
    // The eigenvalues are real, and below 2 sqrt(0.21).
    if (std::abs(result.pairs.at(0).value) > 2 * std::sqrt(0.21)) {
      EXPECT_TRUE(warns_of(result, "ill-conditioned"));
      EXPECT_FALSE(result.coverage.certified);
    }
  }
}

TEST_P(HardCase, BMayBeIndefinite) {
  std::vector<Complex> signs(200, 1.0);
  for (std::size_t j = 0; j < signs.size(); j += 2) signs[j] = -1;
  const Problem problem = prepared({diagonal(multiples(1, 200)), diagonal(signs)}, -150, 150);
  expect_certified(eigs(problem.pencil(), count_of(3)), {200, 198, 196}, accuracy);
}

TEST_P(HardCase, APairAtTheCutComesBackWhole) {
  const Problem problem = prepared(
      standard(diagonal({17, 52, 71, -100}) + from_rows({{-23, 47}, {-47, -23}})), 120, 3000);
  for (const Arithmetic arithmetic : {Arithmetic::automatic, Arithmetic::complex}) {
    Options options = count_of(3, 0.0);
    options.arithmetic = arithmetic;
    expect_certified(eigs(problem.pencil(), options), {17, 52, -23.0 + 47i, -23.0 - 47i}, accuracy);
  }
}

TEST_P(HardCase, EveryCopyOfAMultipleEigenvalueIsFoundWithItsOwnVector) {
  const Problem problem = prepared(standard(periodic_laplacian()), -3, 1);
  const Result result = eigs(problem.pencil(), count_of(5));
  const double second = periodic_eigenvalue(9);
  const double third = periodic_eigenvalue(8);
  expect_certified(result, {2, second, second, third, third}, accuracy);
  expect_true_backward_errors(result, problem, 1e-10);
  EXPECT_LT(std::abs(gathered(result.pairs.at(1).vector).dot(gathered(result.pairs.at(2).vector))),
            1e-8);
}

TEST_P(HardCase, APoleOnAnEigenvalueIsMoved) {
  const Pencil pencil = prepared(standard(periodic_laplacian()), 1, 5).pencil();
  const double next = periodic_eigenvalue(1);
  expect_certified(eigs(pencil, count_of(3, 0.0)), {0, next, next}, accuracy);
  Options given = count_of(2, 0.0);
  given.poles = {0.0};
  const Result result = eigs(pencil, given);
  expect_values(result, {0, next}, accuracy);
  EXPECT_TRUE(warns_of(result, "was moved"));
}

TEST_P(HardCase, AnEarlyInvariantSubspaceDoesNotEndTheSearch) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    Random random(seed);
    const Dense q = orthogonal(4, random);
    const Entries projector = from_dense(q * diagonal({1, 1, 0, 0}).dense() * q.adjoint());
    Options options = count_of(2);
    options.seed = seed;
    expect_certified(eigs(prepared(standard(projector), -5, 0).pencil(), options), {1, 1},
                     accuracy);

    const Index size = is_padded() ? 2000 : 10;
    options.count = 4;
    for (const bool certify : {true, false}) {
      options.certify = certify;
      for (const double value : {1.0, 0.0}) {
        const Result result = eigs({(value * identity(size)).matrix()}, options);
        expect_values(result, std::vector<Complex>(4, value), 1e-14);
        EXPECT_EQ(result.coverage.certified, certify) << result.coverage.statement;
      }
    }
  }
}

TEST_P(HardCase, TooFewFiniteEigenvaluesIsAnAnswer) {
  Problem problem{diagonal(multiples(1, 6)), diagonal({1, 1, 1, 0, 0, 0})};
  if (is_padded()) problem = problem + Problem{tridiagonal(2000, 1, 3, 1), 0 * identity(2000)};
  for (const bool certify : {true, false}) {
    Options options = count_of(5);
    options.certify = certify;
    const Result result = eigs(problem.pencil(), options);
    expect_values(result, {3, 2, 1}, accuracy);
    EXPECT_EQ(result.coverage.certified, certify);
    EXPECT_TRUE(warns_of(result, "Only 3"));
  }
  const Result none = eigs({problem.a.matrix(), (0 * problem.b).matrix()});
  expect_certified(none, {}, accuracy);
}

TEST_P(HardCase, InfiniteEigenvaluesOfIndexTwoStayOut) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    Random random(seed);
    const Problem bare = mixed(
        {from_rows({{-1, 2}, {-2, -1}}) + from_rows({{-3, 1}, {1, 0}}), diagonal({1, 1, 1, 0})},
        random);
    const Pencil pencil = prepared(bare, -5, -500).pencil();
    expect_certified(eigs(pencil, count_of(is_padded() ? 2 : 4)), {-1.0 + 2i, -1.0 - 2i}, accuracy);
    EXPECT_EQ(stability(pencil).verdict, Verdict::stable);
  }
}

TEST_P(HardCase, InfiniteEigenvaluesOfHighIndexStayOut) {
  for (Index index = 3; index <= 7; ++index) {
    SCOPED_TRACE(index);
    Random random(7);
    const Problem chain{identity(index), tridiagonal(index, 0, 0, 1)};
    const Problem bare = standard(from_rows({{-1, 2}, {-2, -1}})) + chain;
    for (const Problem& problem : {bare, mixed(bare, random)}) {
      const StabilityResult result = stability(prepared(problem, -2, -6).pencil());
      expect_certified(result, {-1.0 + 2i, -1.0 - 2i}, 1e-8);
      EXPECT_EQ(result.verdict, Verdict::stable);
    }
  }
}

TEST_P(HardCase, BoundaryRowsAreReportedAndExplained) {
  const Pencil pencil =
      prepared(standard(tridiagonal(50, 1, -2, 1) + identity(2)), -1, -9).pencil();
  const StabilityResult result = stability(pencil);
  expect_certified(result, {1, 1}, accuracy);
  EXPECT_EQ(result.verdict, Verdict::unstable);
  EXPECT_TRUE(warns_of(result, "2 boundary row"));
  EXPECT_TRUE(warns_of(eigs(pencil), "diagonal entries of B to zero"));
}

TEST_P(HardCase, ASingularPencilIsRefused) {
  Random random(3);
  const Problem singular{diagonal({1, 2, 3, 0}), diagonal({1, 1, 1, 0})};
  EXPECT_THAT(refusal(prepared(singular, -1, -9).pencil()), HasSubstr("zero in both A and B"));
  EXPECT_THAT(refusal(prepared(mixed(singular, random), -1, -9).pencil()),
              HasSubstr("pin one pressure"));
}

TEST_P(HardCase, NearlyAllOfTheSpectrumCanBeAskedFor) {
  const double root = std::sqrt(33.0) / 2;
  const Problem two = prepared(standard(from_rows({{1, 2}, {3, 4}})), -1, -9);
  expect_certified(eigs(two.pencil(), count_of(is_padded() ? 2 : 6)), {2.5 + root, 2.5 - root},
                   accuracy);
  const Problem one = prepared({diagonal({3}), diagonal({-4})}, -1, -9);
  expect_certified(eigs(one.pencil(), count_of(1)), {-0.75}, accuracy);
}

TEST_P(HardCase, ScalingByPowersOfTwoChangesNoStep) {
  Random random(5);
  const Problem problem = prepared(random_problem(40, false, random), -2, -50);
  const Result plain = eigs(problem.pencil());
  const Result scaled = eigs({(0x1p60 * problem.a).matrix(), (0x1p-60 * problem.b).matrix()});
  ASSERT_TRUE(plain.coverage.certified && scaled.coverage.certified);
  ASSERT_EQ(plain.pairs.size(), scaled.pairs.size());
  EXPECT_EQ(plain.counts.solves, scaled.counts.solves);
  EXPECT_EQ(plain.counts.factorizations, scaled.counts.factorizations);
  for (std::size_t i = 0; i < plain.pairs.size(); ++i) {
    EXPECT_NEAR(std::abs(0x1p-120 * scaled.pairs[i].value - plain.pairs[i].value), 0, 1e-13);
  }
}

TEST_P(HardCase, NanAndInfinityAreNamedOnEveryRank) {
  Problem problem = prepared(standard(tridiagonal(9, 1, -2, 1)), -1, -9);
  problem.b.add(8, 2, std::numeric_limits<double>::infinity());
  EXPECT_THAT(refusal(problem.pencil()),
              HasSubstr("B has the entry Inf at global row 8, column 2"));
  problem.a.add(1, 7, std::nan(""));
  EXPECT_THAT(refusal(problem.pencil()),
              HasSubstr("A has the entry NaN at global row 1, column 7"));
}

TEST_P(HardCase, ADefectiveEigenvalueIsNotCalledMarginal) {
  const Pencil pencil = prepared(standard(from_rows({{-1, 1}, {0, -1}})), -2, -50).pencil();
  expect_values(eigs(pencil, count_of(2)), {-1, -1}, 1e-6);
  EXPECT_EQ(stability(pencil).verdict, Verdict::stable);
}

TEST(DefectiveEigenvalue, ComesBackRealOrAsAConjugatePair) {
  const Pencil pencil((from_rows({{-1, 1}, {0, -1}}) + tridiagonal(100, 1, -5, 1)).matrix());
  Options options;
  options.count = 2;
  for (options.seed = 1; options.seed <= 12; ++options.seed) {
    const Result result = eigs(pencil, options);
    ASSERT_EQ(result.pairs.size(), 2U);
    EXPECT_EQ(result.pairs[0].value.imag(), -result.pairs[1].value.imag()) << options.seed;
  }
}

TEST_P(HardCase, AnEigenvalueThatNoRowRatioShowsIsFound) {
  const double s = std::sqrt(1e5);
  const std::vector<std::pair<Problem, Complex>> cases = {
      {{from_rows({{1, -2}, {-2, 1}}), from_rows({{1, 1}, {1, 1 + 1e-5}})}, 600001.5},
      {{from_rows({{-1, 1}, {1, -1e-7}}), diagonal({1, 0})}, 1e7 - 1},
      {{from_rows({{0.1, 0, 0, s}, {0, 0.1, -s, 0}, {s, 0, -1, 0}, {0, s, 0, -1}}),
        diagonal({1, 1, 0, 0})},
       0.1 + 1e5i}};
  for (const auto& [problem, leading] : cases) {
    const Pencil pencil = prepared(problem, -1, -3).pencil();
    const StabilityResult result = stability(pencil);
    EXPECT_EQ(result.verdict, Verdict::unstable) << leading;
    EXPECT_NEAR(std::abs(result.pairs.at(0).value / leading - 1.0), 0, 1e-6);
    Options far_region;
    far_region.region = Rectangle{0, 1e9, -1, 1e9};
    EXPECT_EQ(eigs(pencil, far_region).pairs.size(), 1U) << leading;
  }
}

TEST_P(HardCase, CopiesJustAheadOfATieAtTheCutAreAllFound) {
  const Pencil pencil =
      prepared(standard(-1e-6 * identity(8) + -2e-6 * identity(8) + diagonal({-1})), -1, -3)
          .pencil();
  expect_certified(eigs(pencil), std::vector<Complex>(6, -1e-6), 1e-14);
  expect_certified(eigs(pencil, count_of(4, 0.0)), std::vector<Complex>(4, -1e-6), 1e-14);
}

TEST_P(HardCase, ATargetMayBeNearlyRealButNotAbsurdlyFar) {
  const Pencil pencil = prepared(standard(diagonal(multiples(-1, 200))), -300, -900).pencil();
  for (const Complex target : {1e-4i, 1e-8i, 1e-20i})
    expect_certified(eigs(pencil, count_of(2, target)), {-1, -2}, accuracy);
  EXPECT_THAT(refusal(pencil, count_of(1, -1e20)), HasSubstr("so far from the spectrum"));
}

INSTANTIATE_TEST_SUITE_P(BareAndPadded, HardCase,
                         testing::Values(Form::bare, Form::bare_without_dense,
                                         Form::padded_without_dense));

class HardFlow : public testing::Test {
 protected:
  static Problem cavity() {
    static const Problem problem = [] {
      const Pencil pencil = flow::generate(world(), flow::Problem::cavity, 0, {});
      return Problem{gathered(pencil.a()), gathered(pencil.b())};
    }();
    return problem;
  }
  /// The paper's values.
  static std::vector<Complex> leading() {
    const Complex third(-0.499375162059999, 0.43481066206788);
    return {-0.159712918063673, -0.291580095046349, third, std::conj(third)};
  }
};

TEST_F(HardFlow, TheOppositeSignConventionGetsAWarning) {
  const Problem flow = cavity();
  const StabilityResult result = stability({(-1 * flow.a).matrix(), flow.b.matrix()});
  EXPECT_EQ(result.verdict, Verdict::unstable);
  EXPECT_TRUE(warns_of(result, "Most of the spectrum"));
  EXPECT_FALSE(warns_of(stability(flow.pencil()), "Most of the spectrum"));
}

TEST_F(HardFlow, RowsInMixedUnitsGiveTheSameEigenvalues) {
  Problem flow = cavity();
  Random random(11);
  std::uniform_real_distribution<double> exponent(-8, 8);
  std::vector<double> units(static_cast<std::size_t>(flow.a.size));
  for (double& unit : units) unit = std::pow(10.0, exponent(random));
  for (Entries* entries : {&flow.a, &flow.b}) {
    for (auto& entry : entries->list) entry.value *= units[static_cast<std::size_t>(entry.row)];
  }
  expect_certified(eigs(flow.pencil(), count_of(4)), leading(), accuracy);
}

TEST_F(HardFlow, ADoubledFlowHasEveryEigenvalueTwice) {
  std::vector<Complex> twice = leading();
  for (const Complex value : leading()) twice.push_back(value);
  expect_certified(eigs((cavity() + cavity()).pencil(), count_of(8)), twice, accuracy);
}

TEST_F(HardFlow, AVeryFastOscillatorDoesNotSlipPastTheRadius) {
  for (const double frequency : {1e5, 1e7, 1e9}) {
    SCOPED_TRACE(frequency);
    const Complex fast(1e-3 * frequency, frequency);
    const Problem stiff =
        standard(from_rows({{fast.real(), frequency}, {-frequency, fast.real()}}));
    const Problem light{from_rows({{1e-3, 1}, {-1, 1e-3}}), (1 / frequency) * identity(2)};
    // x' = g x + y and y' = g y + z with the constraint z = -frequency^2 x: no row shows the speed.
    const Problem hidden{
        from_rows({{fast.real(), 1, 0}, {0, fast.real(), 1}, {frequency * frequency, 0, 1}}),
        diagonal({1, 1, 0})};
    for (const Problem& oscillator : {stiff, light, hidden}) {
      const StabilityResult result = stability((cavity() + oscillator).pencil());
      EXPECT_EQ(result.verdict, Verdict::unstable);
      expect_values(result, {fast, std::conj(fast)}, 1e-7);
    }
  }
}

TEST_F(HardFlow, AnOscillatorThatNoScalingRevealsWidensTheRadius) {
  for (const double frequency : {1e5, 1e6, 1e7}) {
    SCOPED_TRACE(frequency);
    Random random(2);
    const Problem light{from_rows({{1e-2, 1}, {-1, 1e-2}}) + diagonal({-1, -2}),
                        (1 / frequency) * identity(2) + identity(2)};
    const StabilityResult result = stability((cavity() + mixed(light, random)).pencil());
    const Complex fast(1e-2 * frequency, frequency);
    EXPECT_EQ(result.verdict, Verdict::unstable);
    expect_values(result, {fast, std::conj(fast)}, 1e-6);
  }
}

}  // namespace
}  // namespace rakes::test
