#include "analysis/planted.hpp"

#include <gtest/gtest.h>

namespace rakes::test {
namespace {

TEST(Planted, ASliceOfTheStudyFindsEveryUnstableValue) {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    const Trial trial = run_planted_trial(seed);
    EXPECT_TRUE(trial.is_found()) << trial.host << " " << trial.planted << ": "
                                  << trial.result.coverage.statement;
  }
}

}  // namespace
}  // namespace rakes::test
