#include "io/contours.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace rakes::io {
namespace {

/// The distances from (10, 8) on a grid of 21 x 17.
std::vector<std::vector<double>> cone() {
  std::vector<std::vector<double>> values(17);
  for (int j = 0; j < 17; ++j) {
    for (int i = 0; i < 21; ++i) values[std::size_t(j)].push_back(std::hypot(i - 10, j - 8));
  }
  return values;
}

bool is_closed(const std::vector<Point>& line) {
  return line.front().x == line.back().x && line.front().y == line.back().y;
}

TEST(Contours, ALevelOfAConeIsOneCircle) {
  const auto lines = contours(cone(), 5);
  ASSERT_EQ(lines.size(), 1U);
  EXPECT_TRUE(is_closed(lines[0]));
  for (const Point point : lines[0]) EXPECT_NEAR(std::hypot(point.x - 10, point.y - 8), 5, 0.03);
}

TEST(Contours, TheEdgeOfTheGridAndANaNCutALine) {
  EXPECT_EQ(contours(cone(), 9.5).size(), 2U);
  auto values = cone();
  values[8][15] = std::nan("");
  const auto lines = contours(values, 5.2);
  ASSERT_EQ(lines.size(), 1U);
  EXPECT_FALSE(is_closed(lines[0]));
}

TEST(Contours, AtASaddleTheLinesCutOffTheCornersThatDifferFromTheCentre) {
  for (const double level : {0.25, 0.75}) {
    const auto lines = contours({{1, 0}, {0, 1}}, level);
    ASSERT_EQ(lines.size(), 2U);
    for (const auto& line : lines) {
      EXPECT_DOUBLE_EQ(std::abs(line.front().x - line.back().x), 0.25);
    }
  }
}

}  // namespace
}  // namespace rakes::io
