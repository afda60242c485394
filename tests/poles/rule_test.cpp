#include "poles/rule.hpp"

#include <gtest/gtest.h>

namespace rakes::poles {
namespace {

using namespace std::complex_literals;

/// A spectrum along the negative axis, and a large pencil whose patience is used up.
Situation with_tasks(const std::vector<Complex>& places, std::vector<Complex> cached) {
  Situation now;
  for (const Complex place : places) now.tasks.push_back({place, 10});
  for (int k = 0; k < 30; ++k) now.spectrum.push_back({-std::pow(1.5, k), 0.1});
  now.cached = std::move(cached);
  now.costs = {1e5, 1e7, 1e9};
  now.spent = now.costs.factorization(true);
  return now;
}

TEST(PoleRule, ReusesAFactorisationThatServes) {
  EXPECT_EQ(choose(with_tasks({0, 1i, 3i}, {2, 1e4})).pole, 2.0);
}

TEST(PoleRule, BuysAPoleOnTheWantedSideWhereTheCachedOnesAreTooSlow) {
  for (const Which which : {Which::rightmost, Which::leftmost}) {
    const double side = which == Which::rightmost ? 1 : -1;
    Situation now = with_tasks({0, 1i, 3i}, {side * 1e5});
    now.ordering.which = which;
    for (region::Disc& value : now.spectrum) value.centre *= side;
    const Choice choice = choose(now);
    EXPECT_GT(side * choice.pole.real(), 0);
    EXPECT_LT(std::abs(choice.pole), 30);
  }
}

TEST(PoleRule, PrefersARealPoleUnlessTheSpectrumIsCloseToTheTask) {
  Situation now = with_tasks({0, 1i, 3i, 10i}, {});
  EXPECT_EQ(choose(now).pole.imag(), 0);

  now = with_tasks({100i}, {100});
  for (int k = 90; k <= 110; ++k) now.spectrum.push_back({Complex(-0.1, k), 0});
  EXPECT_LT(std::abs(choose(now).pole - 100i), 10);
}

TEST(PoleRule, WaitsUntilStepsHaveCostAShareOfAFactorisation) {
  Situation now = with_tasks({0}, {1e5});
  now.patience = 2;
  EXPECT_EQ(choose(now).pole, 1e5);
  now.spent *= 3;
  EXPECT_NE(choose(now).pole, 1e5);
}

TEST(PoleRule, FinishesTheShareOfTheCurrentPoleAndLeavesTheRest) {
  Situation now = with_tasks({1i, 1e4i}, {1, 1e4});
  for (const double current : {1.0, 1e4}) {
    now.current = current;
    const Choice choice = choose(now);
    EXPECT_EQ(choice.pole, current);
    ASSERT_EQ(choice.left.size(), 1U);
    EXPECT_NE(choice.left.front().place.imag(), current);
  }
}

TEST(PoleRule, AvoidsAPoleAtWhichSolvesAreHard) {
  Situation now = with_tasks({0, 1i}, {1, 5});
  now.effort = [](Complex pole) { return std::abs(pole) < 4 ? 100.0 : 1.0; };
  EXPECT_GT(std::abs(choose(now).pole), 4);
}

TEST(PoleRule, AfterNoiseANearPoleMovesAwayAndAFarOneComesNear) {
  Situation now = with_tasks({1i}, {});
  now.current = 0.5 + 1i;
  EXPECT_GT(std::abs(choose_again(now).pole - 1i), 2);
  now.current = 1e4;
  EXPECT_LT(std::abs(choose_again(now).pole - 1i), 2);
}

}  // namespace
}  // namespace rakes::poles
