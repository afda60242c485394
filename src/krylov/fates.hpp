// Which Ritz values a restart keeps, and which the end of a pass locks.
#pragma once

#include <vector>

#include "krylov/goal.hpp"

namespace rakes::krylov {

/// One fate for each value that is not locked, for a restart.
std::vector<Fate> restart_fates(const Settings& settings, const Goal& goal,
                                const Assessment& assessment, std::optional<Complex> focus);

/// A rank for each value: 0 if it must be locked, 1 if locking it would help the next pass, else 2.
std::vector<int> locking_ranks(const Settings& settings, const Goal& goal,
                               const Assessment& assessment);

}  // namespace rakes::krylov
