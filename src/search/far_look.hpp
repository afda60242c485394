// Looks for eigenvalues beyond a radius that infinite ones of a high index have kept small. What it
// finds is verified; that it finds nothing proves nothing.
#pragma once

#include "search/findings.hpp"
#include "search/job.hpp"

namespace rakes::search {

/// Collective. Returns values with a modulus above the radius and a key up to the level.
Findings look_beyond(Job& job, Part& part, double radius, double level);

}  // namespace rakes::search
