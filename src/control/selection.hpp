// Which Ritz values answer the question, and the zone that they leave to be cleared.
#pragma once

#include <vector>

#include "control/request.hpp"

namespace rakes::control {

struct Selection {
  /// Indices of the values, most wanted first.
  std::vector<std::size_t> wanted;
  /// The zone holds the wanted values and no other. If the last of them ties with one that is not
  /// wanted, it stops just short of both.
  region::Zone zone;
  /// A region or a verdict has more values than can be listed.
  bool overflows = false;

  template <class Archive>
  void persist(Archive& archive) {
    archive(wanted, zone, overflows);
  }
};

/// The residual at which a value has converged: the tolerance relative to the value, with a floor
/// where rounding errors in the pencil take over.
double converged_residual(const RitzValue& value, double tolerance);

/// A finite value as the caller sees it.
Estimate estimate_of(const RitzValue& value, double unit, double tolerance);

bool has_converged(const RitzValue& value, double tolerance);

/// What a run aims at now. It begins as the request says.
struct Goal {
  Index count = 0;
  double radius = 0;
  /// Values with a higher key are not needed.
  double enough_at = infinity;
  /// A verdict has given up on showing which stable value leads. For a map, the half-plane is the
  /// outside of the unit circle.
  bool is_half_plane_only = false;
};

/// Selects among the values that `order` lists.
Selection select(const Request& request, const Goal& goal, const std::vector<RitzValue>& values,
                 std::vector<std::size_t> order);

}  // namespace rakes::control
