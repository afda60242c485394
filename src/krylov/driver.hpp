// The restarted rational Krylov method, from the settings to the eigenvalues found.
#pragma once

#include <optional>
#include <rakes/result.hpp>
#include <string>
#include <utility>
#include <vector>

#include "claim/claim.hpp"
#include "krylov/settings.hpp"

namespace rakes::shifted {
class FactorCache;
}

namespace rakes::krylov {

class Supervisor;

/// An eigenpair of the user's pencil, with an estimate of the error in its value.
struct Found {
  Eigenpair pair;
  double error = 0;
};

using Obstruction = claim::Cause;

/// The zone, the gap and the poles are those of the scaled pencil.
struct Outcome {
  /// Most wanted first.
  std::vector<Found> found;
  /// Other checked pairs that may matter: those near the zone, and the most wanted of the rest.
  std::vector<Found> beside;
  /// The values that have converged and are in neither list.
  std::vector<RitzValue> others;
  /// The settings as the run left them.
  Index count = 0;
  bool was_radius_narrowed = false;
  bool has_converged = false;
  bool is_certified = false;
  /// More values qualify than are listed.
  bool overflows = false;
  Obstruction obstruction = Obstruction::none;
  Zone zone;
  std::optional<Complex> gap;
  std::vector<std::pair<Complex, Complex>> moved_poles;
  std::int64_t restarts = 0;  ///< of this call
  int passes = 0;             ///< that have had a share of the miss probability
  /// The message of the solve that ended the run, if one did.
  std::string solve_failure;
  /// The worst backward error of a solve, and how often a pole retreated from a failed one.
  double solve_error = 0;
  int retreats = 0;
};

/// Collective.
Outcome solve(const space::ScaledPencil& pencil, Settings settings, shifted::FactorCache& cache,
              Supervisor& supervisor);

}  // namespace rakes::krylov
