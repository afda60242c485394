#include <gmock/gmock.h>

#include "shifted/direct_backend.hpp"
#include "support/oracle.hpp"
#include "support/spectra.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using testing::HasSubstr;

TEST(PoleGroups, GiveTheSameCertifiedValuesInAnyNumber) {
  for (const int groups : {1, 2, 4}) {
    if (groups > world().size()) continue;
    Options options;
    options.count = 4;
    options.pole_groups = groups;
    options.arithmetic = groups == world().size() ? Arithmetic::complex : Arithmetic::automatic;
    SCOPED_TRACE(groups);
    expect_certified(eigs(two_waves().pencil(), options), two_waves_rightmost(), 1e-9);
  }
}

TEST(PoleGroups, StayAccurateWithPolesThatNearlyCoincide) {
  Options options;
  options.count = 2;
  options.target = 0;
  options.max_basis = 30;
  options.poles = {0.2, 0.2 + 1e-9, 0.2 + 2e-9, 0.3};
  options.pole_groups = 1;
  const Result alone = eigs(two_waves().pencil(), options);
  options.pole_groups = std::min(4, world().size());
  const Result result = eigs(two_waves().pencil(), options);
  EXPECT_EQ(result.status, Status::converged);
  expect_values(result, values_of(alone), 1e-9);
  expect_true_backward_errors(result, two_waves(), options.tolerance);
}

TEST(PoleGroups, AllLearnOfAPoleOnAnEigenvalueInOne) {
  Options options;
  options.count = 2;
  options.target = 2.4;
  options.poles = {2.5, 3};
  options.pole_groups = std::min(2, world().size());
  const Result result = eigs(padded(standard(diagonal({1, 2, 3})), -9, -1).pencil(), options);
  expect_values(result, {2, 3}, 1e-9);
  EXPECT_TRUE(warns_of(result, "was moved"));
}

TEST(PoleGroups, ByDefaultTakeOnlyTheRanksThatOneFactorisationCannotUse) {
  using shifted::usual_groups;
  for (std::int64_t order = 10; order <= 1'000'000; order *= 10) {
    EXPECT_EQ(usual_groups(2, order), 1);
    for (int ranks = 1; ranks <= 4096; ranks *= 2) {
      const int groups = usual_groups(ranks, order);
      EXPECT_THAT(groups, testing::AllOf(testing::Ge(1), testing::Le(ranks)));
      EXPECT_GE(usual_groups(2 * ranks, order), groups);
      EXPECT_LE(usual_groups(ranks, 10 * order), groups);
    }
  }
  EXPECT_GT(usual_groups(128, 1000), 1);
  EXPECT_EQ(usual_groups(128, 100'000'000), 1);
}

TEST(PoleGroups, CannotOutnumberTheRanks) {
  Options options;
  options.pole_groups = world().size() + 1;
  EXPECT_THAT(refusal({identity(3).matrix()}, options), HasSubstr("at most the number of ranks"));
}

}  // namespace
}  // namespace rakes::test
