// The numbers on which the truth of a certificate rests. docs/method.md derives them.
#pragma once

#include <cmath>
#include <cstddef>
#include <limits>

namespace rakes::certificate {

/// b: the complex Gaussian vectors of the start block. They have four degrees of freedom.
inline constexpr std::ptrdiff_t width = 2;

/// The factor on the error that a random probe of the relation has shown.
inline constexpr double probe_margin = 10;

/// The share of the miss probability that is left to the start block. The rest allows for probes
/// that understate the error all the same.
inline constexpr double start_share = 0.9;

/// The backward error of the dense work on a column of the pair, relative to that column.
inline constexpr double dense_error = 20 * std::numeric_limits<double>::epsilon();

/// For a unit vector y, |y^H V0| is at most this with no more than the given probability, up to a
/// half: chi-squared with four degrees of freedom is below x with a probability of at most x^2 / 8.
inline double threshold_for(double probability) {
  return std::pow(8 * start_share * probability, 0.25);
}

/// A list is wrong if any of its values, or the next, is missed. Each start block, counted from 0,
/// has a share of the probability, and those add up to 1.
inline double threshold_for(double probability, std::ptrdiff_t listed, int draw) {
  return threshold_for(probability / static_cast<double>(listed + 1) /
                       ((draw + 1.0) * (draw + 2.0)));
}

}  // namespace rakes::certificate
