// One run on one scaled pencil, from the request to the eigenvalues found.
#pragma once

#include <string>

#include "control/turn.hpp"
#include "krylov/locked_set.hpp"
#include "shifted/safeguard.hpp"

namespace rakes::control {

class Supervisor;

/// The zone, the gap and the poles are those of the scaled pencil.
struct Outcome : Ending {
  /// The checked pairs for the two lists of the ending.
  std::vector<krylov::Found> found;
  std::vector<krylov::Found> found_beside;
  shifted::Safeguard::Moves moved_poles;
  Index restarts = 0;
  double cost = 0;
  /// The message of the solve that ended the run, if one did.
  std::string solve_failure;
  /// The worst backward error of a solve, and how often a pole retreated from a failed one.
  double solve_error = 0;
  int retreats = 0;
};

shifted::Safeguard::Policy safeguard_policy(const Request& request);

/// Collective.
Outcome solve(const space::ScaledPencil& pencil, const Request& request,
              shifted::FactorCache& cache, Supervisor& supervisor);

}  // namespace rakes::control
