#include "claim/audit.hpp"

#include <gmock/gmock.h>

#include <random>

#include "claim/clusters.hpp"
#include "claim/listing.hpp"

namespace rakes::claim {
namespace {

using testing::ElementsAre;

Question verdict() {
  Question question;
  question.is_stability = question.wants_certificate = true;
  question.count = 500;
  question.unstable_count = 60;
  return question;
}

Question first(std::size_t count, Which which = Which::rightmost, Complex target = 0) {
  Question question;
  question.wants_certificate = true;
  question.ordering = {which, target, {}};
  question.count = count;
  return question;
}

/// A whole spectrum, within the radius 1000.
Evidence spectrum(const std::vector<Complex>& values, double error = 1e-13) {
  Evidence evidence;
  for (const Complex value : values) evidence.values.push_back(estimated(value, error, 1));
  evidence.radius = 1000;
  return evidence;
}

Claim settled(const Question& question, const Evidence& evidence) {
  return audit(question, evidence, draft(question, evidence));
}

TEST(Audit, LeavesASoundClaimAlone) {
  const Claim claim = settled(verdict(), spectrum({-3, {-1, -2}, {-1, 2}}));
  EXPECT_THAT(claim.listed, ElementsAre(2, 1));
  EXPECT_EQ(claim.verdict, Verdict::stable);
  EXPECT_TRUE(claim.is_certified && claim.is_converged && claim.knows_leader);
  EXPECT_NEAR(claim.level, 1, 1e-5);
}

TEST(Audit, WithdrawsARegionThatHoldsAnUnlistedValue) {
  const Evidence evidence = spectrum({-0.001, -0.1, -1});
  Claim claim = draft(verdict(), evidence);
  claim.listed = {1};
  claim.level = 0.1008;
  claim = audit(verdict(), evidence, claim);
  EXPECT_FALSE(claim.is_certified || claim.knows_leader);
  EXPECT_EQ(claim.verdict, Verdict::inconclusive);
  EXPECT_EQ(claim.cause, Cause::contradiction);
  EXPECT_EQ(claim.gap, Complex(-0.001));
}

TEST(Audit, WithdrawsAListOutOfOrderAndARegionBeyondTheEvidence) {
  Evidence evidence = spectrum({-1, -2, -3});
  Claim reversed = draft(first(2), evidence);
  std::swap(reversed.listed[0], reversed.listed[1]);
  EXPECT_FALSE(audit(first(2), evidence, reversed).is_certified);

  const Claim claim = draft(first(2), evidence);
  evidence.level = 1.5;
  EXPECT_FALSE(audit(first(2), evidence, claim).is_certified);
}

TEST(Audit, GivesNoVerdictFromARegionThatMissesTheHalfPlane) {
  Evidence evidence = spectrum({0});
  evidence.level = -6e8;
  EXPECT_EQ(settled(verdict(), evidence).verdict, Verdict::inconclusive);
}

TEST(Audit, CallsAValueMarginalOnlyIfItsErrorIsSmallBesideItsNeighbours) {
  Evidence evidence = spectrum({0, -0.5});
  EXPECT_EQ(settled(verdict(), evidence).verdict, Verdict::marginal);
  evidence.values[0] = estimated(0, 0.01, 1);
  EXPECT_EQ(settled(verdict(), evidence).verdict, Verdict::inconclusive);
}

TEST(Audit, WithholdsAValueWithoutMeaning) {
  Evidence evidence = spectrum({2, 1, -1});
  evidence.values[1] = estimated(1, 1000, 1);
  const Claim claim = settled(first(2), evidence);
  EXPECT_THAT(claim.listed, ElementsAre(0));
  EXPECT_THAT(claim.withheld, ElementsAre(1));
  EXPECT_FALSE(claim.is_converged || claim.is_certified);
  EXPECT_EQ(settled(verdict(), evidence).verdict, Verdict::unstable);
}

TEST(Audit, NeedsTheTargetWithinTheRadiusUnlessTheSpectrumIs) {
  Evidence evidence = spectrum({-1, -2});
  const Question question = first(1, Which::nearest, 1e4);
  EXPECT_EQ(settled(question, evidence).cause, Cause::radius);
  evidence.radius = infinity;
  evidence.extent = 10;
  const Claim claim = settled(question, evidence);
  EXPECT_TRUE(claim.is_certified && claim.radius_holds_spectrum);
  EXPECT_GE(claim.radius, 1e4);
}

TEST(Audit, CallsNoRegionEmptyThatLiesBeyondTheRadius) {
  Question question = first(500, Which::region);
  question.ordering.box = {2000, 3000, -1, 1};
  EXPECT_EQ(settled(question, spectrum({-1, -2})).cause, Cause::radius);
  question.ordering.box.min_re = 0;
  EXPECT_TRUE(settled(question, spectrum({-1, -2})).is_certified);
}

TEST(Audit, KnowsNoLeaderFromTheHalfPlaneAlone) {
  Evidence evidence = spectrum({{-0.001, 50}, {-0.001, -50}});
  evidence.level = 0;
  const Claim claim = settled(verdict(), evidence);
  EXPECT_EQ(claim.verdict, Verdict::stable);
  EXPECT_FALSE(claim.knows_leader);
}

TEST(Audit, PassesEveryDraftOfASharpSpectrumAndItsRegionHoldsJustTheList) {
  std::mt19937_64 random(1);
  std::uniform_int_distribution<int> grid(-4, 4);  // coarse, so that many values tie
  for (int trial = 0; trial < 400; ++trial) {
    std::vector<Complex> values(12);
    for (Complex& z : values) z = Complex(grid(random), grid(random));
    Question question = first(1 + random() % 14, static_cast<Which>(trial % 4), {0.5, 1});
    question.pencil_is_real = false;
    const Claim claim = settled(question, spectrum(values));
    ASSERT_TRUE(claim.is_certified) << trial;
    EXPECT_EQ(claim.listed.size(), std::min(question.count, values.size()));
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (question.ordering.key(values[i]) > claim.level) continue;
      EXPECT_THAT(claim.listed, testing::Contains(i)) << trial;
    }
  }
}

}  // namespace
}  // namespace rakes::claim
