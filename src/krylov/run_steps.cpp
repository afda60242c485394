// The moves within a pass.
#include <algorithm>

#include "krylov/fates.hpp"
#include "krylov/resolvent.hpp"
#include "krylov/run.hpp"

namespace rakes::krylov {
namespace {

/// The residual of a Schur vector that later passes can live with.
constexpr double lockable_residual = 10 * rounding_level;
/// Columns beyond twice the needed values that an automatic basis keeps free.
constexpr Index working_room = 40;

/// Locking drops the residuals of the Schur vectors, which exceed those of nearly parallel
/// eigenvectors. True if the values must converge further for that.
template <class Scalar>
bool tighten_for_locking(Run<Scalar>& run) {
  RotatedPair<Scalar> form = run.pass->whole_schur_form();
  const Index count = form.sort(locking_ranks(run.settings, run.goal, run.state), 0)[0];
  const double worst = count == 0 ? 0 : form.h.row(form.kept).head(count).cwiseAbs().maxCoeff();
  return worst > lockable_residual && run.goal.tighten(lockable_residual / worst / 4);
}

template <class Scalar>
bool has_work(Run<Scalar>& run) {
  if (run.decomposition.is_invariant()) return false;
  if (run.has_steps_left()) return true;
  if (run.settings.scrutiny != Scrutiny::certify ||
      (run.state.survey.deferred.empty() && !run.settings.is_following)) {
    return false;
  }
  bool has_tightened = false;
  run.lead([&] { has_tightened = tighten_for_locking(run); }, has_tightened);
  if (!has_tightened) return false;
  assess(run);
  return run.state.has_work();
}

}  // namespace

template <class Scalar>
void assess(Run<Scalar>& run) {
  const bool was_looking_far = run.state.is_looking_far;
  const auto look = [&] {
    std::vector<RitzValue> values = run.locked.values();
    const std::vector<RitzValue>& active = run.pass->extract(run.settings.uses_bound()).values;
    values.insert(values.end(), active.begin(), active.end());
    run.state = run.goal.assess(std::move(values), run.pass->bound());
    run.state.resolvent_norm = resolvent_norm(run.plausible_schur_form());
  };
  run.lead(look, run.state);
  if (was_looking_far && !run.state.is_looking_far && !run.decomposition.is_invariant() &&
      run.state.selection.zone.radius == run.settings.radius) {
    // The look found nothing, and has amplified the rounding errors along infinite eigenvalues.
    run.pass->filter_infinite(run.purifying_steps);
    return assess(run);
  }
  const Index roomy = 2 * static_cast<Index>(run.state.needed.size()) + working_room;
  run.settings.basis_size = std::clamp(roomy, run.settings.basis_size, run.settings.largest_basis);
  run.supervisor.report(run.state, run.basis_state(), run.cache, run.settings);
}

template <class Scalar>
bool pass_goes_on(Run<Scalar>& run) {
  return !run.supervisor.wants_stop() && has_work(run) && run.has_budget() &&
         !run.budget.is_pass_overdue();
}

template <class Scalar>
void expand(Run<Scalar>& run) {
  if (run.rounds.is_empty()) {
    run.rounds.plan(run.rule->next(run.state, run.basis_state()));
    run.cache.prepare_ahead(run.rule->foreseen());
  }
  while (!run.rounds.is_empty() && !run.supervisor.wants_stop()) {
    const Index before = run.decomposition.size();
    if (!run.is_full()) {
      const std::vector<Complex> round = run.rounds.take(run.basis_state().room);
      run.rounds.note(round, run.pass->expand(round));
    }
    run.budget.note_columns(run.decomposition.size() - before);
    if (run.is_full() || run.decomposition.is_invariant()) run.rounds.plan({});
    if (run.supervisor.poll()) save(run);
  }
}

template <class Scalar>
void restart(Run<Scalar>& run) {
  run.pass->restart(
      [&] { return restart_fates(run.settings, run.goal, run.state, run.rule->focus()); },
      run.settings.uses_bound());
  run.budget.note_restart();
}

template void assess(Run<double>&);
template void assess(Run<Complex>&);
template bool pass_goes_on(Run<double>&);
template bool pass_goes_on(Run<Complex>&);
template void expand(Run<double>&);
template void expand(Run<Complex>&);
template void restart(Run<double>&);
template void restart(Run<Complex>&);

}  // namespace rakes::krylov
