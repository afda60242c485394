// A checked direct solver, on all the ranks or on each pole group.
#pragma once

#include <optional>
#include <string>

#include "shifted/direct_solver.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::shifted {

/// The number of pole groups if the caller names none.
int usual_groups(int ranks, std::int64_t order);

/// Collective. Takes the solver's name as make_direct_solver() does. Without a number of groups,
/// chooses one. Throws InputError for more groups than ranks.
std::unique_ptr<Backend> make_direct_backend(const space::ScaledPencil& pencil,
                                             const DirectChoice& solver, std::optional<int> groups);

}  // namespace rakes::shifted
