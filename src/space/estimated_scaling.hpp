// Equilibrates a matrix-free pencil, from estimates of the norms of its rows and columns.
//
// Columns can only be measured through transposes; without those, only the rows are scaled.
#pragma once

#include "space/equilibrate.hpp"

namespace rakes::space {

/// Collective. As equilibrate(), for a checked pencil that is only applied. Throws InputError for
/// products that are not finite or not linear, and for a row or column that is zero in both.
Scaling estimate_scaling(const Pencil& pencil, Time time);

/// Collective. For each owned unknown, whether it is known to be absent from B.
std::vector<bool> algebraic_unknowns(const Pencil& pencil);

}  // namespace rakes::space
