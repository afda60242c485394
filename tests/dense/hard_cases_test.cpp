// Small pairs on which established QZ codes have hung, or given a wrong answer.

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class HardCases : public ::testing::Test {};
TYPED_TEST_SUITE(HardCases, Scalars, );

using Rows = std::vector<std::vector<double>>;

const Ratio infinite = Ratio::infinity();
const Ratio imaginary_unit{Complex(0, 1)};

// With every pole strategy, since each can stagnate in its own way.
template <class T>
void expect_eigenvalues(const Problem<T>& given, const std::vector<Ratio>& expected,
                        double tolerance = 1e-14) {
  for (const PoleStrategy strategy : all_strategies) {
    SCOPED_TRACE(static_cast<int>(strategy));
    Problem<T> problem = given;
    SchurOptions options;
    options.poles = strategy;
    const SchurReport report = schur(problem.pair(), options);
    ASSERT_EQ(report.status, Status::converged);
    expect_schur_form(problem);
    expect_same_set(report.eigenvalues, expected, tolerance);
    EXPECT_EQ(count_infinite(report.eigenvalues), count_infinite(expected));
  }
}

template <class T>
Problem<T> problem_of(const Rows& a, const Rows& b) {
  return {from_rows<T>(a), from_rows<T>(b)};
}

std::vector<Ratio> roots_of(double value, Index n) {
  std::vector<Ratio> roots;
  const auto count = static_cast<double>(n);
  for (Index k = 0; k < n; ++k) {
    roots.push_back(
        {std::polar(std::pow(value, 1 / count), 2 * pi * static_cast<double>(k) / count)});
  }
  return roots;
}

TYPED_TEST(HardCases, ACyclicShiftHasTheRootsOfUnity) {
  for (const Index n : {2, 3, 4, 5, 16, 128}) {
    Matrix<TypeParam> a(n, n);
    for (Index j = 0; j < n; ++j) a((j + 1) % n, j) = 1.0;
    expect_eigenvalues<TypeParam>({a, Matrix<TypeParam>::identity(n)}, roots_of(1.0, n), 1e-13);
  }
}

// Every rotation is then made from a vector of length 1, where a bias in rounding would add up.
TYPED_TEST(HardCases, TheBasesOfAUnitaryPairDoNotDrift) {
  Random random(7);
  Problem<TypeParam> problem(random_unitary<TypeParam>(300, random),
                             random_unitary<TypeParam>(300, random));
  ASSERT_EQ(schur(problem.pair()).status, Status::converged);
  EXPECT_LE(problem.loss_of_orthogonality(), 2e-14);
}

TYPED_TEST(HardCases, TwoPermutationsGiveTheCubeRootsOfOneHalf) {
  expect_eigenvalues(
      problem_of<TypeParam>({{0, 0, 1}, {0, 1, 0}, {1, 0, 0}}, {{2, 0, 0}, {0, 0, 1}, {0, 1, 0}}),
      roots_of(0.5, 3));
}

TYPED_TEST(HardCases, ADoubleInfiniteEigenvalueIsFoundTwice) {
  expect_eigenvalues(problem_of<TypeParam>({{1, 1, 0}, {0, 0, -1}, {1, 0, 0}},
                                           {{-1, 0, -1}, {0, -1, 0}, {-1, 0, -1}}),
                     {{-1.0}, infinite, infinite});
}

TYPED_TEST(HardCases, CloseEigenvaluesKeepTheirDistance) {
  const Matrix<TypeParam> a = from_rows<TypeParam>({{1, 1e-9, 0}, {1e-9, 1, 0}, {0, 0, 1}});
  const Matrix<TypeParam> b = Matrix<TypeParam>::identity(3);
  const std::vector<Ratio> expected = {{1.0}, {1 + 1e-9}, {1 - 1e-9}};
  Random random(1);
  expect_eigenvalues<TypeParam>({a, b}, expected, 1e-15);
  expect_eigenvalues(disguised(a, b, random), expected);
}

TYPED_TEST(HardCases, AConjugatePairMayStandNextToAnInfiniteEigenvalue) {
  const Problem<TypeParam> problem =
      problem_of<TypeParam>({{0, -1, 0}, {1, 0, 0}, {0, 0, 3}}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 0}});
  Random random(2);
  expect_eigenvalues(problem, {imaginary_unit, conjugate(imaginary_unit), infinite});
  expect_eigenvalues(disguised(problem.a0, problem.b0, random),
                     {imaginary_unit, conjugate(imaginary_unit), infinite});
}

TYPED_TEST(HardCases, SizesZeroOneAndTwoAreSolved) {
  expect_eigenvalues<TypeParam>({{0, 0}, {0, 0}}, {});
  expect_eigenvalues(problem_of<TypeParam>({{3}}, {{-2}}), {{-1.5}});
  expect_eigenvalues(problem_of<TypeParam>({{3}}, {{0}}), {infinite});
  expect_eigenvalues(problem_of<TypeParam>({{1, 2}, {3, 4}}, {{1, 0}, {0, 1}}),
                     {{(5 + std::sqrt(33.0)) / 2}, {(5 - std::sqrt(33.0)) / 2}});
}

TYPED_TEST(HardCases, EntriesMayLieNearTheEndsOfTheRange) {
  Problem<TypeParam> plain = make_problem<TypeParam>(Kind::random, 12, 3);
  const std::vector<Ratio> expected = schur(plain.pair()).eigenvalues;
  for (const double a_scale : {1e-300, 1.0, 1e300}) {
    for (const double b_scale : {1e-300, 1.0, 1e300}) {
      Problem<TypeParam> problem(plain.a0, plain.b0);
      for (auto* m : {&problem.a0, &problem.a}) scale(m->view(), a_scale);
      for (auto* m : {&problem.b0, &problem.b}) scale(m->view(), b_scale);
      SchurReport report = schur(problem.pair());
      ASSERT_EQ(report.status, Status::converged);
      expect_schur_form(problem);
      for (Ratio& value : report.eigenvalues) value = {value.alpha / a_scale, value.beta / b_scale};
      expect_same_set(report.eigenvalues, expected, 1e-13);
    }
  }
}

TYPED_TEST(HardCases, APermutedTriangularPairKeepsHugeAndTinyEigenvaluesExactly) {
  Problem<TypeParam> problem = problem_of<TypeParam>({{1e-300, 0}, {1, 1e300}}, {{1, 0}, {0, 1}});
  const SchurReport report = schur(problem.pair());
  EXPECT_EQ(report.eigenvalues[0].value(), 1e300);
  EXPECT_EQ(report.eigenvalues[1].value(), 1e-300);
}

TYPED_TEST(HardCases, AZeroMatrixMakesEveryEigenvalueZeroOrInfinite) {
  Random random(4);
  for (const Index n : {1, 2, 7, 100}) {
    const Matrix<TypeParam> full = gaussian<TypeParam>(n, n, random);
    const auto count = static_cast<std::size_t>(n);
    expect_eigenvalues<TypeParam>({{n, n}, full}, std::vector<Ratio>(count, Ratio()), 0.0);
    expect_eigenvalues<TypeParam>({full, {n, n}}, std::vector<Ratio>(count, infinite), 0.0);
    EXPECT_EQ(schur(Problem<TypeParam>({n, n}, {n, n}).pair()).status, Status::singular_pair);
  }
}

TYPED_TEST(HardCases, ACommonNullVectorOnEitherSideIsASingularPair) {
  Random random(5);
  for (const Index n : {2, 3, 4, 10, 30, 100}) {
    for (const bool right : {false, true}) {
      SCOPED_TRACE(::testing::Message() << "n = " << n << ", right = " << right);
      Matrix<TypeParam> a = gaussian<TypeParam>(n, n, random);
      Matrix<TypeParam> b = gaussian<TypeParam>(n, n, random);
      for (auto* m : {&a, &b}) {
        scale(right ? m->view().block(0, 1, n, 1) : m->view().block(1, 0, 1, n), 0.0);
      }
      for (Problem<TypeParam> problem : {Problem<TypeParam>(a, b), disguised(a, b, random)}) {
        EXPECT_EQ(schur(problem.pair()).status, Status::singular_pair);
        expect_schur_form(problem);
      }
    }
  }
}

TYPED_TEST(HardCases, EveryPairOfSmallSignMatricesConverges) {
  Random random(6);
  for (int trial = 0; trial < 4000; ++trial) {
    const Index n = 2 + trial % 7;
    Matrix<TypeParam> a(n, n);
    Matrix<TypeParam> b(n, n);
    for (Index k = 0; k < n * n; ++k) {
      for (auto* m : {&a, &b}) (*m)(k % n, k / n) = std::trunc(3.2 * random.uniform() - 1.6);
    }
    Problem<TypeParam> problem(a, b);
    SchurOptions options;
    options.poles = at(all_strategies, trial % 5);
    ASSERT_NE(schur(problem.pair(), options).status, Status::not_converged) << "trial " << trial;
    expect_schur_form(problem);
  }
}

}  // namespace
}  // namespace rakes::dense::testing
