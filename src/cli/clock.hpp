// The time that the steps of a command take.
#pragma once

#include <algorithm>
#include <limits>
#include <rakes/options.hpp>
#include "space/clock.hpp"

namespace rakes::cli {

/// Takes the seconds off the time limit, if there is one, and leaves that positive.
inline void spend(double seconds, Options& options) {
  if (auto& limit = options.time_limit)
    *limit = std::max(*limit - seconds, std::numeric_limits<double>::min());
}

}  // namespace rakes::cli
