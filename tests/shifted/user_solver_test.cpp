// Options::shifted_solver and Options::preconditioner, in good hands and in bad.

#include <gmock/gmock.h>

#include "stand_ins.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using space::SmallVector;
using testing::HasSubstr;

Options with_solver(ShiftedSolverFactory factory) {
  Options options;
  options.shifted_solver = std::move(factory);
  return options;
}

/// As a solver with an absolute tolerance, which refinement cannot improve on.
void ignore_small(const SmallVector& rhs, SmallVector& x) {
  if (rhs.norm() < 2e-2) x.setZero();
}

TEST(UserSolver, SeesThePencilAndThePolesInTheUsersOwnUnits) {
  for (const bool is_complex : {false, true}) {
    Random random(1);
    const Problem plain = random_problem(30, is_complex, random);
    Problem problem = plain;
    problem.a = 1e6 * problem.a;
    for (Entries* matrix : {&problem.a, &problem.b}) {
      for (auto& entry : matrix->list)
        entry.value *= std::pow(10, entry.row % 7 - entry.column % 5);
    }
    std::vector<Complex> spectrum = lapack_spectrum(plain.a.dense(), plain.b.dense()).values;
    for (Complex& value : spectrum) value *= 1e6;
    const Options options = with_solver(dense_solver(problem));
    const Result result = eigs(problem.pencil(), options);
    EXPECT_TRUE(result.coverage.certified);
    expect_best_of(result, spectrum, options, 1e-9);
  }
}

TEST(UserSolver, SolvesWithBAtThePoleAtInfinity) {
  Random random(2);
  const Problem problem = random_problem(30, false, random);
  Options options = with_solver(dense_solver(problem));
  options.poles = {std::numeric_limits<double>::infinity()};
  expect_best_of(eigs(problem.pencil(), options),
                 lapack_spectrum(problem.a.dense(), problem.b.dense()).values, options, 1e-9);
}

TEST(UserSolver, ASloppyOneIsRefinedAndFindsThePlantedPair) {
  const Problem problem = with_planted_pair(1e-7, 13);
  const auto blur = [](const SmallVector&, SmallVector& x) {
    for (Index i = 0; i < x.size(); ++i) x(i) *= 1 + 1e-5 * std::sin(i * i);
  };
  const auto exact = stability(problem.pencil(), with_solver(dense_solver(problem)));
  const auto sloppy = stability(problem.pencil(), with_solver(dense_solver(problem, blur)));
  EXPECT_EQ(sloppy.verdict, Verdict::unstable);
  expect_certified(sloppy, {{1e-7, 13}, {1e-7, -13}}, 1e-12);
  EXPECT_GT(sloppy.counts.solves, 2 * exact.counts.solves);
}

TEST(UserSolver, OneThatIsBlindToAnUnstablePairNeverGetsTheVerdictStable) {
  for (const double seen : {-1e-3, -1.0, -100.0}) {
    const Problem problem = with_planted_pair(1e-3, 5);
    const auto blind = dense_solver(with_planted_pair(seen, 5));
    const auto result = stability(problem.pencil(), with_solver(blind));
    EXPECT_EQ(result.verdict == Verdict::inconclusive, warns_of(result, "olve")) << seen;
    EXPECT_THAT(result.verdict, testing::AnyOf(Verdict::unstable, Verdict::inconclusive)) << seen;

    Options options;
    options.preconditioner = blind;
    const auto preconditioned = stability(problem.pencil(), options);
    EXPECT_EQ(preconditioned.verdict, Verdict::unstable) << seen;
    expect_certified(preconditioned, {{1e-3, 5}, {1e-3, -5}}, 1e-10);
  }
}

// The solver's own pencil pulls the pair across the axis, by less than the tolerance.
TEST(UserSolver, ItsErrorWidensTheErrorEstimatesOnWhichAVerdictRests) {
  for (const double re : {1e-9, -1e-9}) {
    Options options = with_solver(dense_solver(with_planted_pair(-30 * re, 5), ignore_small));
    options.tolerance = 1e-6;
    const auto result = stability(with_planted_pair(re, 5).pencil(), options);
    ASSERT_FALSE(result.pairs.empty());
    EXPECT_LT(result.pairs.front().value.real() / re, -1);
    EXPECT_THAT(result.verdict, testing::AnyOf(Verdict::marginal, Verdict::inconclusive)) << re;
  }
}

TEST(UserSolver, ItsErrorKeepsTheCertificateFromClearingWhatItCouldHide) {
  const Problem problem = with_planted_pair(-0.05, 5);
  const auto run = [&](double error) {
    Random random(1);
    Options options = with_solver(dense_solver(problem, [&](const SmallVector&, SmallVector& x) {
      // No refinement removes an error that is new each time.
      x += error * gaussian(x.size(), 1, false, random);
    }));
    options.tolerance = 1e-2;
    options.max_restarts = 2;
    return stability(problem.pencil(), options);
  };
  EXPECT_EQ(run(1e-10).verdict, Verdict::stable);
  const StabilityResult rough = run(1e-4);
  EXPECT_EQ(rough.verdict, Verdict::inconclusive);
  EXPECT_FALSE(rough.coverage.certified);
  EXPECT_TRUE(warns_of(rough, "backward error"));
}

TEST(UserSolver, AFailureAtAnyPointIsReportedAndWhatIsReturnedIsRight) {
  const Problem problem = with_planted_pair(0.5, 2);
  const auto whole = eigs(problem.pencil(), with_solver(dense_solver(problem)));
  ASSERT_TRUE(whole.coverage.certified);
  std::size_t kept = 0;
  for (std::int64_t good = 0; good < whole.counts.solves; good += 5) {
    std::int64_t calls = 0;
    const auto fail = [&](const SmallVector&, SmallVector& x) {
      if (++calls > good) x.setConstant(good % 2 == 0 ? 0 : std::nan(""));
    };
    const Result result = eigs(problem.pencil(), with_solver(dense_solver(problem, fail)));
    EXPECT_EQ(result.status, Status::not_converged) << good;
    EXPECT_FALSE(result.coverage.certified);
    EXPECT_TRUE(warns_of(result, "A shifted solve failed"));
    expect_true_backward_errors(result, problem, 1e-10);
    kept += result.pairs.size();
  }
  EXPECT_GT(kept, 0U);
}

TEST(UserSolver, AnExceptionOnOneRankReachesAll) {
  const Problem problem = with_planted_pair(0.5, 2);
  const auto expect_throw = [&](const Options& options) {
    EXPECT_THAT([&] { eigs(problem.pencil(), options); },
                testing::ThrowsMessage<Error>(HasSubstr("the user's own")));
  };
  int calls = 0;
  const auto throw_at = [&](int call) {
    if (++calls != call) return;
    calls = 0;
    if (world().rank() == world().size() - 1) throw std::range_error("the user's own");
  };
  const ShiftedSolverFactory in_solve =
      dense_solver(problem, [&](const SmallVector&, SmallVector&) { throw_at(9); });
  const ShiftedSolverFactory in_factory = [&](Complex pole) {
    throw_at(2);
    return dense_solver(problem)(pole);
  };
  for (const ShiftedSolverFactory& factory : {in_solve, in_factory}) {
    expect_throw(with_solver(factory));
    Options options;
    options.preconditioner = factory;
    expect_throw(options);
  }
}

TEST(UserSolver, ANullSolverOnOneRankMovesThePole) {
  const Problem problem = with_planted_pair(3, 0);
  Options options = with_solver([&](Complex pole) {
    return pole == 3.0 && world().rank() == 0 ? nullptr : dense_solver(problem)(pole);
  });
  options.target = 3;
  options.count = 2;
  expect_certified(eigs(problem.pencil(), options), {3, 3}, 1e-10);
  EXPECT_THAT(refusal(problem.pencil(), with_solver([](Complex) { return nullptr; })),
              HasSubstr("singular"));
}

TEST(UserSolver, ItsMemoryCountsAgainstTheCache) {
  const Problem problem = with_planted_pair(0.5, 2);
  std::vector<std::weak_ptr<ShiftedSolver>> made;
  std::ptrdiff_t most_alive = 0;
  Options options = with_solver([&](Complex pole) {
    auto solver = dense_solver(problem)(pole);
    made.push_back(solver);
    most_alive = std::max(most_alive, std::count_if(made.begin(), made.end(),
                                                    [](const auto& s) { return !s.expired(); }));
    return solver;
  });
  options.cache_megabytes = 0.2;
  EXPECT_TRUE(eigs(problem.pencil(), options).coverage.certified);
  EXPECT_GT(made.size(), 1U);
  EXPECT_EQ(most_alive, 1);
}

TEST(UserSolver, OptionsThatDoNotFitItAreRefused) {
  const Problem problem = with_planted_pair(0.5, 2);
  Options options = with_solver(dense_solver(problem));
  options.left = true;
  EXPECT_THAT(refusal(problem.pencil(), options), HasSubstr("solve_adjoint"));
  options.left = false;
  options.solver = "klu2";
  EXPECT_THAT(refusal(problem.pencil(), options), HasSubstr("replaces the solver"));
  std::swap(options.shifted_solver, options.preconditioner);
  EXPECT_THAT(refusal(problem.pencil(), options), HasSubstr("belos only"));
}

}  // namespace
}  // namespace rakes::test
