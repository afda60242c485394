// Rows that impose a boundary condition and carry no physics.
#pragma once

#include <rakes/options.hpp>
#include <vector>

#include "space/equilibrate.hpp"
#include "space/merged_pencil.hpp"

namespace rakes::problem {

struct Boundary {
  BoundaryRowCounts counts;
  /// The largest penalty.
  double penalty = 0;
  /// For each owned row.
  std::vector<bool> is_kept;

  std::int64_t dropped() const { return counts.penalty.dropped + counts.lone.dropped; }
};

/// Collective. Takes the entries as the user gave them.
///
/// A row that is merely stiff has an eigenvalue that counts. So penalties must share one magnitude,
/// up to small multiples, and exceed both 1 and every other entry of A by more than 1 / epsilon.
/// A map with such a row does blow up, so it loses no row unless the choice is to drop them.
Boundary find_boundary(const space::MergedPencil& entries, BoundaryRows choice,
                       space::Time time = space::Time::continuous);

}  // namespace rakes::problem
