#include <gmock/gmock.h>

#include <rakes/amplification.hpp>

#include "dense_answers.hpp"
#include "shifted/direct_solver.hpp"
#include "support/oracle.hpp"

namespace rakes::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

Dense unit(const Problem& problem) { return identity(problem.a.size).dense(); }

TEST(Resolvent, ServesManyFrequenciesFromFewPolesWithASingularB) {
  const Problem problem = incompressible_wake(120);
  ResolventOptions options;
  const ResolventResult result = resolvent(problem.pencil(), range(-2, 4, 41), options);
  expect_gains(result, in_energy(problem));
  EXPECT_LT(result.counts.factorizations, 41 / 2);
  EXPECT_EQ(result.weight, Weight::mass);
  EXPECT_THAT(result.warnings, IsEmpty());
}

TEST(Resolvent, FindsASharpResonanceBetweenItsPoles) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    Random random(seed);
    const std::vector<double> omegas = range(0, 3, 16);
    const double peak = omegas[1 + random() % 14];
    const double damping = std::pow(10.0, -2 - static_cast<double>(random() % 5));
    const Problem problem = wake(130) + standard(diagonal({{-damping, peak}}));
    ResolventOptions options = unchecked();
    options.solver.seed = seed;
    const ResolventResult result = resolvent(problem.pencil(), omegas, options);
    expect_gains(result, in_energy(problem));
    EXPECT_LT(result.poles.size(), omegas.size());
  }
}

TEST(Resolvent, SeesAModeOfTinyMass) {
  const Problem problem =
      wake(130) + Problem{1e-8 * from_rows({{-0.1, 1.5}, {-1.5, -0.1}}), 1e-8 * identity(2)};
  ResolventOptions options = unchecked();
  options.weight = options.input_weight = identity(132).matrix();
  const Dense one = unit(problem);
  expect_gains(resolvent(problem.pencil(), range(0, 4, 21), options),
               {problem, problem.b.dense(), one, one, one});
}

TEST(Resolvent, TakesComplexMapsAndSingularWeightsInTheUsersUnits) {
  Random random(3);
  Problem problem = random_problem(60, true, random);
  problem = {1e5 * problem.a, 1e-3 * problem.b};
  const Dense root = gaussian(60, 20, true, random);
  const Dense w = times(root, root.adjoint());
  const Dense u = tridiagonal(60, 1, 2.5, 1).dense();
  const Dense p = gaussian(60, 60, true, random);
  const Dense c = gaussian(60, 60, false, random);
  ResolventOptions options = unchecked(3);
  options.input = from_dense(p).matrix();
  options.output = from_dense(c).matrix();
  options.weight = from_dense(w).matrix();
  options.input_weight = from_dense(u).matrix();
  expect_gains(resolvent(problem.pencil(), range(-1e8, 1e8, 7), options), {problem, p, c, u, w});
}

TEST(Resolvent, UsesTheIdentityWhereBIsNoWeight) {
  Random random(4);
  const Problem problem = random_problem(30, false, random);
  const ResolventResult result = resolvent(problem.pencil(), {0, 1}, unchecked(2));
  EXPECT_EQ(result.weight, Weight::identity);
  const Dense one = unit(problem);
  expect_gains(result, {problem, problem.b.dense(), one, one, one});
}

TEST(Resolvent, GivesZeroBeyondTheRankOfTheInput) {
  const Problem problem = wake(100);
  Entries p{100};
  p.add(20, 7, 1);
  ResolventOptions options = unchecked(2);
  options.input = p.matrix();
  const Dense b = problem.b.dense();
  expect_gains(resolvent(problem.pencil(), range(0, 2, 9), options),
               {problem, p.dense(), unit(problem), b, b});
}

TEST(Resolvent, ReturnsModesThatMapOntoEachOther) {
  const Problem problem = incompressible_wake(120);
  ResolventOptions options = unchecked(2);
  options.vectors = true;
  const Dense a = problem.a.dense();
  const Dense b = problem.b.dense();
  for (const Gains& found : resolvent(problem.pencil(), range(-1, 1, 8), options).frequencies) {
    ASSERT_EQ(found.forcings.size(), 2U);
    for (std::size_t j = 0; j < 2; ++j) {
      const Dense f = gathered(found.forcings[j]);
      const Dense response = solved(Complex(0, found.omega) * b - a, times(b, f)) / found.gains[j];
      EXPECT_NEAR(times(f.adjoint(), times(b, f))(0).real(), 1, 1e-4);
      EXPECT_LT((response - gathered(found.responses[j])).norm(), 1e-2 * response.norm());
    }
  }
}

TEST(Resolvent, AgreesOnEveryBackEnd) {
  const Problem problem = wake(100);
  for (const char* solver :
       {"frontal", "klu2", "belos", shifted::has_mumps ? "mumps" : "frontal"}) {
    ResolventOptions options = unchecked();
    options.solver.solver = solver;
    SCOPED_TRACE(solver);
    expect_gains(resolvent(problem.pencil(), {0.3, 0.5, 0.6}, options), in_energy(problem));
  }
}

TEST(Resolvent, TakesPenaltyRowsAsConstraints) {
  Problem problem = wake(60);
  problem.a.add(0, 0, -1e30);
  problem.a.add(59, 59, -1e30);
  expect_gains(resolvent(problem.pencil(), {0, 1}, unchecked()), in_energy(problem));
}

TEST(Resolvent, WarnsOfAFrequencyOnAnEigenvalueAndOfAnUnstableSystem) {
  const ResolventResult result = resolvent({diagonal({{0, 2}, 0.5, -1}).matrix()}, {2, 0});
  EXPECT_EQ(result.status, Status::not_converged);
  EXPECT_TRUE(std::isinf(result.frequencies[0].gains[0]));
  EXPECT_NEAR(result.frequencies[1].gains[0], 2, 1e-12);
  EXPECT_THAT(result.warnings, Contains(HasSubstr("lies on an eigenvalue")));
  EXPECT_THAT(result.warnings, Contains(HasSubstr("unstable, with the eigenvalue 0.5")));
}

TEST(Resolvent, RefusesMapsAndWeightsThatDoNotFit) {
  const Pencil pencil = incompressible_wake(40).pencil();
  const auto expect_refusal = [&](Matrix ResolventOptions::*which, const Entries& given,
                                  const char* words) {
    ResolventOptions options = unchecked();
    options.*which = given.matrix();
    EXPECT_THAT([&] { resolvent(pencil, {1}, options); },
                ThrowsMessage<InputError>(HasSubstr(words)));
  };
  expect_refusal(&ResolventOptions::weight, identity(49), "must be 50 x 50");
  expect_refusal(&ResolventOptions::output, identity(49), "needs 50 columns");
  expect_refusal(&ResolventOptions::weight, tridiagonal(50, 1, 1.9, 1), "negative eigenvalue");
  expect_refusal(&ResolventOptions::input_weight, tridiagonal(50, 0, 2, 1), "not Hermitian");
  expect_refusal(&ResolventOptions::input, identity(50), "the gain is infinite");
  EXPECT_THROW(resolvent(pencil, {}), InputError);
}

TEST(Resolvent, KeepsWhatItHasWhenItIsStopped) {
  ResolventOptions options;
  std::size_t done = 0;
  options.monitor = [&](const AmplificationProgress& progress) { done = progress.done; };
  options.solver.stop = [&] { return done == 2; };
  const ResolventResult result = resolvent(wake(60).pencil(), range(0, 1, 6), options);
  EXPECT_TRUE(result.was_interrupted);
  int known = 0;
  for (const Gains& found : result.frequencies) {
    known += found.has_converged ? 1 : 0;
    EXPECT_NE(found.has_converged, std::isnan(found.gains[0]));
  }
  EXPECT_EQ(known, 2);
}

TEST(Resolvent, CallsNoGainOfTheModelConvergedIfItIsStoppedBeforeTheCheck) {
  const Pencil pencil = wake(120).pencil();
  for (const std::size_t last : {30U, 41U}) {
    ResolventOptions options = unchecked();
    std::size_t done = 0;
    options.monitor = [&](const AmplificationProgress& progress) { done = progress.done; };
    options.solver.stop = [&] { return done == last; };
    const ResolventResult result = resolvent(pencil, range(0, 2, 41), options);
    EXPECT_TRUE(result.was_interrupted);
    EXPECT_LT(result.poles.size(), last);
    std::size_t values = 0;
    for (const Gains& found : result.frequencies) {
      const auto is_here = [&](Complex pole) { return pole == Complex(0, found.omega); };
      EXPECT_EQ(found.has_converged,
                std::any_of(result.poles.begin(), result.poles.end(), is_here));
      values += std::isfinite(found.gains[0]) ? 1 : 0;
    }
    EXPECT_EQ(values, last);
  }
}

// The first step sees too little of the largest gain for its residual to show it.
TEST(Resolvent, CallsNoGainConvergedWhoseIterationIsStopped) {
  std::vector<Complex> values(20000, -1);
  values[7] = -1 / 1.002;
  const Pencil pencil(diagonal(values).matrix());
  ResolventOptions options = unchecked();
  EXPECT_NEAR(resolvent(pencil, {0}, options).frequencies[0].gains[0], 1.002, 1e-4);
  int polls = 0;
  options.solver.stop = [&] { return ++polls == 2; };
  const ResolventResult result = resolvent(pencil, {0}, options);
  EXPECT_TRUE(result.was_interrupted);
  EXPECT_NEAR(result.frequencies[0].gains[0], 1, 1e-2);
  EXPECT_FALSE(result.frequencies[0].has_converged);
}

TEST(Pseudospectrum, AgreesWithDenseSingularValuesAcrossTheSpectrum) {
  const Problem problem = incompressible_wake(96);
  const PseudospectrumResult result = pseudospectrum(problem.pencil(), {{-3, 1, -1, 3}, 8, 7});
  EXPECT_EQ(result.status, Status::converged);
  const DenseGains dense = in_energy(problem);
  ASSERT_EQ(result.norm.size(), 7U);
  for (std::size_t j = 0; j < 7; ++j) {
    for (std::size_t i = 0; i < 8; ++i) {
      const double exact = dense.at({result.re[i], result.im[j]}).front();
      EXPECT_NEAR(result.norm[j][i], exact,
                  std::min(1e-4 * exact, 3 * result.error[j][i] + 1e-15 * exact * exact));
    }
  }
}

TEST(Pseudospectrum, IsTheReciprocalDistanceForANormalMatrix) {
  const auto result = pseudospectrum({diagonal({-1, {0, 1}}).matrix()}, {{-1, 1, 0, 1}, 3, 2});
  EXPECT_TRUE(std::isinf(result.norm[0][0]));
  EXPECT_FALSE(result.has_converged[0][0]);
  EXPECT_NEAR(result.norm[0][2], std::sqrt(0.5), 1e-12);
  EXPECT_TRUE(result.has_converged[0][2]);
}

}  // namespace
}  // namespace rakes::test
