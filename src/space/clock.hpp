// The clock by which runs are timed and limited.
#pragma once

#include <algorithm>
#include <chrono>
#include <limits>
#include <optional>

namespace rakes {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Takes the seconds off the limit, if there is one, and leaves that positive.
inline void spend(double seconds, std::optional<double>& limit) {
  if (limit) *limit = std::max(*limit - seconds, std::numeric_limits<double>::min());
}

}  // namespace rakes
