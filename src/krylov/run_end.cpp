// How a pass ends: what is locked, and whether another follows.
#include <algorithm>

#include "krylov/fates.hpp"
#include "krylov/run.hpp"

namespace rakes::krylov {
namespace {

/// Each pass sees more of a locked value's left vector, and so of its condition number.
template <class Scalar>
void revise_errors(Run<Scalar>& run) {
  const std::vector<RitzValue> seen = read_schur_form(run.plausible_schur_form()).values;
  auto next = seen.begin();
  for (std::size_t i = 0; i < run.state.values.size() && next != seen.end(); ++i) {
    double& error = run.state.values[i].rounding_error;
    if (run.state.is_plausible[i]) error = std::max(error, (next++)->rounding_error);
  }
}

/// Tells the goal what was locked and unlocked. True if a value failed its check.
template <class Scalar>
bool note_locking(Run<Scalar>& run, const std::vector<int>& ranks) {
  bool was_inaccurate = false;
  for (std::size_t i = 0; i < run.state.values.size(); ++i) {
    const RitzValue& value = run.state.values[i];
    if (value.is_locked && !run.locked.holds(i)) run.goal.note_unlocked(value.value);
    was_inaccurate = was_inaccurate || (ranks[i] == 0 && !run.locked.holds(i));
    if (value.is_locked || !run.locked.holds(i)) continue;
    if (!run.goal.note_locked(value.value)) run.end.was_contradicted = true;
    if (ranks[i] == 0) run.end.found_new_value = true;
  }
  if (was_inaccurate) run.goal.distrust_estimates();
  return was_inaccurate;
}

template <class Scalar>
void add_unwanted(const Run<Scalar>& run, Outcome& outcome) {
  const std::vector<RitzValue>& values = run.state.values;
  const Selection& selection = run.state.selection;
  const auto key = [&](std::size_t i) {
    return run.settings.ordering.custom ? 0 : selection.zone.key(values[i].value);
  };
  double best = infinity;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (run.locked.holds(i)) best = std::min(best, key(i));
  }
  std::vector<std::size_t> near;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!run.state.is_plausible[i] || run.settings.ordering.custom ||
        std::count(selection.wanted.begin(), selection.wanted.end(), i) > 0) {
      continue;
    }
    const double reach = std::max(best, selection.zone.level) + safe_error(values[i]);
    if (run.locked.holds(i) && (run.state.is_needed(i) || key(i) <= reach)) {
      near.push_back(i);
    } else if (run.goal.has_converged(values[i])) {
      outcome.others.push_back(values[i]);
    }
  }
  outcome.beside = run.locked.eigenpairs(run.decomposition, near);
}

}  // namespace

template <class Scalar>
void end_pass(Run<Scalar>& run) {
  run.is_in_pass = false;
  run.end = {};
  run.end.was_stopped = run.supervisor.wants_stop();
  run.end.ran_out = !run.has_budget() && run.state.has_work();
  run.end.was_invariant = run.decomposition.is_invariant();
  run.end.was_cut_short = !run.end.was_invariant && run.has_steps_left();
  std::vector<int> ranks;
  RotatedPair<Scalar> form = run.decomposition.active_pair();
  const auto rank = [&] {
    revise_errors(run);
    ranks = locking_ranks(run.settings, run.goal, run.state);
    form = run.pass->whole_schur_form();
  };
  run.lead(rank, ranks, run.state.values);
  run.locked.lock(run.decomposition, std::move(form), run.state.values, ranks);
  run.end.ran_out = run.end.ran_out || !run.has_budget();
  run.end.locked_all_needed = std::all_of(run.state.needed.begin(), run.state.needed.end(),
                                          [&](std::size_t i) { return run.locked.holds(i); });

  run.lead([&] { run.end.was_inaccurate = note_locking(run, ranks); }, run.end.was_inaccurate,
           run.end.was_contradicted, run.end.found_new_value);
  if (run.end.was_inaccurate) run.keeper.drop_most_amplifying(run.state.values);
  if (run.settings.is_following) return;
  run.budget.note_pass(run.end.found_new_value,
                       run.state.survey.deferred.size() + run.state.survey.open.size());
}

template <class Scalar>
bool run_goes_on(Run<Scalar>& run) {
  if (run.end.was_stopped || is_goal_met(run.settings, run.state, run.end) ||
      overflows_region(run.settings, run.state)) {
    return false;
  }
  if (run.settings.round_size > 1 && !run.end.ran_out &&
      (run.budget.failures() > 0 || run.end.was_inaccurate)) {
    return false;
  }
  if (run.budget.is_stuck() || run.end.ran_out) {
    if (!run.goal.settle_for_half_plane(run.state)) return false;
    run.budget.renew();
  }
  run.keeper.keep_clear_of(run.state.values);
  return true;
}

template <class Scalar>
Outcome outcome_of(const Run<Scalar>& run, const std::string& solve_failure) {
  Outcome outcome = conclude(run.settings, run.state, run.end,
                             run.locked.eigenpairs(run.decomposition, run.state.selection.wanted));
  add_unwanted(run, outcome);
  outcome.count = run.settings.count;
  outcome.was_radius_narrowed =
      run.purifying_steps > usual_index || outcome.zone.radius < run.first_radius;
  outcome.moved_poles = run.keeper.moves();
  outcome.restarts = run.budget.restarts() - run.earlier_restarts;
  outcome.passes = run.goal.passes();
  outcome.retreats = run.keeper.retreats();
  allow_for_solves(solve_failure, run.cache.backward_error(), outcome);
  return outcome;
}

template void end_pass(Run<double>&);
template void end_pass(Run<Complex>&);
template bool run_goes_on(Run<double>&);
template bool run_goes_on(Run<Complex>&);
template Outcome outcome_of(const Run<double>&, const std::string&);
template Outcome outcome_of(const Run<Complex>&, const std::string&);

}  // namespace rakes::krylov
