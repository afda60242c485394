#include "control/mission.hpp"

#include <algorithm>

namespace rakes::control {
namespace {

/// What the certifier deflates must be invariant to rounding level. Otherwise the error of the
/// value should stay within a multiple of the tolerance.
double target_residual(const Request& request, const RitzValue& value) {
  const double settled = settled_residual(value, request.tolerance);
  if (request.uses_certifier && (request.wants_certificate || request.earlier_values.empty()))
    return settled;
  const double converged = converged_residual(value, request.tolerance);
  const double condition =
      value.residual_error > value.residual ? value.residual_error / value.residual : 1;
  return std::clamp(converged * tuning::convergence.accepted_condition / condition, settled,
                    converged);
}

}  // namespace

Mission Mission::at(std::vector<region::Disc> places, double enough_at) {
  std::stable_sort(places.begin(), places.end(), [](const auto& x, const auto& y) {
    return modulus(x.centre) < modulus(y.centre);
  });
  const auto cut =
      places.begin() + std::min(places.end() - places.begin(), tuning::basis.working_room / 2);
  return {false, {places.begin(), cut}, {cut, places.end()}, enough_at};
}

std::vector<region::Task> Mission::focus(const Request& request, Picture& picture) const {
  std::vector<region::Task> tasks;
  std::vector<bool> is_met(places.size());
  for (std::size_t i = 0; i < picture.size(); ++i) {
    const RitzValue& value = picture.values[i];
    if (!picture.is_plausible[i]) continue;
    const Complex z = request.folded(value.value);
    bool is_sought = false;
    for (std::size_t p = 0; p < places.size(); ++p) {
      if (!places[p].holds(z)) continue;
      is_sought = true;
      is_met[p] = is_met[p] || !value.is_locked;
    }
    const double target = target_residual(request, value);
    const bool is_on_the_way =
        value.is_locked || value.residual <= target || (picture.is_resolved(i) && waiting.empty());
    picture.is_needed[i] = is_sought || (picture.is_needed[i] && (is_free || is_on_the_way));
    if (picture.is_needed[i] && !value.is_locked && value.residual > target)
      tasks.push_back({z, std::log(value.residual / target)});
  }
  for (std::size_t p = 0; p < places.size(); ++p) {
    const Complex z = places[p].centre;
    if (!is_met[p])
      tasks.push_back({z, std::log1p(places[p].radius / (rounding_level * (1 + modulus(z))))});
  }
  return tasks;
}

void Mission::strike_off(Complex z) {
  const auto holds = [&](const region::Disc& place) { return place.holds(z); };
  waiting.erase(std::remove_if(waiting.begin(), waiting.end(), holds), waiting.end());
}

Index Mission::note_progress(const Picture& picture) {
  double progress = 0;
  for (std::size_t i = 0; i < picture.size(); ++i) {
    const RitzValue& value = picture.values[i];
    if (!picture.is_needed[i] || value.is_locked) continue;
    progress += std::log1p(picture.spacing[i] / (value.residual + rounding_level));
  }
  if (progress > best_progress + 1) {
    best_progress = progress;
    columns_at_best = columns;
  }
  return columns - columns_at_best;
}

}  // namespace rakes::control
