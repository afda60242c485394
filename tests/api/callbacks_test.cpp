// The caller's hand in a run: callbacks, limits and start vectors.

#include <gmock/gmock.h>

#include <stdexcept>

#include "support/oracle.hpp"
#include "support/spectra.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using namespace std::complex_literals;
using testing::HasSubstr;

Options four_values() {
  Options options = iterating();
  options.count = 4;
  return options;
}

bool is_last_rank() { return world().rank() == world().size() - 1; }

TEST(Monitor, SeesTheWorkGrowAndTheValuesConverge) {
  std::vector<Progress> seen;
  Options options = four_values();
  options.monitor = [&](const Progress& progress) { seen.push_back(progress); };
  const Result result = eigs(two_waves().pencil(), options);
  expect_certified(result, two_waves_rightmost(), 1e-9);
  ASSERT_GT(seen.size(), 3U);
  EXPECT_EQ(world().max(static_cast<double>(seen.size())), seen.size());
  EXPECT_TRUE(std::is_sorted(seen.begin(), seen.end(), [](const Progress& x, const Progress& y) {
    return x.counts.solves < y.counts.solves;
  }));
  EXPECT_EQ(seen.front().pass, 1);
  EXPECT_GT(seen.front().open_cells, 0);
  const Progress& last = seen.back();
  EXPECT_EQ(last.open_cells, 0);
  ASSERT_EQ(last.wanted.size(), 4U);
  for (std::size_t i = 0; i < 4; ++i) {
    EXPECT_TRUE(last.wanted[i].has_converged);
    EXPECT_LE(last.wanted[i].residual, options.tolerance);
    EXPECT_LT(std::abs(last.wanted[i].value - result.pairs[i].value), 1e-9);
  }
  EXPECT_THAT(last.poles, testing::IsSubsetOf(result.poles));
}

TEST(Stop, OnOneRankEndsTheRunOnAllAndKeepsWhatHasConverged) {
  bool has_some = false;
  Options options = four_values();
  options.monitor = [&](const Progress& progress) {
    has_some = std::any_of(progress.wanted.begin(), progress.wanted.end(),
                           [](const Estimate& estimate) { return estimate.has_converged; });
  };
  options.stop = [&] { return has_some && is_last_rank(); };
  const Result result = eigs(two_waves().pencil(), options);
  EXPECT_TRUE(result.was_interrupted);
  EXPECT_EQ(result.status, Status::not_converged);
  EXPECT_FALSE(result.coverage.certified);
  EXPECT_FALSE(result.pairs.empty());
  expect_true_backward_errors(result, two_waves(), options.tolerance);
}

TEST(TimeLimit, LeavesAVerdictInconclusive) {
  Options options = iterating();
  options.time_limit = 1e-9;
  const StabilityResult result = stability(two_waves().pencil(), options);
  EXPECT_TRUE(result.was_interrupted);
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
  EXPECT_THAT(result.coverage.statement, HasSubstr("stopped"));
}

TEST(Callback, ThatThrowsOnOneRankThrowsOnAll) {
  const auto fail_on = [](bool is_here) {
    if (is_here) throw std::runtime_error("the caller's own trouble");
    return false;
  };
  std::vector<Options> all(4, four_values());
  all[0].monitor = [&](const Progress&) { fail_on(is_last_rank()); };
  all[1].stop = [&] { return fail_on(is_last_rank()); };
  all[2].pole_rule = [&](const Progress&) { return fail_on(is_last_rank()) ? 1.0 : 2.0; };
  all[3].ordering = [&](Complex z) { return fail_on(true) ? 0 : z.real(); };
  for (const Options& options : all) {
    EXPECT_THAT([&] { eigs(two_waves().pencil(), options); },
                testing::ThrowsMessage<Error>(HasSubstr("the caller's own trouble")));
  }
}

TEST(PoleRule, GivesThePolesOfRankZeroAndTheRunIsStillCertified) {
  const std::vector<Complex> poles{1, 1.0 + 5i, 1.0 + 25i};
  Options options = four_values();
  options.radius = 50;
  options.pole_rule = [&](const Progress& progress) {
    return world().rank() == 0 ? poles[static_cast<std::size_t>(progress.counts.solves) % 3] : 7.0;
  };
  const Result result = eigs(two_waves().pencil(), options);
  expect_certified(result, two_waves_rightmost(), 1e-9);
  EXPECT_THAT(result.poles, testing::IsSupersetOf(poles));
  EXPECT_LE(result.poles.size(), poles.size() + 1);
}

TEST(Ordering, ChoosesTheValuesAndTurnsCertificationOff) {
  Options options = iterating();
  options.count = 1;
  options.target = 20i;
  options.ordering = [](Complex z) { return std::abs(z.imag() - 24) - z.real(); };
  const Result result = eigs(two_waves().pencil(), options);
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_FALSE(result.coverage.requested);
  expect_values(result, {-0.1 + 25i}, 1e-9);

  options.ordering = [](Complex) { return std::nan(""); };
  EXPECT_THAT(refusal(two_waves().pencil(), options), HasSubstr("ordering returned NaN"));
}

TEST(WarmStart, FollowsTheValuesInFewerSolves) {
  Options options = four_values();
  options.certify = false;
  const Result cold = eigs(two_waves(0.01).pencil(), options);
  options.warm_start = eigs(two_waves().pencil(), options).pairs;
  const Result warm = eigs(two_waves(0.01).pencil(), options);
  EXPECT_EQ(warm.status, Status::converged);
  expect_values(warm, two_waves_rightmost(0.01), 1e-9);
  EXPECT_LT(warm.counts.solves, cold.counts.solves);
}

TEST(WarmStart, LeavesTheFirstPoleOfACertifiedDiscAtItsCentre) {
  Options options = iterating();
  options.count = 1;
  options.target = 20i;
  options.warm_start = eigs(two_waves().pencil(), options).pairs;
  const Result warm = eigs(two_waves(0.01).pencil(), options);
  expect_certified(warm, {two_waves_rightmost(0.01).front()}, 1e-9);
  EXPECT_EQ(warm.poles.at(0), 20i);
}

TEST(GivenVectors, NeverLeadToACertificateThatMissesAValue) {
  Options options = iterating();
  options.count = 2;
  options.target = -0.2;
  const std::vector<Eigenpair> slow = eigs(two_waves().pencil(), options).pairs;
  options.target.reset();
  const std::vector<Complex> leading{-0.1 + 25i, -0.1 - 25i};

  options.warm_start = slow;
  expect_certified(eigs(two_waves().pencil(), options), leading, 1e-9);
  options.time_limit = 1e-9;
  EXPECT_FALSE(eigs(two_waves().pencil(), options).coverage.certified);

  options = {};
  options.count = 2;
  options.start_vectors = {{slow.front().vector.real, Teuchos::null}};
  expect_certified(eigs(two_waves().pencil(), options), leading, 1e-9);
  options.certify = false;
  expect_values(eigs(two_waves().pencil(), options), leading, 1e-9);
}

TEST(GivenVectors, AreRefusedIfNullZeroOrOfAnotherSize) {
  Options options = iterating();
  options.count = 1;
  const ComplexVector real = eigs({diagonal({1, 2, 3}).matrix()}, options).pairs.front().vector;
  options.start_vectors = {{}};
  EXPECT_THAT(refusal({identity(3).matrix()}, options), HasSubstr("a start vector is null"));
  options.start_vectors = {{real.imag, Teuchos::null}};
  EXPECT_THAT(refusal({identity(3).matrix()}, options), HasSubstr("is zero"));
  options.start_vectors = {real};
  EXPECT_THAT(refusal({identity(9).matrix()}, options), HasSubstr("not on the domain map"));
}

}  // namespace
}  // namespace rakes::test
