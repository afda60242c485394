#include "claim/clusters.hpp"

#include <gtest/gtest.h>

namespace rakes::claim {
namespace {

/// The roots of (z + 1)^k = delta, with the first-order errors of a change in delta.
std::vector<Value> split_block(int k, double delta, double change) {
  const double radius = std::pow(delta, 1.0 / k);
  std::vector<Value> values;
  for (int j = 0; j < k; ++j) {
    const Complex root = -1.0 + std::polar(radius, 2 * std::acos(-1.0) * j / k);
    values.push_back(estimated(root, change / (k * std::pow(radius, k - 1)), 1));
  }
  return values;
}

TEST(Clusters, AJordanBlockMovesByARootOfThePerturbation) {
  for (int k = 2; k <= 6; ++k) {
    std::vector<Value> values = split_block(k, 1e-20, 1e-14);
    join_clusters(values);
    for (const Value& value : values) {
      EXPECT_NEAR(value.error / std::pow(1e-14, 1.0 / k), 1, 0.01) << k;
    }
  }
}

TEST(Clusters, TwoEqualBlocksKeepTheErrorOfOne) {
  std::vector<Value> values = split_block(2, 1e-16, 1e-14);
  const std::vector<Value> copies = values;
  values.insert(values.end(), copies.begin(), copies.end());
  join_clusters(values);
  for (const Value& value : values) EXPECT_GE(value.error, std::abs(value.value + 1.0));
}

TEST(Clusters, SharpNeighboursDoNotLendTheirAccuracy) {
  std::vector<Value> values{estimated(1, 1e-3, 1), estimated(1 + 1e-6, 1e-15, 1),
                            estimated(1 - 1e-6, 1e-15, 1)};
  join_clusters(values);
  EXPECT_EQ(values[0].error, 1e-3);
  EXPECT_EQ(values[1].error, 1e-15);
}

TEST(Clusters, AValueNearZeroIsMeasuredAgainstItsNeighbours) {
  const std::vector<Value> values{estimated(0, 1e-9, 1), estimated(1e-10, 1e-9, 1),
                                  estimated(-0.01, 1e-9, 1)};
  EXPECT_DOUBLE_EQ(reference_size(values, 0), 0.01);
  EXPECT_FALSE(is_vague(values, 0));
}

}  // namespace
}  // namespace rakes::claim
