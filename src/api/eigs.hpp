// What the entry points share.
#pragma once

#include <functional>
#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <rakes/result.hpp>

namespace rakes::shifted {
class KeptOrdering;
}

namespace rakes::api {

/// Validates the options, and finds the answer under the clock and the timers that they ask for.
StabilityResult timed(const Options& options, const std::function<StabilityResult()>& answer);

void add(Counts& sum, const Counts& counts);

/// rakes::eigs() for one pencil of a sweep.
Result eigs(const Pencil& pencil, const Options& options, shifted::KeptOrdering& ordering);

}  // namespace rakes::api
