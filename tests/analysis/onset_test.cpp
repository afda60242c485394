// The search for an onset, on families whose eigenvalues are known in closed form.
#include <gmock/gmock.h>

#include <cmath>
#include <rakes/onset.hpp>

#include "analysis/bracket.hpp"
#include "families.hpp"
#include "support/message.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using testing::HasSubstr;
using Family = std::function<Pencil(double)>;

void expect_onset(const Onset& onset, double parameter, double frequency, double width) {
  ASSERT_EQ(onset.status, OnsetStatus::found) << onset.statement;
  EXPECT_TRUE(onset.coverage.certified);
  EXPECT_LE(std::abs(onset.unstable_parameter - onset.stable_parameter), width * (1 + 1e-9));
  EXPECT_LE((onset.stable_parameter - parameter) * (onset.unstable_parameter - parameter), 1e-20);
  EXPECT_NEAR(onset.parameter, parameter, width);
  EXPECT_NEAR(onset.frequency, frequency, width);
  EXPECT_GT(onset.mode.value_or(Eigenpair{}).value.real(), 0);
}

/// The number of steps that the bracket takes to close around the zero of f.
int steps_to_close(const std::function<double(double)>& f, double zero, double tolerance) {
  analysis::Bracket bracket({0, f(0)}, {1, f(1)}, tolerance);
  int steps = 0;
  for (; !bracket.is_narrow() && steps < 1000; ++steps) {
    const double place = bracket.next();
    const double width = bracket.width();
    bracket.narrow({place, f(place)}, f(place) > 0);
    EXPECT_LT(bracket.width(), width);
  }
  EXPECT_NEAR(bracket.crossing(), zero, tolerance);
  return steps;
}

TEST(Bracket, ClosesQuicklyOnSmoothRatesAndNeverMuchMoreSlowlyThanBisection) {
  constexpr double tolerance = 1e-9;  // 30 bisections
  constexpr double lowest = -std::numeric_limits<double>::infinity();
  for (const double z : {1e-12, 0.013, 0.3, 0.5, 0.77, 1 - 1e-12}) {
    EXPECT_LE(steps_to_close([&](double x) { return x - z; }, z, tolerance), 2);
    EXPECT_LE(steps_to_close([&](double x) { return std::log((1 + x) / (1 + z)); }, z, tolerance),
              8);
    const std::vector<std::function<double(double)>> awkward{[&](double x) { return std::pow(x - z, 3); },
                                                             [&](double x) { return std::cbrt(x - z); },
                                                             [&](double x) { return std::max(x - z, -1e-7); },
                                                             [&](double x) { return std::max(x - z, 0.0); },
                                                             [&](double x) { return x > z ? 5 : -1; },
                                                             [&](double x) { return x > z ? x - z : lowest; },
                                                             [&](double x) { return 1 / (x - z - 1e-17); }};
    for (const auto& f : awkward) EXPECT_LE(steps_to_close(f, z, tolerance), 70) << z;
  }
}

TEST(Onset, FindsAHopfPointFromEitherEnd) {
  for (const auto& [from, to] : {std::pair(0.5, 1.5), {1.5, 0.5}}) {
    const Onset onset = find_onset(hopf, from, to);
    expect_onset(onset, std::log(3), 4 + std::log(3), 1e-4);
    EXPECT_NEAR(onset.parameter, std::log(3), 1e-8);
    EXPECT_LE(onset.samples.size(), 8U);
    EXPECT_TRUE(onset.warnings.empty());
  }
}

TEST(Onset, FindsASteadyModeThatGrowsAsTheParameterFalls) {
  OnsetOptions options;
  options.tolerance = 1e-8;
  options.solver.left = true;
  const Onset onset = find_onset(
      [](double p) { return among_stable_values(diagonal({1 / p - 0.4})); }, 2, 3, options);
  expect_onset(onset, 2.5, 0, 1e-8);
  EXPECT_LT(onset.unstable_parameter, onset.stable_parameter);
  EXPECT_TRUE(onset.mode && onset.mode->left);
}

TEST(Onset, IsNotMisledByASlowOrANeutralModeThatLeadsWhileAllIsStable) {
  for (const double slow : {-1e-7, 0.0}) {
    const auto family = [&](double p) {
      return among_stable_values(diagonal({slow}) + oscillator(p - 0.6, 9));
    };
    expect_onset(find_onset(family, 0, 1), 0.6, 9, 1e-4);
  }
}

TEST(Onset, FindsAModeThatIsUnstableBeforeTheOneThatLeadsAtTheEnd) {
  // The second oscillator is stable again at 1, so only the certificate can find it.
  const auto family = [](double p) {
    return among_stable_values(oscillator(p - 0.7, 2) + oscillator(8 * (p - 0.3) * (0.8 - p), 45));
  };
  expect_onset(find_onset(family, 0, 1), 0.3, 45, 1e-4);
}

TEST(Onset, SaysSoIfTheEndsMakeNoBracket) {
  const Onset stable = find_onset(hopf, 0, 1);
  EXPECT_EQ(stable.status, OnsetStatus::no_crossing);
  EXPECT_THAT(stable.statement, HasSubstr("no eigenvalue is unstable at 0 and at 1"));
  EXPECT_TRUE(std::isnan(stable.parameter) && !stable.mode);
  const Onset unstable = find_onset(hopf, 2, 3);
  EXPECT_EQ(unstable.status, OnsetStatus::no_crossing);
  EXPECT_EQ(unstable.samples.at(0).verdict, Verdict::unstable);
}

TEST(Onset, ClaimsNoCertificateThatItLacks) {
  OnsetOptions options;
  options.solver.certify = false;
  const Onset onset = find_onset(hopf, 0.5, 1.5, options);
  EXPECT_EQ(onset.status, OnsetStatus::uncertified);
  EXPECT_FALSE(onset.coverage.certified);
  EXPECT_NEAR(onset.parameter, std::log(3), 1e-4);
  EXPECT_THAT(find_onset(hopf, 0, 1, options).statement, HasSubstr("one may exist"));
}

TEST(Onset, IsNotCertifiedWhereTheErrorOfTheValueExceedsTheBracket) {
  // The leading value is p, with a condition number near 1e8.
  const auto family = [](double p) {
    return Pencil(tridiagonal(100, 1.25, p - 2 * std::cos(M_PI / 101), 0.8).matrix());
  };
  OnsetOptions options;
  options.tolerance = 1e-7;
  const Onset onset = find_onset(family, -0.01, 0.01, options);
  EXPECT_TRUE(onset.status != OnsetStatus::found || std::abs(onset.parameter) < 1e-8)
      << onset.parameter;
}

TEST(Onset, KeepsItsBracketWhenTheEigensolvesRunOut) {
  OnsetOptions options;
  options.max_eigensolves = 3;
  const Onset onset = find_onset(hopf, 0.5, 1.5, options);
  EXPECT_EQ(onset.status, OnsetStatus::not_converged);
  EXPECT_EQ(onset.samples.size(), 3U);
  EXPECT_TRUE(std::isnan(onset.parameter));
  EXPECT_GT(onset.stable_parameter, 0.5);
  EXPECT_EQ(onset.unstable_parameter, 1.5);
}

TEST(Onset, WarnsOfAnEigenvalueThatJumps) {
  const Onset onset = find_onset(
      [](double p) {
        return standard(diagonal({p > 0.3 ? 1.0 : -1.0, -2, -3})).pencil();
      },
      0, 1);
  expect_onset(onset, 0.3, 0, 1e-4);
  EXPECT_THAT(onset.warnings, testing::Contains(HasSubstr("jumps")));
}

TEST(Onset, SharesAFailureOfTheCallersFunction) {
  const auto family = [](double p) {
    Pencil pencil = hopf(p);
    if (p > 1 && world().rank() == world().size() - 1) throw std::runtime_error("no steady state");
    return pencil;
  };
  EXPECT_EQ(message_of<Error>([&] { find_onset(family, 0.5, 1.5); }), "no steady state");
}

TEST(Onset, RefusesImpossibleRequests) {
  EXPECT_THROW(find_onset(Family(), 0, 1), InputError);
  EXPECT_THROW(find_onset(hopf, 1, 1), InputError);
  EXPECT_THROW(find_onset(hopf, 0, std::nan("")), InputError);
  std::vector<OnsetOptions> variants(4);
  variants[0].tolerance = 0;
  variants[1].max_eigensolves = 1;
  variants[2].solver.checkpoint = "file";
  variants[3].solver.target = 1;
  for (const auto& options : variants) EXPECT_THROW(find_onset(hopf, 0, 2, options), InputError);
}

}  // namespace
}  // namespace rakes::test
