// The controller's turns in the phases of the search.
#include <algorithm>

#include "control/controller.hpp"
#include "control/fates.hpp"
#include "control/warm_start.hpp"

namespace rakes::control {
namespace {

using claim::Cause;

/// The columns that a free pass takes at its first pole, before its Ritz values are worth planning
/// from. As in the paper, given poles first fill the basis.
Index opening_columns(const Request& request, Phase phase, Index room) {
  const Index most = room - request.step_width() + 1;
  if (!request.poles.empty()) return most;
  if (phase == Phase::follow && !request.earlier_values.empty())
    return std::min(most, static_cast<Index>(request.earlier_values.size()) + 3);
  const Index wanted = request.ordering.which == Which::nearest ? request.count : 0;
  return std::min(most, std::max<Index>(10, wanted + wanted / 2));
}

Complex opening_pole(const Request& request, Phase phase) {
  const Which which = request.ordering.which;
  // The certifier inherits this pole, and clears a disc best from its centre.
  const bool clears_disc = which == Which::nearest && request.uses_certifier;
  if (phase == Phase::follow && !request.earlier_values.empty() && !clears_disc)
    return warm_pole(request);
  if (!request.target && (which == Which::leftmost || which == Which::largest))
    return request.far_pole();
  const Rectangle& box = request.ordering.box;
  const Complex near = request.target.value_or(
      Complex((box.min_re + box.max_re) / 2, (box.min_im + box.max_im) / 2));
  const bool is_too_far = modulus(near) > request.radius;
  return is_too_far ? near * std::abs(request.far_pole()) / modulus(near) : near;
}

}  // namespace

Action Controller::begin_pass(const Observation& seen) {
  status_.picture = assess(request_, goal_, map_, seen.values, false);
  if (const Cause cause = limit(seen, false); cause != Cause::none) return finish(cause);
  basis_size_ = std::clamp(2 * seen.locked + tuning::basis.working_room, basis_size_,
                           std::max(basis_size_, request_.largest_basis));
  if (seen.locked + request_.step_width() > basis_size_) return finish(Cause::budget);
  Action action;
  action.kind = Action::Kind::start;
  if (phase_ != Phase::follow) action.stream = status_.pass;
  ++status_.pass;
  is_in_pass_ = true;
  plan_search(seen, hints_.mission.focus(request_, status_.picture), action);
  return action;
}

Action Controller::search(const Observation& seen) {
  Mission& mission = hints_.mission;
  Picture& picture = status_.picture;
  Goal goal = goal_;
  goal.enough_at = std::min(goal.enough_at, mission.enough_at);
  for (const region::Disc& place : mission.places) {
    if (!request_.radius_is_given)
      goal.radius = std::max(goal.radius, modulus(place.centre) + place.radius);
  }
  picture = assess(request_, goal, map_, seen.values, false);
  note_far_values();
  adapt_count(false);
  const std::vector<region::Task> tasks = mission.focus(request_, picture);
  if (!tasks.empty() && !hints_.gap) hints_.gap = worst_of(tasks).place;
  const Index needed =
      std::max(std::count(picture.is_needed.begin(), picture.is_needed.end(), true),
               seen.locked + static_cast<Index>(mission.places.size()) * request_.step_width());
  basis_size_ = std::clamp(2 * needed + tuning::basis.working_room, basis_size_,
                           std::max(basis_size_, request_.largest_basis));
  poles::CostModel costs = seen.costs;
  costs.active = static_cast<double>(static_cast<Index>(picture.size()) - seen.locked);
  status_.cost += costs.extraction();

  const bool is_opening =
      mission.is_free &&
      mission.columns < opening_columns(request_, phase_, basis_size_ - seen.locked);
  const bool lacks_values = !request_.uses_certifier && std::isinf(picture.selection.zone.level);
  const bool has_work = !seen.is_invariant && (is_opening || lacks_values || !tasks.empty());
  const bool is_full = static_cast<Index>(picture.size()) + request_.step_width() > basis_size_;
  // The certifier is better at telling whether there is an eigenvalue at all.
  const Index patience =
      (tuning::limits.stall << hints_.failures) + (mission.is_free ? basis_size_ : 0);
  const bool has_stalled = mission.note_progress(picture) > patience && request_.uses_certifier;

  Action action;
  if (const Cause cause = has_work ? limit(seen, is_full) : Cause::none; cause != Cause::none) {
    cause_ = cause;
    action.is_last = true;
  }
  if (!has_work || has_stalled || cause_) {
    hints_.steering.remember(seen.pair, seen.values);
    action.kind = Action::Kind::lock;
    action.locking = locking_plan(request_, picture, basis_size_);
    action.is_complete = !has_work;
    action.is_invariant = seen.is_invariant;
    return action;
  }
  action.kind = Action::Kind::expand;
  action.restarts = is_full;
  if (is_full) {
    action.fates = restart_fates(request_, picture, tasks, basis_size_);
    ++status_.restarts;
  }
  plan_search(seen, tasks, action);
  return action;
}

void Controller::plan_search(const Observation& seen, std::vector<region::Task> tasks,
                             Action& action) const {
  const Mission& mission = hints_.mission;
  const bool is_start = action.kind == Action::Kind::start;
  action.capacity = basis_size_;
  const Index opening =
      mission.is_free ? opening_columns(request_, phase_, basis_size_ - seen.locked) : 0;

  Steering::Work work{std::move(tasks), status_.picture.spectrum(false), seen.costs};
  work.pair = &seen.pair;
  work.values = &seen.values;
  work.costs.columns = static_cast<double>(seen.values.size());
  work.costs.active = work.costs.columns - static_cast<double>(seen.locked);
  work.overhead = work.costs.extraction();
  if (is_start) {
    work.spectrum = hints_.spectrum;
    if (hints_.remedy == Steering::Remedy::move_again && hints_.gap) {
      work.remedy = hints_.remedy;
      work.tasks = {{*hints_.gap, -std::log(rounding_level)}};
    }
  } else {
    if (work.spectrum.empty()) work.spectrum = status_.picture.spectrum(true);
    if (hints_.remedy == Steering::Remedy::move_again && mission.columns < tuning::limits.stall)
      work.remedy = Steering::Remedy::stay;
  }

  if (!request_.poles.empty()) {
    hints_.steering.give_poles(request_, action);
    action.steps = poles::batch(work.costs, 0, infinity, work.overhead, 0);
  } else if (request_.uses_products_only) {
    action.poles = {infinity};
    action.steps = poles::batch(work.costs, 0, infinity, work.overhead, 0);
  } else if (request_.has_pole_rule) {
    action.asks_for_pole = true;
    action.steps = 1;
    return;
  } else if (is_start && mission.is_free && work.remedy == Steering::Remedy::none) {
    action.poles = {opening_pole(request_, phase_)};
  } else {
    if (mission.columns < opening && !is_start) work.tasks.clear();
    hints_.steering.steer_search(request_, seen, work, action);
  }
  if (mission.columns < opening) {
    action.steps = opening - mission.columns;
    action.capacity = std::min(basis_size_, static_cast<Index>(seen.values.size()) + action.steps +
                                                request_.step_width() - 1);
  }
}

void Controller::end_pass(const Action& action, const std::vector<bool>& is_locked) {
  const Picture& picture = status_.picture;
  const Selection& selection = picture.selection;
  bool is_met = action.is_complete;
  bool has_found_value = false;
  bool was_inaccurate = false;
  if (hints_.mission.is_free) {
    hints_.remembered.clear();
    hints_.spectrum = with_earlier_spectrum(picture, true);
  }
  for (std::size_t i = 0; i < picture.size(); ++i) {
    const RitzValue& value = picture.values[i];
    const Complex z = request_.folded(value.value);
    if (picture.is_needed[i] && !is_locked[i]) {
      is_met = false;
      hints_.gap = z;
      was_inaccurate = was_inaccurate || action.locking[i] == krylov::Locking::needed;
    }
    if (value.is_locked && !is_locked[i]) map_.reopen(z);
    if (hints_.mission.is_free && !is_locked[i] && picture.is_plausible[i] && !picture.is_needed[i])
      hints_.remembered.push_back(value);
    if (value.is_locked || !is_locked[i]) continue;
    hints_.mission.strike_off(z);
    has_found_value = has_found_value ||
                      std::count(selection.wanted.begin(), selection.wanted.end(), i) > 0 ||
                      selection.zone.margin(z) <= 2 * certificate::ExclusionMap::resolution(z);
    // If the bound had ruled this value out, nothing that its start block cleared is believed.
    const bool was_ruled_out = map_.is_cleared(z);
    draw_ += was_ruled_out ? 1 : 0;
    // A rough lock changes the pencil that the certifier sees by more than rounding does.
    if (was_ruled_out || value.residual > settled_residual(value, request_.tolerance))
      map_ = certificate::ExclusionMap();
  }
  if (has_found_value) hints_.failures = 0;
  const auto is_found = [&](const RitzValue& value) {
    return std::any_of(
        hints_.mission.places.begin(), hints_.mission.places.end(),
        [&](const auto& place) { return place.holds(request_.folded(value.value)); });
  };
  std::vector<RitzValue>& remembered = hints_.remembered;
  remembered.erase(std::remove_if(remembered.begin(), remembered.end(), is_found),
                   remembered.end());
  hints_.has_found_value = has_found_value;
  Mission mission = std::exchange(hints_.mission, {});
  hints_.remedy = was_inaccurate ? Steering::Remedy::move_again : Steering::Remedy::none;
  is_in_pass_ = false;
  if (selection.overflows && request_.ordering.which == Which::region && !cause_)
    cause_ = Cause::overflow;

  // The caller's vectors can end a run that seeks no certificate, but only a warm start can stand
  // in for the certifier. An invariant subspace says nothing of the rest, so the search looks
  // again.
  const bool may_end =
      !request_.uses_certifier ||
      (phase_ == Phase::follow && !request_.wants_certificate && !request_.earlier_values.empty());
  if (cause_) return;
  if (may_end && is_met && !(action.is_invariant && has_found_value)) {
    phase_ = Phase::done;
  } else if (was_inaccurate && !has_found_value && hints_.failures + 1 < tuning::limits.failures &&
             phase_ == Phase::search) {
    // The values are where they were, so it is the pole that must change.
    ++hints_.failures;
    hints_.mission = {mission.is_free, mission.places, mission.waiting, mission.enough_at};
  } else if (has_found_value && !mission.waiting.empty()) {
    hints_.mission = Mission::at(std::move(mission.waiting), mission.enough_at);
  } else if (request_.uses_certifier) {
    phase_ = has_looked_ ? Phase::certify : Phase::look;
    if (is_met && hints_.failures == 0) hints_.gap.reset();
  } else {
    phase_ = Phase::search;
    hints_.failures += has_found_value ? 0 : 1;
    if (hints_.failures >= tuning::limits.failures) cause_ = Cause::rounding;
  }
}

}  // namespace rakes::control
