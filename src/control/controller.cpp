// The phases, the limits and the end of a run.
#include "control/controller.hpp"

#include <algorithm>

#include "certificate/safety.hpp"
#include "space/archive.hpp"

namespace rakes::control {

using claim::Cause;

Controller::Controller(const Request& request)
    : request_(request),
      phase_(request.has_given_vectors                       ? Phase::follow
             : request.uses_certifier && request.reaches_far ? Phase::look
                                                             : Phase::search),
      has_looked_(!request.reaches_far),
      goal_{request.count, request.radius, request.enough_at},
      draw_(request.earlier_draws),
      basis_size_(request.basis_size) {
  hints_.sweep_size = request.sweep_size;
  status_.open_cells = request.uses_certifier ? 1 : 0;
  status_.picture = assess(request_, goal_, map_, {}, false);
}

Action Controller::decide(const Observation& seen) {
  status_.vectors = seen.vectors;
  if (cause_ || phase_ == Phase::done) {
    std::vector<RitzValue> values = seen.values;
    if (!cause_) values.insert(values.end(), hints_.remembered.begin(), hints_.remembered.end());
    status_.picture = assess(request_, goal_, map_, std::move(values), false);
    return finish(cause_.value_or(Cause::none));
  }
  // A locked vector that has failed its check would be deflated with no value to show for it.
  const auto is_void = [](const RitzValue& value) { return value.is_locked && !value.is_finite(); };
  if ((phase_ == Phase::look || phase_ == Phase::certify) &&
      std::any_of(seen.values.begin(), seen.values.end(), is_void)) {
    status_.picture = assess(request_, goal_, map_, seen.values, false);
    return finish(Cause::rounding);
  }
  if (phase_ == Phase::look) return look(seen);
  if (phase_ == Phase::certify) return certify(seen);
  return is_in_pass_ ? search(seen) : begin_pass(seen);
}

void Controller::learn(const Action& action, const Observation& before, const Effect& effect) {
  if (action.kind == Action::Kind::lock) return end_pass(action, effect.is_locked);
  const bool is_sweep = action.kind == Action::Kind::sweep;
  poles::CostModel costs = before.costs;
  costs.columns = static_cast<double>(before.values.size());
  if (is_sweep) {
    const bool is_afresh = action.restarts || before.lanes.empty();
    if (is_afresh) hints_.extracted_columns = 0;
    costs =
        costs_of(before, (is_afresh ? 0 : before.lanes[0].relation->size()) + effect.columns / 2);
  }
  const bool is_real = effect.poles.empty() || effect.poles.front().imag() == 0;
  const double cost = static_cast<double>(effect.steps + (is_sweep ? 1 : 0)) * costs.step(is_real);
  hints_.steering.learn(effect, cost);
  hints_.columns += is_sweep ? effect.steps : effect.columns;
  if (is_sweep) hints_.leg.steps_taken += effect.steps;
  if (!is_sweep) hints_.mission.columns += effect.columns;
  status_.cost += cost + static_cast<double>(effect.factorizations) * costs.factorization(is_real);
}

double Controller::threshold() const {
  const Index listed = request_.has_fixed_boundary() ? most_in_region : request_.count;
  return certificate::threshold_for(request_.miss_probability,
                                    request_.wants_certificate ? listed : 0, draw_);
}

void Controller::note_far_values() {
  const region::Zone& zone = status_.picture.selection.zone;
  for (const RitzValue& value : status_.picture.values) {
    const double size = modulus(value.value);
    if (value.is_finite() && value.is_roughly_known() &&
        zone.key(value.value) <= zone.level + size / 10)
      hints_.furthest = std::max(hints_.furthest, size);
  }
}

void Controller::adapt_count(bool is_costly) {
  if (!request_.is_stability) return;
  const Picture& picture = status_.picture;
  int on_axis = 0;
  bool is_unstable = false;
  for (std::size_t i = 0; i < picture.size(); ++i) {
    const RitzValue& value = picture.values[i];
    const double error = safe_error(value);
    if (!picture.is_plausible[i] || !has_converged(value, request_.tolerance) ||
        value.is_lost_in(error)) {
      continue;
    }
    const double growth = request_.growth(value.value);
    on_axis += std::abs(growth) <= claim::distrust * error ? 1 : 0;
    is_unstable = is_unstable || growth > claim::distrust * error;
  }
  if (on_axis >= tuning::limits.many_on_axis && !is_unstable && goal_.count > 1) {
    // Only once they are all known can the half-plane beside them be cleared.
    goal_.count = std::max(goal_.count, std::min(most_in_region, request_.largest_basis - 4));
  } else if (is_unstable && picture.selection.overflows && goal_.count <= most_unstable &&
             (is_costly || earlier_restarts_ + status_.restarts + status_.pass > 2)) {
    goal_.count = 1;
  }
}

bool Controller::settle_for_half_plane() {
  if (!request_.is_stability || goal_.is_half_plane_only ||
      status_.picture.selection.zone.level <= request_.boundary) {
    return false;
  }
  hints_.failures = 0;
  return goal_.is_half_plane_only = true;
}

Cause Controller::limit(const Observation& seen, bool needs_restart) {
  if (seen.halt != Cause::none) return seen.halt;
  const auto is_spent = [&] {
    const std::optional<Index>& most = request_.max_restarts;
    if (most && (needs_restart || phase_ != Phase::certify))
      return needs_restart && earlier_restarts_ + status_.restarts >= *most;
    const auto columns = static_cast<double>(tuning::limits.columns);
    const double patience = std::clamp(200 * std::pow(seen.costs.order, 3),
                                       tuning::limits.least_cost, tuning::limits.most_cost);
    const double share = std::max(
        static_cast<double>(hints_.columns) / columns,
        (request_.earlier_cost + status_.cost) / (columns * seen.costs.solve() + patience));
    const double allowed =
        std::max(1.0, static_cast<double>(most.value_or(0) * basis_size_) / columns);
    return share > allowed * (goal_.is_half_plane_only ? 1.5 : 1);
  };
  return is_spent() && (!settle_for_half_plane() || is_spent()) ? Cause::budget : Cause::none;
}

Action Controller::finish(Cause cause) {
  Action action;
  // The state before the lock that ended the last pass early is the better one to go on from.
  action.is_last = !cause_ || cause_ == Cause::overflow;
  cause_ = cause;
  return action;
}

Ending Controller::ending() const {
  const Picture& picture = status_.picture;
  const Selection& selection = picture.selection;
  Ending ending;
  ending.cause = cause_.value_or(Cause::none);
  ending.zone = selection.zone;
  ending.is_certified = request_.wants_certificate && ending.cause == Cause::none;
  if (ending.cause != Cause::none) ending.gap = hints_.gap;
  if (selection.overflows || ending.cause == Cause::overflow) ending.settled_for = goal_.count;
  ending.was_radius_narrowed =
      goal_.radius < request_.radius || selection.zone.radius < hints_.furthest;
  ending.draws = draw_ + 1;
  for (const std::size_t i : selection.wanted) {
    if (picture.values[i].is_locked) ending.wanted.push_back(i);
  }
  // Short of the goal, a full count of values has converged, even if the bound cannot vouch for it.
  const bool has_count = phase_ == Phase::certify && request_.ordering.which != Which::region &&
                         std::isfinite(selection.zone.level) &&
                         (ending.cause == Cause::rounding ||
                          (ending.cause == Cause::budget && request_.wants_certificate));
  ending.has_converged =
      ending.wanted.size() == selection.wanted.size() && (ending.cause == Cause::none || has_count);
  if (request_.ordering.custom) return ending;

  double reach = selection.zone.level;
  if (!ending.wanted.empty())
    reach = std::max(reach, selection.zone.key(picture.values[ending.wanted.front()].value));
  for (std::size_t i = 0; i < picture.size(); ++i) {
    const RitzValue& value = picture.values[i];
    if (!picture.is_plausible[i] ||
        std::count(selection.wanted.begin(), selection.wanted.end(), i) > 0)
      continue;
    if (value.is_locked && (picture.is_needed[i] || ending.wanted.empty() ||
                            selection.zone.key(value.value) <= reach + safe_error(value))) {
      ending.beside.push_back(i);
    } else if (value.is_locked ||
               (phase_ == Phase::done && has_converged(value, request_.tolerance))) {
      ending.others.push_back(value);
    }
  }
  return ending;
}

void Controller::save(checkpoint::Snapshot& snapshot) const {
  snapshot.run = {is_in_pass_,
                  phase_ == Phase::follow,
                  phase_ == Phase::done,
                  has_looked_,
                  goal_.is_half_plane_only,
                  status_.pass,
                  earlier_restarts_ + status_.restarts,
                  goal_.count,
                  basis_size_,
                  goal_.radius};
  snapshot.cleared = {map_.patches(), request_.miss_probability, draw_, request_.seed};
  space::Archive archive;
  Hints hints = hints_;
  bool is_searching = phase_ == Phase::search;
  archive(hints, is_searching);
  snapshot.hints = archive.numbers();
}

bool Controller::load(const checkpoint::Snapshot& snapshot) {
  const checkpoint::Snapshot::Run& run = snapshot.run;
  bool is_searching = run.is_in_pass || !request_.uses_certifier;
  if (snapshot.hints.empty()) {
    hints_.mission.is_free = run.is_following || !request_.uses_certifier;
    hints_.mission.columns = hints_.mission.columns_at_best = run.basis_size;
  } else {
    space::Archive archive(snapshot.hints);
    archive(hints_, is_searching);
    archive.require(hints_.sweep_size > 0 && hints_.failures >= 0, "hints");
    hints_.failures = std::min(hints_.failures, tuning::limits.failures);
    hints_.sweep_size = std::min(hints_.sweep_size, request_.largest_sweep);
  }
  phase_ = run.is_finished                  ? Phase::done
           : run.is_following               ? Phase::follow
           : is_searching || run.is_in_pass ? Phase::search
           : run.has_looked                 ? Phase::certify
                                            : Phase::look;
  is_in_pass_ = run.is_in_pass;
  has_looked_ = run.has_looked;
  status_.pass = run.pass;
  earlier_restarts_ = run.restarts;
  goal_ = {run.count, run.radius, request_.enough_at, run.is_half_plane_only};
  basis_size_ = run.basis_size;
  // Another seed gives another start block, which needs a share of its own.
  const bool is_same_block = snapshot.cleared.seed.value_or(request_.seed) == request_.seed;
  draw_ = snapshot.cleared.draw + (is_same_block ? 0 : 1);
  // Format 1 took the residual of an inexact solve for its error.
  const bool is_sound = snapshot.cleared.seed || request_.has_own_lu;
  if (is_sound && snapshot.cleared.miss_probability <= request_.miss_probability)
    map_ = certificate::ExclusionMap(snapshot.cleared.patches);
  return is_same_block && (phase_ == Phase::look || phase_ == Phase::certify);
}

}  // namespace rakes::control
