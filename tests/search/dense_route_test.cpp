#include <gmock/gmock.h>

#include <rakes/error.hpp>
#include <rakes/rakes.hpp>

#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

TEST(DenseRoute, AnswersASmallPencilExactlyWithErrorsThatHold) {
  Random random(2);
  for (int trial = 0; trial < 6; ++trial) {
    const Problem problem = constrained(random_problem(40, trial % 2 == 1, random));
    const Result result = eigs(problem.pencil());
    EXPECT_TRUE(result.coverage.certified) << result.coverage.statement;
    EXPECT_EQ(result.coverage.method, CoverageMethod::dense);
    EXPECT_EQ(result.coverage.miss_probability, 0);
    expect_best_of(result, lapack_spectrum(problem.a.dense(), problem.b.dense()).values, {}, 1e-9);
    expect_true_backward_errors(result, problem, 1e-10);
    for (const Eigenpair& pair : result.pairs)
      EXPECT_LT(pair.error.value(), 1e-7 * std::abs(pair.value));
  }
}

TEST(DenseRoute, IsClosedByAnyChoiceOfMethod) {
  const Pencil pencil{tridiagonal(30, 1, -2, 1).matrix()};
  std::vector<Options> choices(4);
  choices[0].dense = rakes::Dense::never;
  choices[1].poles = {1};
  choices[2].solver = "klu2";
  choices[3].max_basis = 20;
  for (const Options& options : choices) {
    const Result result = eigs(pencil, options);
    EXPECT_EQ(result.coverage.method, CoverageMethod::random);
    EXPECT_GT(result.counts.solves, 0);
  }
}

TEST(DenseRoute, TakesOverFromAnIterationThatCostsMore) {
  const StabilityResult result = stability({tridiagonal(300, -1, -1e-4, 1).matrix()});
  EXPECT_EQ(result.verdict, Verdict::stable);
  EXPECT_EQ(result.coverage.method, CoverageMethod::dense);
  EXPECT_GT(result.counts.solves, 0);
}

TEST(DenseRoute, StopsOrThrowsOnAllRanksWhenOneAsks) {
  Random random(3);
  const Pencil pencil = random_problem(80, false, random).pencil();
  const bool is_last = world().rank() == world().size() - 1;
  int calls = 0;
  Options options;
  options.stop = [&] { return ++calls > 1 && is_last; };
  const Result result = eigs(pencil, options);
  EXPECT_TRUE(result.was_interrupted);
  EXPECT_FALSE(result.coverage.certified);
  EXPECT_EQ(calls, 2);

  options.stop = [&]() -> bool { return is_last ? throw std::runtime_error("enough") : false; };
  EXPECT_THROW(eigs(pencil, options), Error);
}

TEST(DenseRoute, ShowsTheMonitorItsValues) {
  Progress last;
  Options options;
  options.monitor = [&](const Progress& progress) { last = progress; };
  const Result result = eigs({tridiagonal(30, 1, -2, 1).matrix()}, options);
  ASSERT_EQ(last.wanted.size(), 6U);
  EXPECT_EQ(last.wanted[0].value, result.pairs.at(0).value);
}

TEST(Errors, DoNotChangeWithTheUnitsOfRowsAndColumns) {
  Random random(4);
  const Problem problem = random_problem(30, false, random);
  Problem scaled = problem;
  for (Entries* matrix : {&scaled.a, &scaled.b}) {
    for (auto& [row, column, value] : matrix->list) {
      value *= std::pow(10.0, static_cast<double>(row % 13 - 2 * (column % 7)));
    }
  }
  const Result plain = eigs(problem.pencil());
  const Result in_units = eigs(scaled.pencil());
  ASSERT_EQ(plain.pairs.size(), in_units.pairs.size());
  for (std::size_t i = 0; i < plain.pairs.size(); ++i) {
    const double ratio = in_units.pairs[i].error.value() / plain.pairs[i].error.value();
    EXPECT_THAT(ratio, testing::AllOf(testing::Gt(0.1), testing::Lt(10.0)));
  }
}

}  // namespace
}  // namespace rakes::test
