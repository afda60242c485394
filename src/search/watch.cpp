#include "search/watch.hpp"

#include <fmt/core.h>

#include "claim/words.hpp"
#include "krylov/cost_model.hpp"
#include "search/error_estimate.hpp"

namespace rakes::search {
namespace {

using krylov::RitzValue;

/// A run that is cheaper than this, a few seconds, has its result before anyone waits for news.
constexpr double newsworthy_cost = 3e9;
/// With more unstable values than can be listed, this many restarts may go into filling the list.
constexpr krylov::Index patient_restarts = 2;
/// So many converged values on the axis suggest that there are many more.
constexpr int many_on_axis = 12;
/// One to find them, one for copies, and one to clear the holes.
constexpr int usual_passes = 3;
/// Most runs have their leading value after a few hundred solves.
constexpr double lost_after_solves = 500;
/// Beyond the steps that its own budget allows, a run may spend so many operations per cube of the
/// order, within these limits. The upper one takes about a minute.
constexpr double budget_steps = 5000;
constexpr double patience_per_cube = 200;
constexpr double least_patience = 5e9;
constexpr double most_patience = 6e10;
/// A verdict may then spend this share more on the half-plane alone.
constexpr double extension = 0.5;

}  // namespace

void Watch::see(const krylov::Assessment& state, const krylov::BasisState& basis,
                krylov::Settings& settings) {
  const krylov::CostModel model(settings, cache_.factor_size(), basis);
  const krylov::PoleCost each = model.pole(false);
  const Counts& counts = cache_.work().counts;
  const auto solves = static_cast<double>(counts.solves - counted_.solves);
  const auto cells = static_cast<double>(state.survey.open.size() + state.survey.deferred.size());
  cost_ +=
      model.extraction() + model.survey(cells) + each.step * solves +
      each.factorization * static_cast<double>(counts.factorizations - counted_.factorizations);
  solves_ += solves;
  counted_ = counts;
  if (is_bounded_) bound_work(each.step, basis, settings);
  if (settings.ordering.custom) return;

  std::vector<claim::Value> converged;
  int on_axis = 0;
  bool is_unstable = false;
  const auto has_converged = [&](const RitzValue& value) {
    return value.residual <= krylov::converged_residual(value, settings.tolerance);
  };
  for (std::size_t i = 0; i < state.values.size(); ++i) {
    const RitzValue& value = state.values[i];
    const double error = krylov::safe_error(value);
    if (!state.is_plausible[i] || !has_converged(value) || value.is_lost_in(error)) continue;
    if (std::abs(value.value.real()) <= distrust * error) ++on_axis;
    is_unstable = is_unstable || value.value.real() > distrust * error;
    furthest_value_ = std::max(furthest_value_, std::abs(value.value));
    converged.push_back({value.value * pencil_.unit(), error * pencil_.unit()});
  }
  if (settings.ordering.which != Which::region) tell_of(converged);
  const std::vector<std::size_t>& wanted = state.selection.wanted;
  is_lost_ = settings.ordering.which == Which::rightmost && solves_ > lost_after_solves &&
             cost_ > newsworthy_cost && !wanted.empty() &&
             !has_converged(state.values[wanted.front()]) && on_axis == 0 && !is_unstable;

  if (!job_.question().is_stability) return;
  if (is_unstable && on_axis < many_on_axis && !has_made_room_) {
    settings.count = std::min(settings.count, krylov::most_unstable);
    if (state.selection.overflows && basis.restarts >= patient_restarts) settings.count = 1;
  } else if (on_axis >= many_on_axis && !has_made_room_) {
    // Only once they are all known can the half-plane beside them be cleared.
    has_made_room_ = true;
    krylov::allow_many_values(pencil_, settings);
  }
  needs_complex_basis_ = has_made_room_ && settings.basis_is_real && basis.pass > usual_passes;
}

void Watch::bound_work(double step, const krylov::BasisState& basis, krylov::Settings& settings) {
  const double cube = std::pow(static_cast<double>(settings.order), 3);
  const double limit = budget_steps * step - spent_before_ +
                       std::clamp(patience_per_cube * cube, least_patience, most_patience);
  if (cost_ > limit && !cut_pass_) {
    cut_pass_ = basis.pass;
    settings.max_restarts = basis.restarts;
  }
  if (cut_pass_ && basis.pass > cut_pass_) settings.max_restarts.reset();
  has_given_up_ = cost_ > (1 + extension) * limit;
}

void Watch::tell_of(const std::vector<claim::Value>& values) {
  const claim::Question& question = job_.question();
  if (values.empty() || cost_ < newsworthy_cost) return;
  const auto key = [&](const claim::Value& value) { return question.ordering.key(value.value); };
  const claim::Value& leader = *std::min_element(
      values.begin(), values.end(), [&](const auto& x, const auto& y) { return key(x) < key(y); });
  if (told_key_ && key(leader) + leader.error >= *told_key_) return;
  told_key_ = key(leader) - leader.error;
  const claim::Complex z = leader.value;
  const bool is_pair = pencil_.is_real() && question.ordering.is_symmetric() && z.imag() != 0;
  const std::string words =
      is_pair ? fmt::format("{:.9g} +- {:.9g}i", z.real(), std::abs(z.imag())) : claim::in_words(z);
  job_.notify(question.is_stability && z.real() > distrust * leader.error
                  ? fmt::format("The eigenvalue {} is unstable. Looking for the rightmost.", words)
                  : fmt::format("The leading eigenvalue so far is {}.", words));
}

}  // namespace rakes::search
