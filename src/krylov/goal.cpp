#include "krylov/goal.hpp"

#include <algorithm>

namespace rakes::krylov {
namespace {

/// The miss probability that steers a run which seeks no certificate.
constexpr double search_probability = 1e-2;
/// Beyond this multiple of the spectrum's estimate, a Ritz value may be a blurred infinite one.
constexpr double doubtful_beyond = 3;
/// Rounding moves such a value by a good part of itself, and a finite one by less than this share.
constexpr double finite_within = 1e-5;
/// A value beyond a third of the radius, with at most this relative residual, widens it tenfold.
constexpr double credible_residual = 0.1;
constexpr double widening = 10;
/// Residuals are never asked to be smaller than their usual target by more than this.
constexpr double strictest = 1e-8;

/// A pass's share of the miss probability. Most runs take two passes; the shares sum to 1.
double share_of_pass(int pass) { return pass <= 2 ? 0.35 : 3.0 / ((pass + 7.0) * (pass + 8.0)); }

}  // namespace

std::optional<Complex> Assessment::worst_place() const {
  const std::vector<Task>& tasks = survey.open.empty() ? unconverged : survey.open;
  if (!tasks.empty()) {
    return std::max_element(tasks.begin(), tasks.end(),
                            [](const Task& x, const Task& y) { return x.excess < y.excess; })
        ->place;
  }
  if (survey.deferred.empty()) return std::nullopt;
  return survey.deferred[survey.deferred.size() / 2];
}

void Goal::begin_pass() {
  ++pass_;
  strictness_ = 1;
  has_retried_ = false;
  map_.retry_deferred();
}

// For a unit y, a random real unit vector has |y^H v| <= t with probability at most 1.13 t sqrt(n),
// and a complex one with at most t^2 n.
double Goal::threshold() const {
  const double probability = settings_.scrutiny == Scrutiny::certify
                                 ? miss_probability * share_of_pass(pass_)
                                 : search_probability;
  return (settings_.basis_is_real ? probability / 1.13 : std::sqrt(probability)) /
         std::sqrt(static_cast<double>(settings_.order));
}

Complex Goal::folded(Complex z) const {
  return settings_.basis_is_real && z.imag() < 0 ? std::conj(z) : z;
}

bool Goal::has_converged(const RitzValue& value) const {
  return value.is_finite() &&
         value.residual <= converged_residual(value.value, settings_.tolerance);
}

bool Goal::is_settled(const RitzValue& value) const {
  return has_converged(value) && value.residual <= rounding_level * (1 + modulus(value.value));
}

double Goal::target_residual(Complex value) const {
  const double converged = converged_residual(value, settings_.tolerance);
  return strictness_ * (converges_fully_
                            ? std::min(converged, rounding_level * (1 + modulus(value)))
                            : converged);
}

bool Goal::tighten(double factor) {
  strictness_ *= factor;
  return strictness_ > strictest;
}

bool Goal::is_surely_finite(const RitzValue& value) const {
  const double size = modulus(value.value);
  return value.is_finite() &&
         (value.is_locked || size <= doubtful_beyond * settings_.spectrum_size ||
          value.rounding_error <= finite_within * size);
}

// It depends on the present values alone, so a passing Ritz value leaves no trace.
double Goal::widened_radius(const std::vector<RitzValue>& values) const {
  double radius = settings_.radius;
  if (settings_.radius_is_given) return radius;
  for (const RitzValue& value : values) {
    const double size = modulus(value.value);
    const double slack = credible_residual * size;
    if (size > settings_.radius / 3 && is_surely_finite(value) && value.residual <= slack &&
        settings_.ordering.key(value.value) <= last_level_ + slack) {
      radius = std::max(radius, widening * size);
    }
  }
  return std::min(radius, CoverageMap::extent);
}

Assessment Goal::assess(std::vector<RitzValue> ritz_values, const Bound& bound) {
  Assessment assessment;
  assessment.values = std::move(ritz_values);
  const std::vector<RitzValue>& values = assessment.values;
  const double radius = widened_radius(values);
  std::vector<std::size_t> candidates;
  for (std::size_t i = 0; i < values.size(); ++i) {
    // Where the bound has ruled out an eigenvalue, an unconverged Ritz value is only passing
    // through.
    const bool is_plausible =
        is_surely_finite(values[i]) && modulus(values[i].value) <= radius &&
        (has_converged(values[i]) || !map_.is_cleared(folded(values[i].value)));
    assessment.is_plausible.push_back(is_plausible);
    if (is_plausible) candidates.push_back(i);
  }
  Selection& selection = assessment.selection;
  selection = select(settings_, values, candidates, radius, threshold());
  if (half_plane_only_ && !selection.overflows) selection.zone.level = 0;
  last_level_ = selection.zone.level;

  for (std::size_t i = 0; i < values.size(); ++i) {
    const RitzValue& value = values[i];
    if (!assessment.is_plausible[i]) continue;
    const bool is_wanted =
        !half_plane_only_ &&
        std::find(selection.wanted.begin(), selection.wanted.end(), i) != selection.wanted.end();
    const bool is_in_the_way =
        settings_.scrutiny == Scrutiny::certify && !selection.overflows &&
        selection.zone.margin(value.value) <= CoverageMap::resolution(value.value, threshold()) / 2;
    if (!is_wanted && !is_in_the_way) continue;
    assessment.needed.push_back(i);
    const double target = target_residual(value.value);
    if (!value.is_locked && value.residual > target) {
      assessment.unconverged.push_back({folded(value.value), std::log(value.residual / target)});
    }
  }
  if (settings_.scrutiny == Scrutiny::none) {
    assessment.lacks_values = std::isinf(selection.zone.level);
  } else {
    survey(assessment, bound);
  }
  return assessment;
}

void Goal::survey(Assessment& assessment, const Bound& bound) {
  assessment.survey = map_.survey(assessment.selection.zone, bound, threshold());
  cleared_ += assessment.survey.newly_cleared;
  if (assessment.has_work() || assessment.survey.deferred.empty() || has_retried_) return;
  // The Ritz value that made a cell's rounding term large may have moved on since.
  has_retried_ = true;
  map_.retry_deferred();
  survey(assessment, bound);
}

bool Goal::note_locked(Complex value) {
  if (!map_.is_cleared(folded(value))) return true;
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
