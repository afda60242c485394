// The iteration on Hessenberg pairs: any poles, every strategy, packed shifts, early deflation.

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class Iteration : public ::testing::Test {};
TYPED_TEST_SUITE(Iteration, Scalars, );

template <class T>
SchurReport expect_converges(Problem<T> problem, const SchurOptions& options = {}) {
  SchurReport report = hessenberg_schur(problem.pair(), options);
  EXPECT_NE(report.status, Status::not_converged);
  expect_schur_form(problem);
  return report;
}

template <class T>
Problem<T> hessenberg_problem(Index n, Random& random) {
  return with_poles<T>(random_poles<T>(n - 1, random), n, random);
}

TYPED_TEST(Iteration, EveryStrategyConvergesWithAnyNumberOfShifts) {
  Random random(1);
  for (const Index n : {1, 2, 3, 4, 5, 9, 30, 61, 130}) {
    const Problem<TypeParam> hessenberg = hessenberg_problem<TypeParam>(n, random);
    for (const PoleStrategy strategy : all_strategies) {
      for (const int shifts : {0, 1, 2, 5, 16, 1000}) {
        SCOPED_TRACE(::testing::Message() << "n = " << n << ", strategy "
                                          << static_cast<int>(strategy) << ", shifts " << shifts);
        SchurOptions options;
        options.poles = strategy;
        options.shifts = shifts;
        options.early_deflation = shifts != 5;
        expect_converges(hessenberg, options);
      }
    }
  }
}

TYPED_TEST(Iteration, PolesMayRepeatOrBeZeroOrInfinite) {
  Random random(2);
  const Complex z(0.3, 2.0);
  const std::vector<std::vector<Ratio>> patterns = {
      {{0.0}}, {{1.5}}, {{z}, {std::conj(z)}}, {Ratio::infinity(), {z}, {std::conj(z)}, {0.0}}};
  for (const auto& pattern : patterns) {
    for (const Index count : {4, 24, 120}) {
      std::vector<Ratio> poles;
      while (length(poles) < count) poles.insert(poles.end(), pattern.begin(), pattern.end());
      expect_converges(with_poles<TypeParam>(poles, count + 1, random));
    }
  }
}

TYPED_TEST(Iteration, SubdiagonalEntriesMayBeTinyOrZero) {
  Random random(3);
  for (int trial = 0; trial < 200; ++trial) {
    const Index n = 3 + trial % 20;
    Problem<TypeParam> given = hessenberg_problem<TypeParam>(n, random);
    for (Index s = 1; s < n; ++s) {
      if (random.uniform() > 0.3) continue;
      const double factor = std::pow(10.0, -330 * std::pow(random.uniform(), 3));
      for (auto* m : {&given.a0, &given.b0}) scale(m->view().block(s, 0, n - s, s), factor);
    }
    expect_converges<TypeParam>({given.a0, given.b0});
  }
}

TYPED_TEST(Iteration, ParallelFirstColumnsOrLastRowsDeflateWithoutASweep) {
  const Matrix<TypeParam> a = from_rows<TypeParam>({{2, 1, 5}, {4, 3, 1}, {0, 3, 6}});
  const Matrix<TypeParam> b = from_rows<TypeParam>({{1, 7, 2}, {2, 1, 3}, {0, -1, -2}});
  const SchurReport report = expect_converges<TypeParam>({a, b});
  EXPECT_EQ(report.iterations, 0);
  expect_same_sequence({report.eigenvalues[0], report.eigenvalues[2]}, {{2.0}, {-3.0}}, 1e-15);
}

TYPED_TEST(Iteration, AZeroOnTheDiagonalOfATriangularBIsAnInfiniteEigenvalue) {
  Random random(4);
  const Index n = 12;
  for (Index j = 0; j < n; ++j) {
    Problem<TypeParam> given =
        with_poles<TypeParam>(std::vector<Ratio>(n - 1, Ratio::infinity()), n, random);
    given.b0(j, j) = 1e-17;
    EXPECT_EQ(count_infinite(expect_converges<TypeParam>({given.a0, given.b0}).eigenvalues), 1);
  }
}

TYPED_TEST(Iteration, AMayBeScaledBadlyAgainstB) {
  Random random(5);
  for (const double factor : {1e-200, 1e-12, 1e12, 1e200}) {
    Problem<TypeParam> given = hessenberg_problem<TypeParam>(80, random);
    scale(given.a0.view(), factor);
    expect_converges<TypeParam>({given.a0, given.b0});
  }
}

TYPED_TEST(Iteration, EarlyDeflationSavesSwaps) {
  Problem<TypeParam> with = make_problem<TypeParam>(Kind::random, 250, 6);
  Problem<TypeParam> without = with;
  SchurOptions options;
  options.eigenvalues_only = true;
  const std::int64_t fewer = schur(with.pair(), options).swaps;
  options.early_deflation = false;
  EXPECT_LT(fewer, schur(without.pair(), options).swaps * 4 / 5);
}

TEST(Iteration, WilkinsonPolesNeedFewerSwapsThanInfiniteOnes) {
  const auto swaps = [](PoleStrategy strategy) {
    SchurOptions options;
    options.poles = strategy;
    options.shifts = 1;
    options.eigenvalues_only = true;
    std::int64_t total = 0;
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
      total += schur(make_problem<Complex>(Kind::random, 100, seed).pair(), options).swaps;
    }
    return total;
  };
  EXPECT_LT(swaps(PoleStrategy::wilkinson), swaps(PoleStrategy::infinity));
}

}  // namespace
}  // namespace rakes::dense::testing
