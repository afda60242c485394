// What the certifier's lanes have achieved: their Ritz values, and the cells that they leave open.
#pragma once

#include "control/turn.hpp"

namespace rakes::control {

struct Review {
  Picture picture;
  certificate::Survey survey;
  /// The open cells, or if there are none the needed values that are still rough.
  std::vector<region::Task> tasks;
  /// Around the needed values that are resolved, and not locked.
  std::vector<region::Disc> holes;
  bool is_at_aim = false;
  /// Of the bound.
  double cost = 0;

  bool is_complete() const { return survey.is_clear() && tasks.empty() && holes.empty(); }
  /// The holes of the resolved values that lie nearest to blocked cells.
  std::vector<region::Disc> beside_blocked(const Request& request) const;
};

/// The finite Ritz values, each from the lane whose poles lie nearest to it.
std::vector<RitzValue> extract(const Request& request, const Observation& seen);

/// Clears what it can in the map. Takes the latest Ritz values. While the aim needs more
/// steps, it looks at nothing else: later discs will be larger.
Review review(const Request& request, const Goal& goal, const Observation& seen,
              const std::vector<RitzValue>& unlocked, bool trusts_rough, double threshold,
              std::optional<Complex> aim, certificate::ExclusionMap& map);

/// Whether more steps at the far pole could still bring out an eigenvalue far beyond the radius.
bool may_see_further(const Request& request, const Observation::Lane& lane);

/// For the steps and the dense work of a lane.
poles::CostModel costs_of(const Observation& seen, Index columns);

}  // namespace rakes::control
