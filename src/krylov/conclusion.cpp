#include "krylov/conclusion.hpp"

#include <algorithm>

namespace rakes::krylov {

bool is_goal_met(const Settings& settings, const Assessment& state, const PassEnd& end) {
  if (end.was_cut_short || !end.locked_all_needed || overflows_region(settings, state))
    return false;
  // The caller's vectors can end a run that seeks no certificate, but only a warm start can stand
  // in for a search.
  if (settings.is_following &&
      (settings.scrutiny == Scrutiny::certify ||
       (settings.scrutiny == Scrutiny::search && settings.earlier_values.empty()))) {
    return false;
  }
  if (settings.scrutiny == Scrutiny::certify) {
    return !end.was_contradicted && state.survey.deferred.empty() && state.survey.open.empty();
  }
  // An invariant subspace says nothing of the rest, so look again until nothing new turns up.
  return !(end.was_invariant && end.found_new_value) && !state.has_stray_gap();
}

bool overflows_region(const Settings& settings, const Assessment& state) {
  return state.selection.overflows && settings.ordering.which == Which::region;
}

Outcome conclude(const Settings& settings, const Assessment& state, const PassEnd& end,
                 std::vector<Found> found) {
  const Selection& selection = state.selection;
  const bool is_met = is_goal_met(settings, state, end);
  // Short of the goal, a full count of values has converged, even if the bound cannot vouch for it.
  const bool has_count = (settings.scrutiny == Scrutiny::certify ||
                          (settings.scrutiny == Scrutiny::search && !end.was_cut_short)) &&
                         settings.ordering.which != Which::region &&
                         std::isfinite(selection.zone.level);

  Outcome outcome;
  outcome.has_converged =
      found.size() == selection.wanted.size() && (is_met || (has_count && !end.was_stopped));
  if (overflows_region(settings, state)) {
    outcome.obstruction = Obstruction::overflow;
  } else if (!is_met && end.was_stopped) {
    outcome.obstruction = Obstruction::interruption;
  } else if (!is_met || !(outcome.has_converged || state.needed.empty())) {
    outcome.obstruction = end.ran_out ? Obstruction::budget : Obstruction::rounding;
  }
  outcome.is_certified =
      settings.scrutiny == Scrutiny::certify && outcome.obstruction == Obstruction::none;
  outcome.found = std::move(found);
  outcome.overflows = selection.overflows;
  outcome.zone = selection.zone;
  outcome.gap = state.worst_place();
  return outcome;
}

void allow_for_solves(const std::string& failure, double backward_error, Outcome& outcome) {
  outcome.solve_failure = failure;
  outcome.solve_error = backward_error;
  if (!failure.empty()) outcome.has_converged = outcome.is_certified = false;
  if (!failure.empty() ||
      (outcome.obstruction == Obstruction::rounding && backward_error > rounding_level)) {
    outcome.obstruction = Obstruction::solves;
  }
}

bool has_lost_digits(const Outcome& outcome, double tolerance) {
  constexpr double usual_backward_error = 5 * rounding_level;
  const auto is_blurred = [&](const Found& found) {
    return found.pair.backward_error > usual_backward_error &&
           found.error > tolerance * std::abs(found.pair.value);
  };
  return outcome.obstruction == Obstruction::rounding ||
         (outcome.is_certified &&
          std::any_of(outcome.found.begin(), outcome.found.end(), is_blurred));
}

}  // namespace rakes::krylov
