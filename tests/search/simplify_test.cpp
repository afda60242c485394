#include <gmock/gmock.h>

#include <rakes/rakes.hpp>
#include <rakes/shifted_solver.hpp>

#include "space/block.hpp"
#include "space/tpetra.hpp"
#include "support/oracle.hpp"

namespace rakes::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

const double pi = std::acos(-1.0);

/// The largest eigenvalues of tridiagonal(size, below, on, above).
std::vector<Complex> leading(int count, Index size, double below, double on, double above) {
  std::vector<Complex> values;
  for (int k = 1; k <= count; ++k) {
    values.emplace_back(on + 2 * std::sqrt(below * above) *
                                 std::cos(pi * k / static_cast<double>(size + 1)));
  }
  return values;
}

/// Diffusion on 300 inner points, with its two ends held by a penalty.
Problem penalised(double in_a, double in_b) {
  Problem problem = standard(tridiagonal(302, 100, -200, 100));
  for (const Index end : {0, 301}) {
    problem.a.add(end, end, in_a);
    problem.b.add(end, end, in_b);
  }
  return problem;
}

TEST(PenaltyRows, BecomeConstraintsAndAreAnnouncedBeforeTheWork) {
  for (const Problem& problem : {penalised(-1e30, 0), penalised(1e30, 0), penalised(1e30, 1e30)}) {
    Options options = iterating();
    std::vector<std::string> events;
    options.notify = [&](const std::string& sentence) { events.push_back(sentence); };
    options.monitor = [&](const Progress&) { events.emplace_back(); };
    options.left = true;
    const Result result = eigs(problem.pencil(), options);
    expect_certified(result, leading(6, 300, 100, -200, 100), 1e-10);
    EXPECT_THAT(events.at(0), HasSubstr("2 row(s) with a penalty"));
    EXPECT_EQ(result.boundary_rows.penalty.dropped, 2);
    EXPECT_EQ(result.size, 302);
    for (const ComplexVector& vector :
         {result.pairs.at(0).vector, result.pairs.at(0).left.value()}) {
      const space::SmallVector x = gathered(vector);
      ASSERT_EQ(x.size(), 302);
      EXPECT_EQ(x[0], 0.0);
      EXPECT_NEAR(std::abs(x[100]), std::sin(100 * pi / 301) * std::sqrt(2.0 / 301), 1e-8);
    }
  }
}

TEST(PenaltyRows, ThatAreKeptHaveTheirEigenvaluesAndAreNamed) {
  Options options = iterating();
  options.boundary_rows = BoundaryRows::keep;
  const StabilityResult result = stability(penalised(1e30, 0).pencil(), options);
  EXPECT_EQ(result.verdict, Verdict::unstable);
  expect_values(result, {1e30, 1e30}, 1e-10);
  EXPECT_EQ(result.boundary_rows.penalty.found, 2);
  EXPECT_EQ(result.boundary_rows.penalty.dropped, 0);
  EXPECT_TRUE(warns_of(result, "comes from the row"));
}

TEST(PenaltyRows, AreNotTakenForOnesThatAreMerelyStiff) {
  const StabilityResult result = stability(penalised(1e15, 0).pencil(), iterating());
  EXPECT_EQ(result.boundary_rows.penalty.found, 0);
  EXPECT_EQ(result.verdict, Verdict::unstable);
}

// As in a time stepper whose other modes have all decayed.
TEST(PenaltyRows, AreNotTakenForOrdinaryOnesBesideATinyRest) {
  Problem problem = standard(tridiagonal(20, 1e-20, -3e-20, 1e-20));
  problem.a.add(0, 0, 1.5);
  Options options;
  options.count = 1;
  options.which = Which::largest;
  const Result result = eigs(problem.pencil(), options);
  EXPECT_EQ(result.boundary_rows.penalty.found, 0);
  expect_certified(result, {1.5}, 1e-12);
  EXPECT_EQ(stability(problem.pencil()).verdict, Verdict::unstable);
}

/// Solves with the whole pencil, as the caller knows it.
class WholeSolver final : public ShiftedSolver {
 public:
  explicit WholeSolver(Dense matrix) : matrix_(std::move(matrix)) {}

  void solve(const Vector& rhs, Vector& x) override {
    const space::Layout layout(rhs.getMap());
    space::Block given(layout, static_cast<Index>(rhs.getNumVectors()));
    Tpetra::deep_copy(given.tpetra(), rhs);
    const space::SmallVector solution = lapack_solve(matrix_, gathered(given));
    for (Index i = 0; i < layout.local_size(); ++i) {
      const Complex z = solution[layout.global_id(i)];
      given.column(0)[i] = z.real();
      if (given.columns() == 2) given.column(1)[i] = z.imag();
    }
    Tpetra::deep_copy(x, given.tpetra());
  }

 private:
  Dense matrix_;
};

TEST(PenaltyRows, LeaveTheCallersSolverItsOwnVectors) {
  Problem problem = standard(tridiagonal(42, 100, -200, 100));
  for (const Index end : {0, 41}) problem.a.add(end, end, 1e30);
  Options options;
  options.count = 2;
  options.shifted_solver = [&](Complex pole) {
    return std::make_shared<WholeSolver>(problem.a.dense() - pole * problem.b.dense());
  };
  expect_certified(eigs(problem.pencil(), options), leading(2, 40, 100, -200, 100), 1e-10);
}

TEST(LoneRows, StayUnlessTheyAreDropped) {
  Problem problem = standard(identity(3) + tridiagonal(300, 100, -200, 100));
  problem.a.add(3, 0, 100);
  Options options;
  options.count = 3;
  const Result kept = eigs(problem.pencil(), options);
  expect_certified(kept, {1, 1, 1}, 1e-12);
  expect_true_backward_errors(kept, problem, options.tolerance);
  EXPECT_EQ(kept.boundary_rows.lone.found, 3);
  EXPECT_TRUE(warns_of(kept, "boundary-rows to drop"));

  options.boundary_rows = BoundaryRows::drop;
  const Result dropped = eigs(problem.pencil(), options);
  expect_certified(dropped, leading(3, 300, 100, -200, 100), 1e-10);
  EXPECT_EQ(dropped.boundary_rows.lone.dropped, 3);
  EXPECT_THAT(refusal({identity(5).matrix()}, options), HasSubstr("every row is a boundary row"));
}

TEST(SmallBlocks, AreSolvedDenselyAndTheirVectorsReachTheRest) {
  Random random(1);
  for (int trial = 0; trial < 4; ++trial) {
    Problem problem = standard(tridiagonal(250, 1, -6, 1));
    for (const Index size : {1, 2, 5, 1, 3}) {
      const Index start = problem.a.size;
      problem = problem + random_problem(size, trial % 2 == 1, random);
      for (int k = 0; k < 4; ++k) {
        problem.a.add(static_cast<Index>(random() % static_cast<std::size_t>(start)), start, 1);
      }
    }
    Options options;
    options.count = 14;
    const Result result = eigs(problem.pencil(), options);
    EXPECT_THAT(result.notes, testing::ElementsAre(HasSubstr("12 row(s) form small blocks")));
    EXPECT_TRUE(result.coverage.certified) << result.coverage.statement;
    expect_best_of(result, lapack_spectrum(problem.a.dense(), problem.b.dense()).values, options,
                   1e-9);
    expect_true_backward_errors(result, problem, options.tolerance);
  }
}

TEST(Similarity, GivesStrongAdvectionItsTrueEigenvalues) {
  for (const double wind : {1.3, 30.0}) {  // the second spans more than a double can
    const Problem problem = standard(tridiagonal(500, 100 * wind, -200, 100 / wind));
    const Result result = eigs(problem.pencil(), iterating());
    EXPECT_THAT(result.notes, Contains(HasSubstr("diagonal similarity")));
    expect_certified(result, leading(6, 500, 100, -200, 100), 1e-10);
    expect_true_backward_errors(result, problem, 1e-10);
  }
}

TEST(Similarity, LeavesAWindThatIsNoGradientAlone) {
  Entries ring = tridiagonal(300, 150, -200, 50);
  ring.add(0, 299, 150);
  ring.add(299, 0, 50);
  const StabilityResult result = stability({ring.matrix()}, iterating());
  EXPECT_THAT(result.notes, IsEmpty());
  EXPECT_EQ(result.verdict, Verdict::marginal);
}

}  // namespace
}  // namespace rakes::test
