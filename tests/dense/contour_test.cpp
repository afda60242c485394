// Poles on a contour split the spectrum of a magnetohydrodynamics pair during the reduction.

#include "contour.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

namespace rakes::dense::testing {
namespace {

TEST(Contour, AnInteriorDeflationSeparatesTheTwoPartsOfTheSpectrum) {
  const char* data = std::getenv("RAKES_DATA_DIR");
  if (data == nullptr || *data == '\0') GTEST_SKIP() << "RAKES_DATA_DIR is not set";
  const ContourResult result = split_by_contour(data, mhd416);
  const Deflation best = result.best();
  EXPECT_GT(best.poles_introduced, 0);
  EXPECT_GT(result.misplaced(0), 50);
  EXPECT_EQ(result.misplaced(best.row), 0);
}

}  // namespace
}  // namespace rakes::dense::testing
