// Where the next pole goes, for the search and the certifier alike.
//
// Outside the spectrum, a step with the pole p shrinks the bound at z, or the residual of a value
// there, by about the pseudo-hyperbolic distance between the two. For a spectrum that fills a
// half-plane this is |z - p| / sqrt(|z - p|^2 + 4 d(z) d(p)), with d the distance to the spectrum.
// The rule takes that formula, with d measured to the Ritz values that are not resolved, and adds a
// pole to the cached ones if it saves more than its factorisation costs.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "poles/cost_model.hpp"
#include "region/zone.hpp"

namespace rakes::poles {

using region::Complex;

struct Situation {
  /// At least one.
  std::vector<region::Task> tasks;
  std::vector<region::Disc> spectrum;
  region::Ordering ordering;
  /// The poles that are factorised, and the one of the last step.
  std::vector<Complex> cached;
  std::optional<Complex> current;
  CostModel costs;
  /// The basis grows by no more columns than this before a restart keeps the best of it.
  double room = region::infinity;
  /// Multiplies the cost of a step at a pole. May be empty.
  std::function<double(Complex)> effort;
  /// The resolvent's norm at a pole over that of a normal pencil. Solves there lose this factor in
  /// accuracy. May be empty.
  std::function<double(Complex)> amplification;
  /// On steps since the last new pole, and the share of a factorisation that must be before the
  /// next.
  double spent = 0;
  double patience = 0;
};

struct Choice {
  Complex pole;
  /// About how many steps it has work for.
  double steps = 0;
  /// Of all the tasks, with the factorisation of a new pole.
  double cost = 0;
  /// The tasks that other poles should do.
  std::vector<region::Task> left;
  /// The hardest of its own.
  Complex aim = 0;
};

Choice choose(const Situation& situation);

/// A new pole for the only task, after the current one has left it too noisy. One that stood far
/// off comes near. One that was near has lost digits to a large resolvent, and moves away.
Choice choose_again(const Situation& situation);

/// How many of the expected steps to take before the next extraction, which costs `overhead`, if so
/// many values are known of the spectrum.
Index batch(const CostModel& costs, Complex pole, double expected, double overhead,
            std::size_t known);

}  // namespace rakes::poles
