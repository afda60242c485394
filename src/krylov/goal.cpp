#include "krylov/goal.hpp"

#include <algorithm>

namespace rakes::krylov {
namespace {

/// The miss probability that steers a run which seeks no certificate.
constexpr double search_probability = 1e-2;
/// Rounding moves a blurred infinite value by a good part of itself, and a finite one by less than
/// this share.
constexpr double finite_within = 1e-5;
/// A value beyond a third of the radius, with at most this relative residual, widens it tenfold.
constexpr double credible_residual = 0.1;
constexpr double widening = 10;
/// The look beyond the radius reaches this many times the far pole, in at most so many steps, and
/// notices an eigenvector that has this share of its usual part in the start vector.
constexpr double look_ahead = 1e5;
constexpr Index longest_look = 21;
constexpr double least_trace = 1e-3;
/// A value whose condition number exceeds this is converged further, so that its error stays within
/// this multiple of the tolerance.
constexpr double accepted_condition = 10;
/// A value is rough while its residual exceeds this share of the gap to the next. It may be no
/// eigenvalue at all, so it counts as a task of only this excess.
constexpr double rough_share = 0.1;
constexpr double rough_excess = 3;
/// Residuals are never asked to be smaller than their usual target by more than this.
constexpr double strictest = 1e-8;

/// The share of the miss probability set aside for cells that two passes clear together.
constexpr double joint_share = 0.1;

double settled_residual(const RitzValue& value) {
  return std::max(rounding_level * (1 + modulus(value.value)), value.noise);
}

/// A pass's share of the miss probability. Most runs take two passes; the shares sum to 1.
double share_of_pass(int pass) { return pass <= 2 ? 0.35 : 3.0 / ((pass + 7.0) * (pass + 8.0)); }

}  // namespace

bool Assessment::has_stray_gap() const {
  return std::any_of(survey.deferred.begin(), survey.deferred.end(), [&](Complex place) {
    return std::none_of(needed.begin(), needed.end(), [&](std::size_t i) {
      return modulus(place - values[i].value) <= gap_around(values, i) / 2;
    });
  });
}

std::optional<Complex> Assessment::worst_place() const {
  const std::vector<Task>& tasks = survey.open.empty() ? unconverged : survey.open;
  if (!tasks.empty()) return worst_of(tasks).place;
  if (survey.deferred.empty()) return std::nullopt;
  return survey.deferred[survey.deferred.size() / 2];
}

void Goal::begin_pass(bool has_ended_pass) {
  is_looking_far_ = settings_.looks_beyond_radius() && !has_ended_pass;
  ++pass_;
  strictness_ = 1;
  widened_ = 0;  // a value that was worth it is locked by now, and widens it again
  has_retried_ = false;
  map_.retry_deferred();
}

// For a unit y, a random real unit vector has |y^H v| <= t with probability at most 1.13 t sqrt(n),
// and a complex one with at most t^2 n.
Thresholds Goal::thresholds() const {
  const auto threshold = [&](double probability) {
    return (settings_.basis_is_real ? probability / 1.13 : std::sqrt(probability)) /
           std::sqrt(static_cast<double>(settings_.order));
  };
  if (settings_.scrutiny != Scrutiny::certify) return {pass_, threshold(search_probability), 0};
  // Chances s_p in each pass add up to at most (sum s_p)^2 / 2 over all pairs of passes.
  const double joint_total = std::sqrt(2 * joint_share * miss_probability);
  return {pass_, threshold((1 - joint_share) * miss_probability * share_of_pass(pass_)),
          threshold(joint_total * share_of_pass(pass_))};
}

bool Goal::has_converged(const RitzValue& value) const {
  return value.is_finite() && value.residual <= converged_residual(value, settings_.tolerance);
}

bool Goal::is_settled(const RitzValue& value) const {
  return has_converged(value) && value.residual <= settled_residual(value);
}

double Goal::target_residual(const RitzValue& value) const {
  const double converged = converged_residual(value, settings_.tolerance);
  const double settled = std::min(converged, settled_residual(value));
  if (converges_fully_) return std::max(strictness_ * settled, std::min(settled, value.noise));
  const double condition =
      value.residual_error > value.residual ? value.residual_error / value.residual : 1;
  return std::clamp(converged * accepted_condition / condition, settled, converged);
}

bool Goal::tighten(double factor) {
  strictness_ *= factor;
  return strictness_ > strictest;
}

bool Goal::is_surely_finite(const RitzValue& value) const {
  const double size = modulus(value.value);
  return value.is_finite() && (value.is_locked || size <= settings_.doubtful_modulus() ||
                               value.rounding_error <= finite_within * size);
}

// The first steps, with the far pole, go on until they would have brought out an eigenvalue far
// beyond the radius. Rounding errors feed the infinite eigenvalues, which show as large Ritz values
// too; but the start vector holds next to nothing of those. Later, only convergence is believed.
void Goal::widen_radius(const std::vector<RitzValue>& values, const Bound& bound) {
  if (settings_.radius_is_given || !settings_.reaches_far || values.empty()) return;
  const double trace = least_trace / std::sqrt(static_cast<double>(settings_.order));
  const auto is_in_start_vector = [&](const RitzValue& value) {
    const Bound::Sample beside = bound.at(value.value * Complex(1, 0.5));
    return beside.exact * modulus(value.value) >= trace * value.residual;
  };
  const Ordering& ordering = settings_.ordering;
  const double wanted_key = ordering.which == Which::nearest ? ordering.key(0) : 0;
  for (const RitzValue& value : values) {
    const double size = modulus(value.value);
    const double slack = credible_residual * size;
    if (size > radius() / 3 && is_surely_finite(value) &&
        ordering.key(value.value) <= wanted_key + slack &&
        (has_converged(value) ||
         (is_looking_far_ && value.residual <= slack && is_in_start_vector(value)))) {
      widened_ = std::min(widening * size, CoverageMap::extent);
    }
  }
  if (!is_looking_far_) return;
  const double horizon = bound.over({0, look_ahead * std::abs(settings_.far_pole())}, 0).at_centre;
  is_looking_far_ = horizon > std::log(trace) && static_cast<Index>(values.size()) < longest_look;
}

Assessment Goal::assess(std::vector<RitzValue> ritz_values, const Bound& bound) {
  Assessment assessment;
  assessment.values = std::move(ritz_values);
  const std::vector<RitzValue>& values = assessment.values;
  widen_radius(values, bound);
  assessment.is_looking_far = is_looking_far_;
  std::vector<std::size_t> candidates;
  for (std::size_t i = 0; i < values.size(); ++i) {
    // Where the bound has ruled out an eigenvalue, an unconverged Ritz value is only passing
    // through.
    const bool is_plausible =
        is_surely_finite(values[i]) && modulus(values[i].value) <= radius() &&
        modulus(values[i].value) >= settings_.inner_radius &&
        (has_converged(values[i]) || !(map_.is_cleared(settings_.folded(values[i].value)) ||
                                       values[i].is_lost_in(values[i].rounding_error)));
    assessment.is_plausible.push_back(is_plausible);
    if (is_plausible) candidates.push_back(i);
  }
  Selection& selection = assessment.selection;
  selection = select(settings_, values, candidates, radius(), thresholds().finest());
  if (half_plane_only_ && !selection.overflows) selection.zone.level = 0;

  for (std::size_t i = 0; i < values.size(); ++i) {
    const RitzValue& value = values[i];
    if (!assessment.is_plausible[i]) continue;
    const bool is_wanted =
        !half_plane_only_ &&
        std::find(selection.wanted.begin(), selection.wanted.end(), i) != selection.wanted.end();
    const bool is_in_the_way = settings_.scrutiny == Scrutiny::certify && settings_.uses_bound() &&
                               !selection.overflows &&
                               selection.zone.margin(value.value) <=
                                   CoverageMap::resolution(value.value, thresholds().finest()) / 2;
    if (!is_wanted && !is_in_the_way) continue;
    assessment.needed.push_back(i);
    const double target = target_residual(value);
    if (!value.is_locked && value.residual > target) {
      // The cells around a rough value tell better than its residual how much work it is worth.
      const bool is_rough =
          settings_.uses_bound() && value.residual > rough_share * gap_around(values, i);
      assessment.unconverged.push_back(
          {settings_.folded(value.value),
           is_rough ? rough_excess : std::log(value.residual / target)});
    }
  }
  if (!settings_.uses_bound()) {
    assessment.lacks_values = std::isinf(selection.zone.level);
  } else {
    survey(assessment, bound);
  }
  return assessment;
}

void Goal::survey(Assessment& assessment, const Bound& bound) {
  assessment.survey = map_.survey(assessment.selection.zone, bound, thresholds());

  if (assessment.has_work() || assessment.survey.deferred.empty() || has_retried_) return;
  // The Ritz value that made a cell's rounding term large may have moved on since.
  has_retried_ = true;
  map_.retry_deferred();
  survey(assessment, bound);
}

bool Goal::note_locked(Complex value) {
  if (!map_.is_cleared(settings_.folded(value))) return true;
  map_ = {};
  return false;
}

bool Goal::settle_for_half_plane(const Assessment& last) {
  if (settings_.question != Question::stability || half_plane_only_ ||
      last.selection.zone.level <= 0) {
    return false;
  }
  half_plane_only_ = true;
  return true;
}

}  // namespace rakes::krylov
