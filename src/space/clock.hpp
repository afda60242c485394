// The clock by which runs are timed and limited.
#pragma once

#include <chrono>

namespace rakes {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

}  // namespace rakes
