#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <numeric>
#include <rakes/error.hpp>

#include "matrices.hpp"

namespace rakes::frontal::testing {
namespace {

constexpr Pivoting any_growth{Pivoting{}.threshold, std::numeric_limits<double>::infinity()};

template <class T>
Lu<T> factors_of(Sparse<T>& a, const Plan& plan = {}, const Pivoting& pivoting = any_growth) {
  const Pattern pattern = a.compress();
  return {std::make_shared<Solver>(pattern, plan), pattern, a.values.data(), pivoting};
}

template <class T>
std::vector<double> solved(const Lu<T>& lu, Operation operation, const std::vector<double>& b,
                           std::size_t columns) {
  const std::size_t n = b.size() / columns;
  std::vector<double> x(b.size());
  lu.solve(operation, {b.data(), n, columns, n}, {x.data(), n, columns, n});
  return x;
}

/// The largest |b - op(A) x| / (|A| |x| + |b|) of any vector, in the infinity norm.
template <class T>
double backward_error(const Sparse<T>& a, const Lu<T>& lu, Operation operation, std::size_t count,
                      Random& random) {
  const std::size_t n = a.order();
  std::vector<double> b(n * count * parts<T>);
  std::generate(b.begin(), b.end(), [&] { return gaussian<double>(random); });
  const std::vector<double> x = solved(lu, operation, b, count * parts<T>);
  double worst = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const auto at = [&](const std::vector<double>& v, std::size_t i) {
      return Complex(v[k * n * parts<T> + i], parts<T> == 2 ? v[(2 * k + 1) * n + i] : 0);
    };
    std::vector<Complex> r(n);
    std::vector<double> sums(n);
    for (Id i = 0; i < n; ++i) {
      for (const auto& [j, value] : a.rows[i]) {
        const bool is_plain = operation == Operation::plain;
        const Complex entry = operation == Operation::adjoint ? std::conj(value) : value;
        r[is_plain ? i : j] += entry * at(x, is_plain ? j : i);
        sums[is_plain ? i : j] += std::abs(value);
      }
    }
    const double norm = n == 0 ? 0 : *std::max_element(sums.begin(), sums.end());
    double size = 0;
    for (std::size_t i = 0; i < n; ++i) size = std::max(size, std::abs(at(x, i)));
    for (std::size_t i = 0; i < n; ++i) {
      const double error = std::abs(r[i] - at(b, i)) / (norm * size + std::abs(at(b, i)));
      if (!(error <= worst)) worst = std::isnan(error) ? 1 : error;
    }
  }
  return worst;
}

template <class T>
void expect_solves(const Sparse<T>& a, const Lu<T>& lu, Random& random, double bound = 1e-12) {
  ASSERT_EQ(lu.status(), Status::factorized);
  for (const Operation operation : {Operation::plain, Operation::transpose, Operation::adjoint}) {
    EXPECT_LT(backward_error(a, lu, operation, 1 + random() % 9, random), bound);
  }
}

/// A few entries in each row, and a large one at a place given by a permutation.
template <class T>
Sparse<T> scattered(Id n, bool has_diagonal, Random& random) {
  std::vector<Id> places(n);
  std::iota(places.begin(), places.end(), Id{0});
  if (!has_diagonal) std::shuffle(places.begin(), places.end(), random);
  Sparse<T> a(n);
  for (Id i = 0; i < n; ++i) {
    a.add(i, places[i], T(6) + gaussian<T>(random));
    for (auto k = random() % 3; k > 0; --k)
      a.add(i, static_cast<Id>(random() % n), gaussian<T>(random));
  }
  return a;
}

template <class T>
class FrontalLu : public ::testing::Test {};
using Scalars = ::testing::Types<double, Complex>;
TYPED_TEST_SUITE(FrontalLu, Scalars);

TYPED_TEST(FrontalLu, TakesEveryPatternOfOrderZeroToThree) {
  Random random(1);
  for (Id n = 0; n <= 3; ++n) {
    for (Id bits = 0; bits < 1U << (n * n); ++bits) {
      Sparse<TypeParam> a(n);
      for (Id k = 0; k < n * n; ++k) {
        if ((bits >> k & 1U) != 0) a.add(k / n, k % n, gaussian<TypeParam>(random));
      }
      std::vector<Id> places(n);
      std::iota(places.begin(), places.end(), Id{0});
      bool is_regular = false;
      do {
        Id needed = 0;
        for (Id i = 0; i < n; ++i) needed |= 1U << (i * n + places[i]);
        is_regular = is_regular || (bits & needed) == needed;
      } while (std::next_permutation(places.begin(), places.end()));
      const auto lu = factors_of(a);
      if (is_regular) expect_solves(a, lu, random);
      const bool has_empty_row =
          std::any_of(a.rows.begin(), a.rows.end(), [](const auto& row) { return row.empty(); });
      if (has_empty_row) {
        EXPECT_EQ(lu.status(), Status::singular) << n << ' ' << bits;
      }
    }
  }
}

TYPED_TEST(FrontalLu, TakesUnsymmetricPatternsWithAndWithoutADiagonal) {
  Random random(2);
  std::size_t delayed = 0;
  for (int trial = 0; trial < 60; ++trial) {
    SCOPED_TRACE(trial);
    auto a = scattered<TypeParam>(static_cast<Id>(4 + random() % 400), trial % 3 == 0, random);
    const auto lu = factors_of(a, {1, 1, 1, static_cast<Ordering>(trial % 2 + 1)});
    expect_solves(a, lu, random);
    delayed += lu.delayed_pivots();
  }
  EXPECT_GT(delayed, 0U);
}

TYPED_TEST(FrontalLu, TakesDenseRowsAndColumnsAndAFullMatrix) {
  Random random(3);
  for (const Id dense : {1U, 3U, 150U}) {
    auto a = scattered<TypeParam>(dense == 150 ? dense : 900, true, random);
    for (Id k = 0; k < dense; ++k) {
      for (Id j = 0; j < a.order(); ++j) {
        a.add(k, j, gaussian<TypeParam>(random));
        a.add(j, a.order() - 1 - k, gaussian<TypeParam>(random));
      }
    }
    expect_solves(a, factors_of(a), random);
  }
}

TYPED_TEST(FrontalLu, TakesReducibleMatricesWithRowsInMixedUnits) {
  Random random(4);
  for (int trial = 0; trial < 10; ++trial) {
    Sparse<TypeParam> a(300);
    for (Id i = 0; i < a.order(); ++i) {
      const double unit = std::pow(10.0, static_cast<double>(random() % 9) - 4);
      a.add(i, i ^ 1U, unit * (TypeParam(5) + gaussian<TypeParam>(random)));
      if (i > 1 && trial % 2 == 0)
        a.add(i, static_cast<Id>(random() % (i - 1)), unit * gaussian<TypeParam>(random));
    }
    expect_solves(a, factors_of(a), random);
  }
}

TYPED_TEST(FrontalLu, TakesASaddlePointOnAnyThreadsAndRepeatsItself) {
  Random random(5);
  auto a = grid<TypeParam>(48, 3, true, random);
  const std::vector<double> ones(2 * std::size_t{a.order()}, 1.0);
  for (const int threads : {1, 2, 3, 5}) {
    SCOPED_TRACE(threads);
    const Pattern pattern = a.compress();
    const auto solver =
        std::make_shared<Solver>(pattern, Plan{threads, 1, 1, Ordering::nested_dissection});
    ASSERT_EQ(solver->team.size(), static_cast<std::size_t>(threads));
    // A strict threshold delays pivots across the lanes too.
    const Pivoting pivoting{threads % 2 == 0 ? 0.01 : 0.7, any_growth.most_growth};
    const Lu<TypeParam> first(solver, pattern, a.values.data(), pivoting);
    const Lu<TypeParam> second(solver, pattern, a.values.data(), pivoting);
    expect_solves(a, first, random);
    EXPECT_EQ(solved(first, Operation::plain, ones, 2), solved(second, Operation::plain, ones, 2));
  }
}

TYPED_TEST(FrontalLu, RunsOnEveryInstructionSet) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    Random random(6);
    auto a = grid<TypeParam>(12, 3, true, random);
    expect_solves(a, factors_of(a), random);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TYPED_TEST(FrontalLu, ReportsASingularMatrixAndRefusesToSolveWithIt) {
  Random random(7);
  for (int trial = 0; trial < 12; ++trial) {
    auto a = grid<TypeParam>(trial < 9 ? 8 : 60, 2, false, random);
    const auto line = static_cast<Id>(random() % a.order());
    for (Id i = 0; i < a.order(); ++i) {
      for (auto& [j, value] : a.rows[i]) {
        if ((trial % 3 == 0 ? i : j) == line) value = trial % 3 == 2 ? std::nan("") : 0;
      }
    }
    const auto lu = factors_of(a, {2});
    EXPECT_EQ(lu.status(), Status::singular) << trial;
    EXPECT_THROW(solved(lu, Operation::plain, std::vector<double>(2 * std::size_t{a.order()}), 2),
                 Error);
  }
}

TEST(FrontalLu, ReportsPivotsThatRuinTheOrdering) {
  Random random(8);
  Sparse<double> a = grid<double>(120, 1, false, random);
  EXPECT_EQ(factors_of(a, {}, {}).status(), Status::factorized);
  EXPECT_EQ(factors_of(a, {}, {1e300, 1}).status(), Status::poor_pivots);
}

}  // namespace
}  // namespace rakes::frontal::testing
