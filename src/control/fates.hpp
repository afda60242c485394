// Which Ritz values a restart keeps, and which the end of a pass locks.
#pragma once

#include <vector>

#include "control/picture.hpp"

namespace rakes::control {

/// One for each value that is not locked. Values near the tasks speed them up by staying.
std::vector<krylov::Fate> restart_fates(const Request& request, const Picture& picture,
                                        const std::vector<region::Task>& tasks, Index basis_size);

/// One for each value.
std::vector<krylov::Locking> locking_plan(const Request& request, const Picture& picture,
                                          Index basis_size);

}  // namespace rakes::control
