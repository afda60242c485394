// The time that the steps of a command take.
#pragma once

#include <algorithm>
#include <chrono>
#include <limits>
#include <rakes/options.hpp>

namespace rakes::cli {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Takes the seconds off the time limit, if there is one, and leaves that positive.
inline void spend(double seconds, Options& options) {
  if (auto& limit = options.time_limit)
    *limit = std::max(*limit - seconds, std::numeric_limits<double>::min());
}

}  // namespace rakes::cli
