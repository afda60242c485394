// Real linear systems through the same direct solvers as the shifted ones, for Newton's method.
#pragma once

#include <rakes/pencil.hpp>
#include <vector>

namespace rakes::shifted {

/// Collective. Solves matrix x = rhs with the default direct solver, refining to a backward error
/// at rounding level. Both vectors hold this rank's rows. Throws Error if the matrix is singular.
std::vector<double> solve_linear_system(const Matrix& matrix, const std::vector<double>& rhs);

}  // namespace rakes::shifted
