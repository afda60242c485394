#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <complex>
#include <rakes/rakes.hpp>
#include <vector>

namespace rakes::test {

/// Expects these, and no others, as the rightmost eigenvalues of a flow.
inline void expect_rightmost(const Pencil& pencil,
                             const std::vector<std::complex<double>>& expected) {
  Options options;
  options.count = static_cast<int>(expected.size());
  const Result result = eigs(pencil, options);
  EXPECT_EQ(result.status, Status::converged);
  ASSERT_EQ(result.pairs.size(), expected.size());
  for (const auto value : expected) {
    EXPECT_TRUE(std::any_of(result.pairs.begin(), result.pairs.end(), [&](const Eigenpair& pair) {
      return std::abs(pair.value - value) <= 1e-8;
    })) << value;
  }
}

}  // namespace rakes::test
