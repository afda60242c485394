// Looks for eigenvalues beyond a radius that infinite ones of a high index have kept small. What it
// finds is verified; that it finds nothing proves nothing.
#pragma once

#include "search/findings.hpp"
#include "search/job.hpp"

namespace rakes::search {

/// Collective. Returns values with a modulus above the radius and a key up to the level.
Findings look_beyond(Job& job, Part& part, double radius, double level);

/// Collective. Whether the ratio of a row of A to that of B is finite, and far beyond the radius.
/// No scaling has then resolved that row, and its eigenvalue has passed for an infinite one.
bool has_row_beyond(const space::ScaledPencil& pencil, double radius);

}  // namespace rakes::search
