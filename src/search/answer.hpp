// From the user's pencil to an audited result. Every front end goes this way.
#pragma once

#include <rakes/options.hpp>
#include <rakes/pencil.hpp>

namespace rakes::shifted {
class KeptOrdering;
}

namespace rakes::search {

/// Collective. Takes validated options. Without `is_stability` the verdict means nothing.
StabilityResult answer(const Pencil& pencil, const Options& options, bool is_stability,
                       shifted::KeptOrdering* ordering = nullptr);

}  // namespace rakes::search
