// Bipartite matching by augmenting paths.
#pragma once

#include <functional>
#include <optional>

#include "gauntlet/specimen.hpp"

namespace rakes::gauntlet {

/// Tries to give each of `seekers` items a partner of its own among `partners`. Returns an item
/// that is left over, or nothing if that is possible.
std::optional<Index> unmatched(Index seekers, Index partners,
                               const std::function<bool(Index seeker, Index partner)>& fits);

}  // namespace rakes::gauntlet
