// Which mode at one point of a sweep is which at the next.
#pragma once

#include <optional>
#include <rakes/sweep.hpp>
#include <vector>

namespace rakes::api {

/// For each pair of a point, the branch that it continues, if any.
using Links = std::vector<std::optional<std::size_t>>;

/// Whether the point has pairs, and each has its vector.
bool has_vectors(const SweepPoint& point);

/// Links a further point to the last one of the sweep. Collective if both have vectors.
Links links_to(const SweepResult& sweep, const SweepPoint& next);

/// Adds the point, and a new branch for each pair without a link.
void append(SweepResult& sweep, SweepPoint point, const Links& links);

}  // namespace rakes::api
