#include <gmock/gmock.h>

#include <Teuchos_ParameterList.hpp>

#include "shifted/backends.hpp"
#include "shifted/gmres.hpp"
#include "stand_ins.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using List = Teuchos::ParameterList;
using testing::HasSubstr;

Options belos(const List& parameters = {}) {
  Options options;
  options.solver = "belos";
  options.solver_parameters = Teuchos::rcp(new List(parameters));
  return options;
}

List ifpack2(const std::string& type, const List& settings) {
  return List().set("Prec Type", type).set("Ifpack2 Settings", settings);
}

/// The scaled matrix that the backend solves with.
Dense scaled(const Problem& problem, const space::ScaledPencil& pencil, const shifted::Pole& pole) {
  const auto whole = [&](const std::vector<double>& factors) {
    space::Block x(pencil.layout(), 1);
    std::copy(factors.begin(), factors.end(), x.column(0));
    return gathered(x);
  };
  return whole(pencil.scaling().a_rows).asDiagonal() *
         (pole.beta * problem.a.dense() - pole.alpha * pencil.unit() * problem.b.dense()) *
         whole(pencil.scaling().columns).asDiagonal();
}

void expect_solves_as_lapack(const Problem& problem, const Pencil& original,
                             const Options& options) {
  const space::ScaledPencil pencil(original);
  const auto backend = shifted::make_backend(pencil, options);
  for (const Complex value :
       {Complex(0.5), Complex(0.1, 0.7), Complex(3, -2), shifted::infinite_pole}) {
    const shifted::Pole pole(value);
    const Dense matrix = scaled(problem, pencil, pole);
    shifted::Work work;
    const auto solver = backend->prepare(pole, work);
    ASSERT_NE(solver, nullptr);
    for (const Index columns : {1, 2}) {
      const space::Block rhs = space::Block::gaussian(pencil.layout(), columns, 1, 0);
      for (const auto side : {shifted::Side::plain, shifted::Side::adjoint}) {
        const space::SmallVector exact = lapack_solve(
            side == shifted::Side::plain ? matrix : Dense(matrix.adjoint()), gathered(rhs));
        EXPECT_LT((gathered(solver->solve(rhs, 1, side, work)) - exact).norm(),
                  1e-12 * exact.norm())
            << value;
      }
    }
    EXPECT_GT(solver->quality().backward_error, 0);
    EXPECT_LT(solver->quality().backward_error, 1e-14);
  }
}

TEST(Belos, EveryPreconditionerSolvesAsLapackDoesOnBothSides) {
  for (const int kind : {0, 1, 2}) {
    SCOPED_TRACE(kind);
    Problem problem = with_planted_pair(-1, 3);
    for (Index i = 0; i + 3 < problem.a.size; ++i) {
      if (kind > 0) problem.b.add(i, i + 3, kind == 1 ? 0.2 : Complex(0.1, 0.2));
      if (kind > 1) problem.a.add(i + 2, i, {0, 1});
    }
    for (Entries* matrix : {&problem.a, &problem.b}) {
      for (auto& entry : matrix->list) entry.value *= std::pow(100, entry.row % 3);
    }
    for (const char* type : {"RILUK", "ILUT", "Relaxation", "SCHWARZ", "Polynomial", "None"}) {
      SCOPED_TRACE(type);
      expect_solves_as_lapack(problem, problem.pencil(), belos(List().set("Prec Type", type)));
    }
    Options options;
    expect_solves_as_lapack(problem, hidden(problem, true), options);
    options.preconditioner = dense_solver(problem, {}, true);
    expect_solves_as_lapack(problem, problem.pencil(), options);
    std::swap(options.preconditioner, options.shifted_solver);
    expect_solves_as_lapack(problem, problem.pencil(), options);
  }
}

TEST(Belos, CertifiesWhatLapackFinds) {
  const Problem problem = with_planted_pair(1e-6, 40);
  const auto spectrum = lapack_spectrum(problem.a.dense(), problem.b.dense()).values;
  for (const Arithmetic arithmetic : {Arithmetic::automatic, Arithmetic::complex}) {
    Options options = belos();
    options.arithmetic = arithmetic;
    const Result result = eigs(problem.pencil(), options);
    EXPECT_TRUE(result.coverage.certified);
    expect_best_of(result, spectrum, options, 1e-10);
  }
}

TEST(Belos, AnExactPreconditionerIsNoBreakdown) {
  Options options = belos();
  options.count = 2;
  expect_certified(eigs(standard(diagonal({-1, -2, -4})).pencil(), options), {-1, -2}, 1e-12);
  options.count = 1;
  expect_certified(eigs(standard(diagonal({-2})).pencil(), options), {-2}, 1e-12);
}

TEST(Belos, ACycleThatMeetsNanOrInfOnOneRankGivesNanOnAll) {
  constexpr std::size_t rows = 10;
  const shifted::LinearMap matrix = [](const double* x, double* y) {
    for (std::size_t i = 0; i < rows; ++i) y[i] = static_cast<double>(i + 1) * x[i];
  };
  const shifted::RealSystem system{world(), std::int64_t{rows} * world().size(), matrix};
  for (const double poison : {std::nan(""), HUGE_VAL}) {
    for (const int good : {0, 3}) {
      int calls = 0;
      const auto preconditioner = [&](const double* x, double* y) {
        std::copy_n(x, rows, y);
        if (++calls > good && world().rank() == 0) y[0] = poison;
      };
      const shifted::Cycle cycle =
          shifted::gmres_cycle(system, preconditioner, std::vector(rows, 1.0), 1e-12, 20, 0);
      EXPECT_FALSE(cycle.has_converged);
      EXPECT_THAT(cycle.x, testing::Each(testing::IsNan()));
      EXPECT_EQ(calls, good + 1);
    }
  }
}

TEST(Belos, ATargetOnAnEigenvalueIsMoved) {
  Entries a = tridiagonal(60, 1, -2, 1);
  a.add(0, 0, 1);
  a.add(59, 59, 1);
  Options options = belos();
  options.target = 0;
  options.count = 2;
  const std::vector<Complex> expected{0, 2 * std::cos(M_PI / 60) - 2};
  expect_certified(eigs(standard(a).pencil(), options), expected, 1e-10);
  expect_certified(eigs(hidden(standard(a)), options), expected, 1e-10);
}

TEST(Belos, ASingularPencilGivesNoValues) {
  Random random(3);
  const Problem problem = mixed(standard(tridiagonal(30, 1, -3, 1)) + Problem{{1}, {1}}, random);
  for (const Pencil& pencil : {problem.pencil(), hidden(problem)}) {
    try {
      const Result result = eigs(pencil, belos());
      EXPECT_TRUE(result.pairs.empty());
      EXPECT_TRUE(warns_of(result, "singular pencil"));
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), HasSubstr("singular"));
    }
  }
}

TEST(Belos, APoleThatIsTooHardRetreatsUnlessItWasGiven) {
  const Problem problem = with_planted_pair(2, 1);
  Options options = belos(List().set("Prec Type", "None").set("Maximum Iterations", 150));
  options.count = 2;
  options.target = 0;
  options.which = Which::rightmost;
  const Result result = eigs(problem.pencil(), options);
  expect_certified(result, {{2, 1}, {2, -1}}, 1e-10);
  EXPECT_GT(result.counts.factorizations, static_cast<std::int64_t>(result.poles.size()));

  options.poles = {0};
  const Result given = eigs(problem.pencil(), options);
  EXPECT_EQ(given.status, Status::not_converged);
  EXPECT_TRUE(warns_of(given, "at the pole 0, GMRES stopped at a backward error of"));
}

TEST(Belos, TooFewIterationsAreReported) {
  const auto result =
      stability(with_planted_pair(-1, 3).pencil(),
                belos(List().set("Prec Type", "None").set("Maximum Iterations", 2)));
  EXPECT_EQ(result.status, Status::not_converged);
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
  EXPECT_TRUE(result.pairs.empty());
  EXPECT_TRUE(warns_of(result, "A shifted solve failed"));
}

TEST(Belos, LooseSolvesMeetALooseToleranceButNotATightOne) {
  const Problem problem = with_planted_pair(0.5, 2);
  Options options = belos(List().set("Prec Type", "None").set("Convergence Tolerance", 1e-7));
  options.count = 2;
  options.certify = false;
  const Result tight = eigs(problem.pencil(), options);
  EXPECT_EQ(tight.status, Status::not_converged);
  EXPECT_TRUE(warns_of(tight, "backward errors of up to"));
  expect_true_backward_errors(tight, problem, options.tolerance);

  options.tolerance = 1e-4;
  const Result loose = eigs(problem.pencil(), options);
  EXPECT_EQ(loose.status, Status::converged);
  expect_values(loose, {{0.5, 2}, {0.5, -2}}, 1e-4);
}

TEST(Belos, LooseSolvesNeverHideAPlantedPair) {
  Random random(4);
  std::uniform_real_distribution<double> uniform;
  int found = 0;
  for (int trial = 0; trial < 8; ++trial) {
    const double re = std::pow(10, -10 * uniform(random));
    const double im = std::pow(10, 3 * uniform(random) - 1);
    const double error = std::pow(10, trial - 13);
    Options options =
        belos(List().set("Prec Type", "Relaxation").set("Convergence Tolerance", error));
    options.tolerance = 1e3 * error;
    options.seed = random();
    const Verdict verdict = stability(with_planted_pair(re, im).pencil(), options).verdict;
    EXPECT_NE(verdict, Verdict::stable) << re << ' ' << im << ' ' << error;
    found += verdict == Verdict::unstable ? 1 : 0;
  }
  EXPECT_GE(found, 2);
}

TEST(Belos, BadParametersAreRefusedByName) {
  const Problem problem = with_planted_pair(0.5, 2);
  const std::vector<std::pair<List, std::string>> cases{
      {List().set("Maximum Iteration", 5), "did you mean \"Maximum Iterations\"?"},
      {List().set("Colour", 5), "the keys are Convergence Tolerance, "},
      {List().set("Maximum Iterations", 0), "must be at least 1, but it is 0"},
      {List().set("Num Blocks", 2.5), "must be an int"},
      {List().set("Convergence Tolerance", std::nan("")), "between 0 and 1"},
      {List().set("Prec Type", "ILU7"), "such as RILUK"},
      {List().set("Ifpack2 Settings", 1), "must be a sublist"},
      {List().set("Prec Type", "ILUT").set("Maximum Degree", 5), "Polynomial"},
      {ifpack2("None", List().set("relaxation: sweeps", 2)), "an Ifpack2 preconditioner only"},
      {ifpack2("RILUK", List().set("fact: iluk level of fil", 2)), "\"fact: iluk level-of-fill\"?"},
      {ifpack2("RELAXATION", List().set("relaxation: type", "Best")), "refuses its settings"},
  };
  for (const auto& [list, words] : cases) {
    EXPECT_THAT(refusal(problem.pencil(), belos(list)), HasSubstr(words));
  }
  Options options = belos(List().set("Prec Type", "ILUT"));
  EXPECT_THAT(refusal(hidden(problem), options), HasSubstr("Ifpack2 needs the entries"));
  options.solver.clear();
  EXPECT_THAT(refusal(problem.pencil(), options), HasSubstr("belos only"));
  options.preconditioner = dense_solver(problem);
  EXPECT_THAT(refusal(problem.pencil(), options), HasSubstr("not both"));
  options = belos();
  options.pole_groups = 2;
  EXPECT_THAT(refusal(problem.pencil(), options), HasSubstr("pole-groups"));
}

TEST(Belos, PrintsOnlyIfAsked) {
  const auto output = [](int verbosity) {
    testing::internal::CaptureStdout();
    eigs(standard(tridiagonal(8, 1, -3, 1)).pencil(), belos(List().set("Verbosity", verbosity)));
    return testing::internal::GetCapturedStdout();
  };
  EXPECT_EQ(output(0), "");
  EXPECT_EQ(output(64).empty(), world().rank() != 0);
}

}  // namespace
}  // namespace rakes::test
