// From the user's pencil to an audited result. Every front end goes this way.
#pragma once

#include <rakes/options.hpp>
#include <rakes/pencil.hpp>

#include "shifted/hints.hpp"

namespace rakes::search {

/// Collective. Takes validated options. Without `is_stability` the verdict means nothing.
StabilityResult answer(const Pencil& pencil, const Options& options, bool is_stability,
                       const shifted::Hints& hints = {});

}  // namespace rakes::search
