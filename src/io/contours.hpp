// Level lines of values on a grid, by marching squares. No MPI.
#pragma once

#include <vector>

#include "io/svg.hpp"

namespace rakes::io {

/// The lines on which values[j][i], interpolated linearly between neighbours, equals `level`. A
/// point has x = i and y = j. A closed line ends where it starts. Cells with a NaN are left out.
std::vector<std::vector<Point>> contours(const std::vector<std::vector<double>>& values,
                                         double level);

}  // namespace rakes::io
