// The expected values are those published with section 7 of Camps, Meerbergen and Vandebril,
// "A rational QZ method".
#include "flow/flow.hpp"

#include "spectrum.hpp"
#include "support/world.hpp"

namespace rakes::flow {
namespace {

TEST(Flow, TheCavityHasThePublishedRightmostEigenvalues) {
  test::expect_rightmost(generate(test::world(), Problem::cavity, 0, std::nullopt),
                         {-0.159712918064,
                          -0.291580095046,
                          {-0.499375162060, 0.434810662068},
                          {-0.499375162060, -0.434810662068},
                          {-0.572151001835, 0.198144422114},
                          {-0.572151001835, -0.198144422114},
                          {-0.746854788844, 0.449523843073},
                          {-0.746854788844, -0.449523843073}});
}

TEST(Flow, TheObstacleHasThePublishedRightmostEigenvalues) {
  test::expect_rightmost(generate(test::world(), Problem::obstacle, 0, std::nullopt),
                         {-0.292209945337,
                          -0.512581198634,
                          -0.617276558451,
                          -0.968375059086,
                          {-1.054171492181, 2.688674873979},
                          {-1.054171492181, -2.688674873979},
                          -1.112487922984});
}

}  // namespace
}  // namespace rakes::flow
