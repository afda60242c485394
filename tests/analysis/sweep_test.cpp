// Sweeps along families whose eigenvalues are known in closed form.
#include <gmock/gmock.h>

#include <cmath>
#include <rakes/sweep.hpp>

#include "families.hpp"
#include "shifted/kept_ordering.hpp"
#include "support/entries.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using testing::HasSubstr;

/// A mode at frequency 9 passes the one at 1 from far behind, and crosses at 3.5.
Pencil overtaking(double p) {
  return among_stable_values(oscillator(-1, 1) + oscillator(p - 3.5, 9));
}

SweepOptions for_count(int count, bool certifies = true) {
  SweepOptions options;
  options.solver = iterating();
  options.solver.count = count;
  options.solver.certify = certifies;
  return options;
}

const std::vector<double> around_hopf{0.8, 0.9, 1.0, 1.2, 1.3};

TEST(Sweep, BracketsAndInterpolatesAHopfPointInEitherDirection) {
  for (const auto& parameters : {around_hopf, {around_hopf.rbegin(), around_hopf.rend()}}) {
    const SweepResult result = sweep(hopf, parameters, for_count(2));
    EXPECT_EQ(result.status, Status::converged);
    EXPECT_EQ(result.branches.size(), 2);
    ASSERT_EQ(result.onsets.size(), 1);
    const SweepOnset& onset = result.onsets[0];
    EXPECT_TRUE(onset.is_certified);
    EXPECT_EQ(result.points[onset.stable_point].parameter, 1.0);
    EXPECT_EQ(result.points[onset.unstable_point].parameter, 1.2);
    EXPECT_LT(onset.error, 1e-3);
    EXPECT_NEAR(onset.parameter, std::log(3), onset.error);
    EXPECT_NEAR(onset.frequency, 4 + std::log(3), onset.error);
  }
}

// With given poles no factorisation can check an estimate.
TEST(Sweep, CallsNoModeUnstableThatIsWithinAFewUncheckedErrorsOfTheAxis) {
  std::vector<double> growths{1e-16};
  while (growths.back() < 1e-6) growths.push_back(3 * growths.back());
  SweepOptions options = for_count(2);
  options.solver.poles = {0.5};
  const auto family = [](double p) { return among_stable_values(oscillator(p, 1)); };
  const SweepResult result = sweep(family, growths, options);
  EXPECT_EQ(result.points.back().verdict, Verdict::unstable);
  for (const SweepPoint& point : result.points) {
    const Eigenpair& leader = point.result.pairs.at(0);
    EXPECT_EQ(point.verdict == Verdict::unstable, leader.value.real() >= 10 * leader.error.value())
        << point.parameter;
  }
}

TEST(Sweep, KeepsTheNamesOfBranchesWhoseValuesCross) {
  const auto family = [](double p) { return among_stable_values(diagonal({p - 2, -1 - p})); };
  const SweepResult result = sweep(family, {0.4, 0.6, 0.7}, for_count(2));
  ASSERT_EQ(result.branches.size(), 2);
  for (std::size_t k = 0; k < 3; ++k) {
    EXPECT_NEAR(result.branches[0].values[k].real(), -1 - result.points[k].parameter, 1e-9);
    EXPECT_NEAR(result.branches[1].values[k].real(), result.points[k].parameter - 2, 1e-9);
  }
  EXPECT_THAT(result.statement, HasSubstr("which is certified"));
}

TEST(Sweep, FindsBothEndsOfAWindowOfInstability) {
  const auto family = [](double p) { return among_stable_values(oscillator(0.25 - p * p, 2)); };
  const SweepResult result = sweep(family, {-0.9, -0.3, 0.2, 0.8}, for_count(2));
  ASSERT_EQ(result.onsets.size(), 2);
  EXPECT_NEAR(result.onsets[0].parameter, -0.5, 1e-8);
  EXPECT_NEAR(result.onsets[1].parameter, 0.5, 1e-8);
}

TEST(Sweep, FollowsOnlyBetweenItsEndsAndSaysSo) {
  const SweepResult result = sweep(hopf, around_hopf, for_count(2, false));
  ASSERT_EQ(result.points.size(), 5);
  for (std::size_t k = 0; k < 5; ++k) {
    const SweepPoint& point = result.points[k];
    EXPECT_EQ(point.was_followed, k > 0 && k < 4);
    EXPECT_EQ(point.verdict, k < 3 ? Verdict::inconclusive : Verdict::unstable);
    EXPECT_NEAR(point.result.pairs[0].value.real(), std::exp(point.parameter) - 3, 1e-9);
  }
  EXPECT_THAT(result.points[1].result.coverage.statement, HasSubstr("no others were looked for"));
  EXPECT_THAT(result.statement, HasSubstr("only followed"));
  EXPECT_FALSE(result.onsets.at(0).is_certified);
}

TEST(Sweep, FindsAModeThatOvertakesTheFollowedOnes) {
  for (const bool certifies : {true, false}) {
    SweepOptions options = for_count(2, certifies);
    options.keep_vectors = false;
    const SweepResult result = sweep(overtaking, {0, 1, 3, 4, 5}, options);
    ASSERT_EQ(result.points.size(), 5);
    for (const SweepPoint& point : result.points) {
      EXPECT_NEAR(point.result.pairs[0].value.real(), std::max(-1.0, point.parameter - 3.5), 1e-9);
      EXPECT_EQ(point.result.pairs[0].vector.real.is_null(), point.parameter != 5);
    }
    EXPECT_EQ(result.branches.size(), 4);
    ASSERT_EQ(result.onsets.size(), 1);
    EXPECT_NEAR(result.onsets[0].parameter, 3.5, 1e-8);
  }
}

TEST(Sweep, DoesNotInterpolateBetweenDifferentModes) {
  const SweepResult result = sweep(overtaking, {0, 5}, for_count(2));
  ASSERT_EQ(result.onsets.size(), 1);
  EXPECT_TRUE(std::isnan(result.onsets[0].parameter));
}

TEST(Sweep, CallsNoPointStableOnACertificateForADisc) {
  SweepOptions options = for_count(2);
  options.solver.target = 0;
  const SweepResult result = sweep(overtaking, {4, 5}, options);
  for (const SweepPoint& point : result.points) {
    EXPECT_TRUE(point.result.coverage.certified);
    EXPECT_EQ(point.verdict, Verdict::inconclusive);
  }
}

TEST(Sweep, TakesPencilsOfChangingOrder) {
  const auto family = [](double p) {
    return among_stable_values(oscillator(p - 1.5, 3) + -3.0 * identity(static_cast<Index>(p)));
  };
  const SweepResult result = sweep(family, {0, 1, 2}, for_count(2, false));
  ASSERT_EQ(result.onsets.size(), 1);
  EXPECT_NEAR(result.onsets[0].parameter, 1.5, 1e-8);
}

TEST(Sweep, StopsWhenAskedAndGoesOnFromItsFinishedPoints) {
  SweepOptions options = for_count(2);
  std::size_t done = 0;
  options.on_point = [&](const SweepResult& so_far) { done = so_far.points.size(); };
  options.solver.stop = [&] { return done == 3; };
  const SweepResult first = sweep(hopf, around_hopf, options);
  EXPECT_TRUE(first.was_interrupted);
  EXPECT_EQ(first.status, Status::not_converged);

  options.solver.stop = nullptr;
  options.finished = first.points;
  std::vector<double> solved;
  const auto family = [&](double p) { return hopf(solved.emplace_back(p)); };
  const SweepResult second = sweep(family, around_hopf, options);
  EXPECT_THAT(solved, testing::ElementsAre(1.2, 1.3));
  EXPECT_EQ(second.branches.size(), 2);
  EXPECT_NEAR(second.onsets.at(0).parameter, std::log(3), 1e-4);
}

TEST(Sweep, RefusesBadInput) {
  EXPECT_THROW(sweep(hopf, {}), InputError);
  EXPECT_THROW(sweep(hopf, {1, 1}), InputError);
  EXPECT_THROW(sweep(hopf, {1, 3, 2}), InputError);
  EXPECT_THROW(sweep(hopf, {std::nan("")}), InputError);
  EXPECT_THROW(sweep(nullptr, {1}), InputError);
  SweepOptions options;
  options.solver.checkpoint = "state";
  EXPECT_THROW(sweep(hopf, {1}, options), InputError);
}

TEST(Sweep, ThrowsOnEveryRankIfACallbackDoesOnOne) {
  SweepOptions options = for_count(2);
  options.on_point = [](const SweepResult&) {
    if (world().rank() == 0) throw std::runtime_error("the disk is full");
  };
  EXPECT_THROW(sweep(hopf, around_hopf, options), Error);
}

TEST(KeptOrdering, ServesTheSamePatternAndNoOther) {
  const std::vector<std::size_t> offsets{0, 2, 3, 4};
  const std::vector<frontal::Id> columns{0, 1, 1, 2};
  const std::vector<frontal::Id> others{0, 2, 1, 2};
  shifted::KeptOrdering kept(3);
  const auto first = kept.solver_for({offsets, columns}, {});
  EXPECT_EQ(kept.solver_for({offsets, columns}, {}), first);
  EXPECT_NE(kept.solver_for({offsets, others}, {}), first);
}

}  // namespace
}  // namespace rakes::test
