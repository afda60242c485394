#include "certificate/exclusion_map.hpp"

#include <gtest/gtest.h>

#include <random>

namespace rakes::certificate {
namespace {

using namespace std::complex_literals;
using region::Zone;

constexpr double threshold = 0.01;

/// Clears half of the way to the nearest value, unless that is within the blur.
ExclusionMap::Bound bound_for(const std::vector<Complex>& values, double blur = 1e-3) {
  return [=](Complex z, double) {
    double distance = 1e3;
    for (const Complex value : values) distance = std::min(distance, std::abs(z - value));
    return distance < blur ? Reach{1} : Reach{0, 0, distance / 2};
  };
}

std::vector<Zone> zones() {
  const Rectangle box{-1, 2, -3, 0.5};
  std::vector<Zone> all;
  for (const bool is_mirrored : {false, true}) {
    all.insert(all.end(), {{{Which::rightmost, {}, {}}, 0.3, 5, is_mirrored},
                           {{Which::leftmost, {}, {}}, -1, 5, is_mirrored},
                           {{Which::nearest, 1.0 - 2i, {}}, 2.5, 5, is_mirrored},
                           {{Which::largest, {}, {}}, -3, 5, is_mirrored},
                           {{Which::region, {}, box}, 0, 5, is_mirrored, 0.7}});
  }
  return all;
}

TEST(ExclusionMap, ClearsAllOfAZoneExactlyIfNoValueLiesInIt) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> uniform(-6, 6);
  for (const Zone& zone : zones()) {
    const auto point = [&] {
      const Complex z{uniform(random), uniform(random)};
      return zone.is_mirrored && z.imag() < 0 ? std::conj(z) : z;
    };
    for (int trial = 0; trial < 20; ++trial) {
      const Complex value = point();
      if (std::abs(zone.margin(value)) < 0.01) continue;
      ExclusionMap map;
      const Survey survey = map.survey(zone, {}, bound_for({value}), threshold);
      ASSERT_EQ(survey.is_clear(), zone.margin(value) > 0) << value;
      for (const region::Task& task : survey.open) EXPECT_LT(std::abs(task.place - value), 1e-3);
      for (int sample = 0; survey.is_clear() && sample < 200; ++sample) {
        const Complex z = point();
        EXPECT_TRUE(zone.margin(z) > 0 || map.is_cleared(z)) << z;
      }
    }
  }
}

TEST(ExclusionMap, AValueOnTheBoundaryKeepsTheZoneOpen) {
  for (const Complex value : {0i, 3i, 0.3 + 4.99i, 5.0 + 0i}) {
    ExclusionMap map;
    EXPECT_FALSE(map.survey({{}, 0, 5, true}, {}, bound_for({value}), threshold).is_clear());
  }
}

TEST(ExclusionMap, AsksNothingAgainUntilAPlaceIsReopened) {
  const Zone zone = zones().front();
  ExclusionMap map;
  ASSERT_TRUE(map.survey(zone, {}, bound_for({-1}), threshold).is_clear());
  const ExclusionMap::Bound useless = [](Complex, double) { return Reach{1}; };
  EXPECT_TRUE(map.survey(zone, {}, useless, threshold).is_clear());
  map.reopen(1.0 + 1i);
  EXPECT_FALSE(map.is_cleared(1.0 + 1i));
  EXPECT_FALSE(map.survey(zone, {}, useless, threshold).open.empty());
}

TEST(ExclusionMap, AHoleSavesWorkButIsNotCleared) {
  const Zone zone = zones().front();
  ExclusionMap plain;
  ExclusionMap holed;
  plain.survey(zone, {}, bound_for({1.1}), threshold);
  const Survey survey = holed.survey(zone, {{}, {{1.1, 0.3}}}, bound_for({1.1}), threshold);
  EXPECT_TRUE(survey.open.empty());
  EXPECT_FALSE(survey.is_clear());
  EXPECT_LT(2 * holed.patches().size(), plain.patches().size());
}

TEST(ExclusionMap, TellsNoiseFromTooFewSteps) {
  ExclusionMap map;
  const Survey survey = map.survey(
      {{Which::nearest, 10, {}}, 1, 50}, {},
      [](Complex, double) {
        return Reach{1e-9, 1};
      },
      threshold);
  EXPECT_TRUE(survey.open.empty());
  EXPECT_FALSE(survey.blocked.empty());
}

TEST(ExclusionMap, SquaresThatTileAZoneClearIt) {
  ExclusionMap map({{1.0 + 1i, 1, true}, {-1.0 + 1i, 1, true}});
  const ExclusionMap::Bound useless = [](Complex, double) { return Reach{1}; };
  EXPECT_TRUE(map.survey({{}, 0.5, 1.9, true}, {}, useless, threshold).is_clear());
  EXPECT_FALSE(map.survey({{}, 0.5, 1.9, false}, {}, useless, threshold).is_clear());
}

}  // namespace
}  // namespace rakes::certificate
