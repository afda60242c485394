// The three analyses with other solvers than the default ones, and without the pencil's entries.
#include <gmock/gmock.h>

#include <Teuchos_ParameterList.hpp>
#include <rakes/amplification.hpp>

#include "dense_answers.hpp"
#include "shifted/direct_solver.hpp"
#include "shifted/stand_ins.hpp"

namespace rakes::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

void expect_growth_under_constraints(const Pencil& pencil, const AmplificationOptions& options) {
  const Problem free = wake(24);
  const Dense b = on_null_space(free.b);
  expect_growth(growth(pencil, {0.5, 6}, options), on_null_space(free.a), b, b);
}

TEST(Growth, KeepsToTheConstraintsWithEveryDirectSolver) {
  const Problem problem = incompressible_wake(24);
  for (const char* solver : {"frontal", "klu2", shifted::has_mumps ? "mumps" : "frontal"}) {
    AmplificationOptions options;
    options.solver.solver = solver;
    SCOPED_TRACE(solver);
    expect_growth_under_constraints(problem.pencil(), options);
  }
}

// On several ranks, an incomplete LU has no pivot for a constraint on another rank's unknowns.
TEST(Growth, TakesBelosWithAnIncompleteLu) {
  const Problem problem = wake(24);
  const Dense b = problem.b.dense();
  AmplificationOptions options;
  options.solver.solver = "belos";
  expect_growth(growth(problem.pencil(), {0.5, 6}, options), problem.a.dense(), b, b);
}

TEST(Growth, TakesOperatorsWithOrWithoutTheCallersSolver) {
  const Problem problem = incompressible_wake(24);
  AmplificationOptions options;
  expect_growth_under_constraints(hidden(problem, true), options);
  options.solver.shifted_solver = dense_solver(problem, {}, true);
  expect_growth_under_constraints(hidden(problem, true), options);
}

TEST(Growth, SeesAFastModeOfAnOperator) {
  const Problem problem =
      standard(tridiagonal(20, 12, -20, 8) + from_rows({{-0.001, 30}, {-30, -0.001}}));
  const GrowthResult result = growth(hidden(problem, true), {10});
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_NEAR(result.times[0].gain, std::exp(-0.02), 1e-4);
}

TEST(Growth, CountsTheErrorsOfRoughSolves) {
  const Problem problem = wake(24);
  const Dense b = problem.b.dense();
  AmplificationOptions options;
  options.solver.solver = "belos";
  // One iteration is enough, so the Krylov space converges to the exponential of another pencil.
  options.solver.preconditioner = dense_solver({1.001 * problem.a, problem.b}, {}, true);
  options.solver.solver_parameters = Teuchos::rcp(
      new Teuchos::ParameterList(Teuchos::ParameterList().set("Convergence Tolerance", 1e-3)));
  const Growth found = growth(problem.pencil(), {1}, options).times[0];
  EXPECT_FALSE(found.has_converged);
  EXPECT_NEAR(found.gain, dense_growth(problem.a.dense(), b, b, 1), 3 * found.error);
}

TEST(Growth, KeepsTheEarlierTimesIfASolveFails) {
  const Problem problem = wake(24);
  bool is_broken = false;
  AmplificationOptions options;
  options.monitor = [&](const AmplificationProgress&) { is_broken = true; };
  const Spoil spoil = [&](const auto&, auto& x) { x *= is_broken ? 0 : 1; };
  options.solver.shifted_solver = dense_solver(problem, spoil, true);
  const GrowthResult result = growth(problem.pencil(), {0.1, 0.2}, options);
  EXPECT_TRUE(result.times[0].has_converged);
  EXPECT_FALSE(result.times[1].has_converged);
  EXPECT_TRUE(std::isnan(result.times[1].gain));
  EXPECT_THAT(result.warnings, Contains(HasSubstr("The time 0.2 has no value")));
}

TEST(Resolvent, TakesOperatorsForThePencilAndTheWeight) {
  const Problem problem = incompressible_wake(48);
  ResolventOptions options = unchecked();
  options.weight = hidden(problem.b, true);
  const ResolventResult result = resolvent(hidden(problem, true), range(0, 1, 9), options);
  EXPECT_EQ(result.input_weight, Weight::mass);
  expect_gains(result, in_energy(problem));
  EXPECT_THAT([&] { resolvent(hidden(problem), {1}); },
              testing::ThrowsMessage<InputError>(HasSubstr("hasTransposeApply()")));
}

TEST(Resolvent, CallsNoGainOfTheModelConvergedIfTheSolvesThatCheckItFail) {
  const Problem problem = wake(72);
  bool is_broken = false;
  ResolventOptions options = unchecked();
  options.monitor = [&](const AmplificationProgress& at) {
    is_broken = is_broken || at.done == at.total;
  };
  const Spoil spoil = [&](const auto&, auto& x) { x *= is_broken ? 0 : 1; };
  options.solver.shifted_solver = dense_solver(problem, spoil, true);
  const ResolventResult result = resolvent(problem.pencil(), range(0, 0.1, 9), options);
  EXPECT_EQ(result.status, Status::not_converged);
  for (const Gains& found : result.frequencies) {
    const auto is_here = [&](Complex pole) { return pole == Complex(0, found.omega); };
    EXPECT_EQ(found.has_converged, std::any_of(result.poles.begin(), result.poles.end(), is_here));
  }
}

TEST(Pseudospectrum, TakesOperators) {
  const Problem problem = incompressible_wake(48);
  const PseudospectrumResult result = pseudospectrum(hidden(problem, true), {{0, 1, 0, 1}, 3, 3});
  EXPECT_EQ(result.status, Status::converged);
  const DenseGains dense = in_energy(problem);
  for (std::size_t j = 0; j < 3; ++j) {
    for (std::size_t i = 0; i < 3; ++i) {
      const double exact = dense.at({result.re[i], result.im[j]}).front();
      EXPECT_NEAR(result.norm[j][i], exact, 1e-4 * exact);
    }
  }
}

}  // namespace
}  // namespace rakes::test
