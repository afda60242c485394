// The controller's turns in the phases of the certifier.
#include <algorithm>

#include "control/controller.hpp"

namespace rakes::control {
namespace {

using claim::Cause;

Index widest_of(const Observation& seen) {
  Index columns = 0;
  for (const Observation::Lane& lane : seen.lanes)
    columns = std::max(columns, lane.relation->size());
  return columns;
}

Action sweep_action(int draw, Index capacity, bool is_rough) {
  Action action;
  action.kind = Action::Kind::sweep;
  // No pass of the search counts this far.
  action.stream = (std::uint64_t{1} << 32U) + static_cast<std::uint64_t>(draw);
  action.capacity = capacity;
  action.roughness = is_rough ? tuning::survey.rough_solves : 0;
  return action;
}

}  // namespace

Action Controller::look(const Observation& seen) {
  if (!seen.lanes.empty() && (3 * widest_of(seen) >= hints_.sweep_size ||
                              !may_see_further(request_, seen.lanes.front()))) {
    has_looked_ = true;
    phase_ = Phase::certify;
    return certify(seen);
  }
  status_.picture = assess(request_, goal_, map_, seen.values, false);
  if (const Cause cause = limit(seen, false); cause != Cause::none) return finish(cause);
  Action action = sweep_action(draw_, hints_.sweep_size, request_.is_iterative);
  action.steps = seen.lanes.empty() ? 10 : 4;
  // Other groups begin further in.
  double pole = request_.uses_products_only ? infinity : request_.far_pole();
  for (std::size_t lane = 0; lane < (request_.has_pole_rule ? 1 : seen.groups.size()); ++lane) {
    action.poles.emplace_back(std::exchange(pole, pole / 30));
  }
  return action;
}

Action Controller::certify(const Observation& seen) {
  const Index columns = widest_of(seen);
  const bool is_full = columns >= hints_.sweep_size;
  const bool is_invariant = std::any_of(seen.lanes.begin(), seen.lanes.end(),
                                        [](const auto& lane) { return lane.is_invariant; });
  // Ritz values cost far more than a survey, and change little while the basis grows by a fifth.
  if (columns > 0 && (is_full || is_invariant || 5 * columns >= 6 * hints_.extracted_columns)) {
    hints_.remembered = extract(request_, seen);
    hints_.extracted_columns = columns;
    status_.cost += costs_of(seen, columns).extraction();
  }
  const Leg& leg = hints_.leg;
  const bool is_on_leg =
      columns > 0 && !is_full && !is_invariant && !leg.poles.empty() && seen.halt == Cause::none &&
      static_cast<double>(leg.steps_taken) < tuning::poles.trusted_spending * leg.steps;
  const Review now = review(request_, goal_, seen, hints_.remembered, hints_.failures == 0,
                            threshold(), is_on_leg ? std::optional(leg.aim) : std::nullopt, map_);
  status_.picture = now.picture;
  status_.cost += now.cost;
  if (!now.is_at_aim)
    status_.open_cells =
        static_cast<Index>(now.survey.open.size() + now.survey.blocked.size() + now.holes.size());
  note_far_values();
  if (now.is_complete()) return finish(Cause::none);
  adapt_count(3 * columns > hints_.sweep_size);

  const bool is_over = !seen.lanes.empty() && (is_full || is_invariant || now.tasks.empty());
  if (const Cause cause = limit(seen, is_full); cause != Cause::none) {
    if (!now.tasks.empty()) hints_.gap = worst_of(now.tasks).place;
    return finish(cause);
  }
  if (is_over) return end_sweep(seen, now, false);
  // The values that a first pass finds fix the zone's edge. From then on the zone can only shrink,
  // and no strip along it has to be cleared twice.
  if (status_.pass == 0 && !request_.has_fixed_boundary() &&
      (request_.count > 2 || request_.target)) {
    hints_.spectrum = with_earlier_spectrum(now.picture, true);
    phase_ = Phase::search;
    return begin_pass(seen);
  }

  return now.is_at_aim ? sweep(seen, now, false) : begin_leg(seen, now);
}

Action Controller::begin_leg(const Observation& seen, const Review& now) {
  const Leg& leg = hints_.leg;
  const bool has_begun = !seen.lanes.empty();
  hints_.leg = plan_leg(seen, now, !has_begun);
  const auto moves_on = [&](const Leg& plan) {
    return std::none_of(plan.poles.begin(), plan.poles.end(), [&](const auto& pole) {
      return pole && hints_.steering.is_current(*pole);
    });
  };
  // What a basis holds of the old pole may not be worth carrying to a new one.
  if (has_begun && moves_on(leg) && map_.patches().size() > hints_.patches) {
    const Leg afresh = plan_leg(seen, now, true);
    const bool fits = static_cast<double>(widest_of(seen)) + 2 * certificate::width * leg.steps <=
                      static_cast<double>(hints_.sweep_size);
    if ((1.5 * afresh.cost < leg.cost || !fits) && moves_on(afresh))
      return end_sweep(seen, now, true);
  }
  return sweep(seen, now, !has_begun);
}

// A basis knows the spectrum near its poles. Elsewhere, earlier ones may have known it better.
std::vector<region::Disc> Controller::with_earlier_spectrum(const Picture& picture,
                                                            bool includes_resolved) const {
  const std::vector<region::Disc> own = picture.spectrum(true);
  std::vector<region::Disc> discs = picture.spectrum(includes_resolved);
  if (discs.empty()) discs = own;
  for (const auto& [centre, blur] : hints_.spectrum) {
    const region::Disc reach{centre, blur + certificate::ExclusionMap::resolution(centre)};
    const auto replaces = [&](const region::Disc& value) { return reach.holds(value.centre); };
    if (static_cast<Index>(discs.size()) < 4 * hints_.sweep_size &&
        !map_.is_cleared(request_.folded(centre)) &&
        std::none_of(own.begin(), own.end(), replaces)) {
      discs.push_back({centre, blur});
    }
  }
  return discs;
}

Action Controller::end_sweep(const Observation& seen, const Review& now, bool was_cut_short) {
  const std::vector<region::Task>& blocked = now.survey.blocked;
  const bool is_full = widest_of(seen) >= hints_.sweep_size;
  status_.restarts += is_full ? 1 : 0;
  std::vector<region::Disc> places = now.holes;
  if (now.tasks.empty() && places.empty() && narrow_radius(now)) return certify(seen);
  if (now.tasks.empty()) {
    for (const region::Disc& place : now.beside_blocked(request_)) places.push_back(place);
  }

  const bool has_found_value = std::exchange(hints_.has_found_value, false);
  const bool has_gained = has_found_value || (hints_.gap ? map_.is_cleared(*hints_.gap)
                                                         : map_.patches().size() != hints_.patches);
  // Noise may let one place clear by luck, and the next not.
  if (has_found_value || (has_gained && blocked.empty())) hints_.failures = 0;
  if (!has_gained && !was_cut_short) ++hints_.failures;
  hints_.patches = map_.patches().size();
  hints_.spectrum = with_earlier_spectrum(now.picture, true);
  hints_.steering.remember(*seen.lanes.front().relation, hints_.remembered);
  hints_.gap.reset();
  hints_.remedy = Steering::Remedy::none;
  if (!now.holes.empty()) {
    hints_.gap = now.holes.front().centre;
  } else if (now.tasks.empty() && !blocked.empty()) {
    hints_.gap = worst_of(blocked).place;
    if (places.empty()) hints_.remedy = Steering::Remedy::move_again;
  } else if (hints_.failures > 0 && !now.tasks.empty()) {
    hints_.gap = worst_of(now.tasks).place;
    hints_.remedy = Steering::Remedy::come_near;
  }
  if (hints_.failures > 0 && is_full)
    hints_.sweep_size = std::min(2 * hints_.sweep_size, request_.largest_sweep);
  if (hints_.failures >= tuning::limits.failures) {
    if (settle_for_half_plane()) return certify(seen);
    return finish(is_full && blocked.empty() ? Cause::budget : Cause::rounding);
  }
  if (places.empty()) {
    hints_.leg = plan_leg(seen, now, true);
    return sweep(seen, now, true);
  }

  const region::Zone& zone = now.picture.selection.zone;
  double level = zone.level;
  for (const region::Disc& place : now.holes)
    level = std::max(level, zone.key(place.centre) + place.radius);
  hints_.mission = Mission::at(std::move(places), level);
  phase_ = Phase::search;
  return begin_pass(seen);
}

Action Controller::sweep(const Observation& seen, const Review& now, bool is_afresh) const {
  Action action =
      sweep_action(draw_, hints_.sweep_size,
                   request_.is_iterative && hints_.failures == 0 && now.survey.blocked.empty());
  action.restarts = is_afresh;
  action.asks_for_pole = request_.has_pole_rule;
  action.steps = 1;
  if (request_.has_pole_rule) return action;
  if (request_.uses_products_only) {
    // A probe costs as many products as a step or two, so the basis grows by a fifth between them.
    action.poles = {infinity};
    action.steps =
        std::max<Index>(5, is_afresh ? 0 : widest_of(seen) / (5 * certificate::width) + 1);
    return action;
  }
  const Leg& leg = hints_.leg;
  action.poles = leg.poles;
  const poles::CostModel costs = costs_of(seen, is_afresh ? 0 : widest_of(seen));
  const double overhead =
      (is_afresh ? 0 : now.cost) + costs.extraction() / 2 + 4 * costs.step(true);
  const double expected =
      std::max(leg.steps + 1 - static_cast<double>(leg.steps_taken), leg.steps / 4);
  action.steps = poles::batch(costs, 0, expected, overhead, hints_.spectrum.size());
  return action;
}

Leg Controller::plan_leg(const Observation& seen, const Review& now, bool is_afresh) const {
  if (request_.has_pole_rule || request_.uses_products_only) return {};
  Steering::Work work{now.tasks, with_earlier_spectrum(now.picture, is_afresh),
                      costs_of(seen, is_afresh ? 0 : widest_of(seen))};
  if (!seen.lanes.empty()) work.pair = seen.lanes.front().relation;
  work.values = &hints_.remembered;
  // A new basis knows nothing of any place.
  const double whole = std::log(std::sqrt(work.costs.order) / threshold());
  if (is_afresh) {
    work.tasks.insert(work.tasks.end(), now.survey.blocked.begin(), now.survey.blocked.end());
    for (const region::Disc& hole : now.holes) work.tasks.push_back({hole.centre, 0});
    for (region::Task& task : work.tasks) task.excess = whole;
    if (hints_.gap && !map_.is_cleared(*hints_.gap) && !seen.lanes.empty())
      work.remedy = hints_.remedy;
    if (work.remedy != Steering::Remedy::none) work.tasks = {{*hints_.gap, whole}};
  } else if (hints_.remedy == Steering::Remedy::move_again && hints_.gap &&
             !map_.is_cleared(*hints_.gap)) {
    work.remedy = Steering::Remedy::stay;
  }
  return hints_.steering.steer_sweep(request_, seen, work);
}

// Far out, rounding errors blur the infinite eigenvalues of a high index into the zone.
bool Controller::narrow_radius(const Review& now) {
  if (request_.radius_is_given) return false;
  const double least = tuning::radius.first_pole * request_.spectrum_size;
  double radius = goal_.radius;
  for (const region::Task& cell : now.survey.blocked) {
    if (modulus(cell.place) > least)
      radius = std::min(radius, std::max(least, modulus(cell.place) / 2));
  }
  return std::exchange(goal_.radius, radius) > radius;
}

}  // namespace rakes::control
