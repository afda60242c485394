#include "krylov/driver.hpp"

#include <algorithm>

#include "krylov/fates.hpp"
#include "krylov/locked_set.hpp"
#include "krylov/pass.hpp"
#include "krylov/pole_keeper.hpp"
#include "krylov/pole_rule.hpp"
#include "krylov/resolvent.hpp"

namespace rakes::krylov {
namespace {

/// Without a limit on restarts, a run gives up after adding this many columns.
constexpr Index most_columns = 10000;
/// It also gives up after this many passes in a row that achieve nothing.
constexpr int most_failures = 4;
/// A pass that finds no value must cut the cells left to this share to count as progress.
constexpr double real_gain = 0.8;
/// A pass may find just one copy of a value; beyond one for each wanted value, this many are
/// allowed.
constexpr Index spare_passes = 12;
/// A later pass that takes this many times the columns of the first has lost its way.
constexpr Index later_pass_length = 3;
/// The residual of a Schur vector that later passes can live with.
constexpr double lockable_residual = 10 * rounding_level;
/// Incompressible flow has infinite eigenvalues of index 2.
constexpr int usual_index = 2;
/// A start vector that grows more than this at the far pole leaves the bound too noisy to use.
constexpr double tolerable_growth = 1e5;
/// Columns beyond twice the needed values that an automatic basis keeps free.
constexpr Index working_room = 40;

template <class Scalar>
class Driver {
 public:
  Driver(const space::ScaledPencil& pencil, Settings settings, shifted::FactorCache& cache)
      : pencil_(pencil),
        settings_(std::move(settings)),
        cache_(cache),
        decomposition_(pencil, settings_.basis_size),
        locked_(pencil, settings_, cache),
        goal_(settings_),
        keeper_(settings_, cache),
        rule_(make_pole_rule(settings_, cache)),
        purifying_steps_(pencil.b_is_diagonal() ? 0 : usual_index) {}

  Outcome run() {
    do {
      begin_pass();
      assess();
      while (has_work() && has_budget() && columns_added_ < pass_limit_) {
        if (is_full()) restart();
        expand(rule_->next(state_, basis_state()));
        assess();
      }
      end_pass();
    } while (!is_finished());
    return outcome();
  }

 private:
  bool uses_bound() const { return settings_.scrutiny != Scrutiny::none; }
  bool is_full() const { return basis_state().room < settings_.step_width(); }
  BasisState basis_state() const {
    const Index k = decomposition_.size();
    return {k, k - decomposition_.locked(), settings_.basis_size - k, restarts_};
  }
  bool has_budget() const {
    if (decomposition_.locked() + settings_.step_width() > settings_.basis_size) return false;
    if (!settings_.max_restarts) return columns_added_ < most_columns;
    return restarts_ < *settings_.max_restarts || !is_full();
  }

  void begin_pass() {
    const bool is_first = passes_ == 0;
    const Complex wished = rule_->begin_pass(is_first ? nullptr : &state_, failures_);
    const auto stream = static_cast<std::uint64_t>(passes_++);
    pass_.emplace(decomposition_, cache_,
                  space::Block::gaussian(pencil_.layout(), space::Basis<Scalar>::width,
                                         settings_.seed, stream));
    goal_.begin_pass(!is_first);

    if (purifying_steps_ == 0 || std::isinf(wished.real())) return;

    const Complex pole = keeper_.usable(settings_.representable(wished));
    const bool is_far = is_first && settings_.poles.empty() && wished == settings_.far_pole() &&
                        std::abs(wished) > settings_.spectrum_size;
    const Purification purified = pass_->purify(pole, purifying_steps_, is_far);
    if (!is_far) return;
    purifying_steps_ = std::max(usual_index, purified.steps);
    if ((purified.growth > tolerable_growth || std::abs(pole) < std::abs(wished)) &&
        settings_.narrow_radius()) {
      RotatedPair<Scalar> nothing = decomposition_.active_pair();
      nothing.kept = 0;
      decomposition_.lock(std::move(nothing));
      passes_ = 0;
      begin_pass();
    } else if (purifying_steps_ > usual_index) {
      settings_.fit_radius_to_index(purifying_steps_, purified.growth);
    }
  }

  void assess() {
    std::vector<RitzValue> values = locked_.values();
    const std::vector<RitzValue>& active = pass_->extract(uses_bound()).values;
    values.insert(values.end(), active.begin(), active.end());
    const bool was_looking_far = state_.is_looking_far;
    state_ = goal_.assess(std::move(values), pass_->bound());
    if (was_looking_far && !state_.is_looking_far && !decomposition_.is_invariant() &&
        state_.selection.zone.radius == settings_.radius) {
      // The look found nothing, and has amplified the rounding errors along infinite eigenvalues.
      pass_->filter_infinite(purifying_steps_);
      return assess();
    }
    state_.resolvent_norm = resolvent_norm(plausible_schur_form());
    const Index roomy = 2 * static_cast<Index>(state_.needed.size()) + working_room;
    settings_.basis_size = std::clamp(roomy, settings_.basis_size, settings_.largest_basis);
  }

  /// The whole Schur form, without the values that only blur the infinite eigenvalues.
  RotatedPair<Scalar> plausible_schur_form() const {
    RotatedPair<Scalar> form = pass_->whole_schur_form();
    std::vector<int> ranks(state_.values.size());
    std::transform(state_.is_plausible.begin(), state_.is_plausible.end(), ranks.begin(),
                   std::logical_not<>());
    if (std::count(ranks.begin(), ranks.end(), 1) > 0) form.truncate(form.sort(ranks, 0)[0]);
    return form;
  }

  /// Each pass sees more of a locked value's left vector, and so of its condition number.
  void revise_errors() {
    const std::vector<RitzValue> seen = read_schur_form(plausible_schur_form()).values;
    auto next = seen.begin();
    for (std::size_t i = 0; i < state_.values.size() && next != seen.end(); ++i) {
      double& error = state_.values[i].rounding_error;
      if (state_.is_plausible[i]) error = std::max(error, (next++)->rounding_error);
    }
  }

  bool has_work() {
    if (decomposition_.is_invariant()) return false;
    if (rule_->is_opening() || state_.has_work()) return true;
    if (settings_.scrutiny != Scrutiny::certify || state_.survey.deferred.empty()) return false;
    // Locking drops the residuals of the Schur vectors, which exceed those of nearly parallel
    // eigenvectors.
    RotatedPair<Scalar> form = pass_->whole_schur_form();
    const Index count = form.sort(locking_ranks(settings_, goal_, state_), 0)[0];
    const double worst = count == 0 ? 0 : form.h.row(form.kept).head(count).cwiseAbs().maxCoeff();
    if (worst <= lockable_residual || !goal_.tighten(lockable_residual / worst / 4)) return false;
    assess();
    return state_.has_work();
  }

  void expand(const std::vector<Complex>& poles) {
    const Index before = decomposition_.size();
    for (const Complex pole : poles) {
      if (is_full() || decomposition_.is_invariant()) break;
      const Complex used = keeper_.usable(pole);
      keeper_.note_gain(used, pass_->expand(used));
    }
    columns_added_ += decomposition_.size() - before;
  }

  void restart() {
    pass_->restart(restart_fates(settings_, goal_, state_, rule_->focus()), uses_bound());
    ++restarts_;
  }

  void end_pass() {
    ran_out_ = !has_budget() && state_.has_work();
    was_invariant_ = decomposition_.is_invariant();
    was_cut_short_ = !was_invariant_ && (rule_->is_opening() || state_.has_work());
    revise_errors();
    const std::vector<int> ranks = locking_ranks(settings_, goal_, state_);
    locked_.lock(decomposition_, pass_->whole_schur_form(), state_.values, ranks);
    found_new_ = was_contradicted_ = false;
    bool was_inaccurate = false;
    for (std::size_t i = 0; i < state_.values.size(); ++i) {
      const RitzValue& value = state_.values[i];
      if (value.is_locked && !locked_.holds(i)) goal_.note_unlocked(value.value);
      was_inaccurate = was_inaccurate || (ranks[i] == 0 && !locked_.holds(i));
      if (value.is_locked || !locked_.holds(i)) continue;
      if (!goal_.note_locked(value.value)) was_contradicted_ = true;
      found_new_ = found_new_ || ranks[i] == 0;
    }
    if (was_inaccurate) {
      goal_.distrust_estimates();
      keeper_.drop_most_amplifying(state_.values);
    }
    if (passes_ == 1) first_pass_columns_ = columns_added_;
    pass_limit_ = columns_added_ + later_pass_length * (first_pass_columns_ + settings_.basis_size);
    const auto deferred =
        static_cast<double>(state_.survey.deferred.size() + state_.survey.open.size());
    const bool has_gained = deferred > 0 && deferred < real_gain * fewest_deferred_;
    if (has_gained) fewest_deferred_ = deferred;
    failures_ = found_new_ || has_gained ? 0 : failures_ + 1;
  }

  bool holds_all(const std::vector<std::size_t>& indices) const {
    return std::all_of(indices.begin(), indices.end(),
                       [&](std::size_t i) { return locked_.holds(i); });
  }

  bool goal_is_met() const {
    if (was_cut_short_ || !holds_all(state_.needed)) return false;
    if (settings_.scrutiny == Scrutiny::certify)
      return !was_contradicted_ && state_.survey.deferred.empty() && state_.survey.open.empty();
    // An invariant subspace says nothing of the rest, so look again until nothing new turns up.
    return !(was_invariant_ && found_new_) && !state_.has_stray_gap();
  }

  bool is_finished() {
    if (goal_is_met() || overflows_region()) return true;
    const bool is_stuck = failures_ >= most_failures || passes_ > settings_.count + spare_passes;
    out_of_budget_ = ran_out_ || !has_budget();
    if (is_stuck || out_of_budget_) {
      if (!goal_.settle_for_half_plane(state_)) return true;
      failures_ = 0;
      pass_limit_ -= columns_added_;
      columns_added_ = 0;
    }
    keeper_.keep_clear_of(state_.values);
    return false;
  }

  bool overflows_region() const {
    return state_.selection.overflows && settings_.ordering.which == Which::region;
  }

  bool is_vague(const Found& found) const {
    return RitzValue{found.pair.value / pencil_.unit()}.is_lost_in(found.error / pencil_.unit());
  }

  Outcome outcome() const {
    const Selection& selection = state_.selection;
    Outcome outcome;
    outcome.found = locked_.eigenpairs(decomposition_, selection.wanted);
    const bool is_met = goal_is_met() && !overflows_region();
    // Short of the goal, a full count of values has converged, even if the bound could not vouch
    // for it.
    const bool has_count =
        uses_bound() && (settings_.scrutiny == Scrutiny::certify || !was_cut_short_) &&
        settings_.ordering.which != Which::region && std::isfinite(selection.zone.level);
    outcome.has_converged =
        outcome.found.size() == selection.wanted.size() && (is_met || has_count);
    outcome.overflows = selection.overflows;
    const bool lists_zone = outcome.has_converged || state_.needed.empty();
    if (!is_met || !lists_zone) {
      outcome.obstruction = overflows_region() ? Obstruction::overflow
                            : out_of_budget_   ? Obstruction::budget
                                               : Obstruction::rounding;
    } else if (settings_.question == Question::eigenvalues &&
               std::any_of(outcome.found.begin(), outcome.found.end(),
                           [&](const Found& found) { return is_vague(found); })) {
      outcome.obstruction = Obstruction::conditioning;
    }
    outcome.is_certified =
        settings_.scrutiny == Scrutiny::certify && outcome.obstruction == Obstruction::none;
    outcome.zone = selection.zone;
    outcome.gap = state_.worst_place();
    outcome.moved_poles = keeper_.moves();
    outcome.restarts = restarts_;
    return outcome;
  }

  const space::ScaledPencil& pencil_;
  Settings settings_;
  shifted::FactorCache& cache_;
  Decomposition<Scalar> decomposition_;
  LockedSet<Scalar> locked_;
  Goal goal_;
  PoleKeeper keeper_;
  std::unique_ptr<PoleRule> rule_;
  int purifying_steps_;

  std::optional<Pass<Scalar>> pass_;
  Assessment state_;
  Index passes_ = 0;
  Index restarts_ = 0;
  Index columns_added_ = 0;
  Index first_pass_columns_ = 0;
  Index pass_limit_ = std::numeric_limits<Index>::max();
  double fewest_deferred_ = infinity;
  int failures_ = 0;
  bool was_invariant_ = false;
  bool was_cut_short_ = false;
  bool was_contradicted_ = false;
  bool found_new_ = false;
  bool ran_out_ = false;
  bool out_of_budget_ = false;
};

}  // namespace

Outcome solve(const space::ScaledPencil& pencil, const Settings& settings,
              shifted::FactorCache& cache) {
  if (settings.basis_is_real) return Driver<double>(pencil, settings, cache).run();
  return Driver<Complex>(pencil, settings, cache).run();
}

}  // namespace rakes::krylov
