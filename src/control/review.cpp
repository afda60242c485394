#include "control/review.hpp"

#include <algorithm>

#include "krylov/ritz.hpp"

namespace rakes::control {
namespace {

/// The lane with the nearest pole, by their ratio. Null if none has taken a step.
const Observation::Lane* owner_of(const Request& request, const Observation& seen, Complex place) {
  const Complex z = request.folded(place);
  const Observation::Lane* owner = nullptr;
  double least = infinity;
  for (const Observation::Lane& lane : seen.lanes) {
    if (lane.is_invariant) return &lane;
    for (const certificate::Segment& segment : lane.relation->segments) {
      const Complex pole = request.folded(segment.pole);
      const double distance = std::norm(z - pole) / (epsilon + modulus(z) * modulus(pole));
      if (distance >= least && owner != nullptr) continue;
      least = distance;
      owner = &lane;
    }
  }
  return owner;
}

std::vector<RitzValue> ritz_values_of(const Request& request,
                                      const certificate::Relation& relation) {
  std::vector<RitzValue> values = krylov::block_ritz_values(relation.h, relation.g);
  double error = epsilon;
  for (const certificate::Segment& segment : relation.segments) {
    const auto entries = static_cast<double>(2 * certificate::width * segment.columns);
    error = std::max(error, *std::min_element(segment.errors.begin(), segment.errors.end()) /
                                certificate::probe_margin / std::sqrt(entries));
  }
  for (RitzValue& value : values) value.rounding_error *= error / epsilon;
  if (!request.basis_is_real) return values;

  // The upper half-plane stands for both, as in a real basis.
  std::vector<RitzValue> mirrored;
  for (std::size_t i = 0; i < values.size(); ++i) {
    RitzValue value = values[i];
    if (std::abs(value.value.imag()) <= std::min(safe_error(value), gap_around(values, i) / 2))
      value.value.imag(0);
    if (value.value.imag() >= 0) mirrored.push_back(value);
    value.value = std::conj(value.value);
    if (value.value.imag() < 0) mirrored.push_back(value);
  }
  return mirrored;
}

/// The level to survey. Rough values come and go, so they lower it only beyond their errors.
/// Without enough others, only the part of the zone that is sure to stay is worth clearing.
double working_level(const Request& request, const Goal& goal, const Picture& picture) {
  const region::Zone& zone = picture.selection.zone;
  const std::vector<std::size_t>& wanted = picture.selection.wanted;
  const auto is_rough = [&](std::size_t i) { return !picture.is_resolved(i); };
  if (request.ordering.which == Which::region || goal.is_half_plane_only ||
      std::none_of(wanted.begin(), wanted.end(), is_rough))
    return zone.level;
  double lowest = request.is_stability ? std::min(zone.level, request.boundary) : -infinity;
  double highest = zone.level;
  bool has_vague = false;
  for (const std::size_t i : wanted) {
    const RitzValue& value = picture.values[i];
    const double blur = is_rough(i) ? std::max(value.residual, value.residual_error) : 0;
    lowest =
        std::max(lowest, zone.key(value.value) - 2 * std::min(blur, picture.blur_of(i).radius));
    highest = std::max(highest, zone.key(value.value) + 2 * blur);
    has_vague = has_vague || blur > modulus(value.value);
  }
  std::vector<std::size_t> firm;
  for (std::size_t i = 0; i < picture.size(); ++i) {
    if (picture.is_plausible[i] && !is_rough(i)) firm.push_back(i);
  }
  const double level = select(request, goal, picture.values, firm).zone.level;
  if (request.is_stability && has_vague) return std::min(lowest, zone.level);
  return std::isfinite(level) ? std::min(level, highest) : std::min(lowest, zone.level);
}

}  // namespace

poles::CostModel costs_of(const Observation& seen, Index columns) {
  poles::CostModel costs = seen.costs;
  costs.width = certificate::width;
  costs.basis_is_real = false;
  costs.active = static_cast<double>(columns);
  costs.columns = static_cast<double>(seen.locked + columns);
  return costs;
}

std::vector<RitzValue> extract(const Request& request, const Observation& seen) {
  std::vector<RitzValue> values;
  for (const Observation::Lane& lane : seen.lanes) {
    for (const RitzValue& value : ritz_values_of(request, *lane.relation)) {
      if (value.is_finite() && owner_of(request, seen, value.value) == &lane)
        values.push_back(value);
    }
  }
  return values;
}

Review review(const Request& request, const Goal& goal, const Observation& seen,
              const std::vector<RitzValue>& unlocked, bool trusts_rough, double threshold,
              std::optional<Complex> aim, certificate::ExclusionMap& map) {
  Review review;
  std::vector<RitzValue> values = seen.values;
  values.insert(values.end(), unlocked.begin(), unlocked.end());
  const auto bound = [&](Complex z, double enough) {
    const Observation::Lane* lane = owner_of(request, seen, z);
    if (lane == nullptr) return certificate::Reach{std::sqrt(static_cast<double>(request.order))};
    const certificate::Reach reach = reach_about(*lane->relation, z, threshold, enough);
    review.cost += (reach.terms + 3) * costs_of(seen, lane->relation->size()).term();
    return reach;
  };

  // A needed value at which the bound passes is no eigenvalue.
  Picture& picture = review.picture;
  std::vector<bool> is_tried(values.size());
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    picture = assess(request, goal, map, values, trusts_rough);
    for (std::size_t i = 0; i < picture.size(); ++i) {
      const Complex z = values[i].value;
      if (!picture.is_needed[i] || picture.is_resolved(i) || is_tried[i] || request.folded(z) != z)
        continue;
      is_tried[i] = true;
      has_changed = map.try_clearing(z, bound) || has_changed;
    }
  }

  region::Zone zone = picture.selection.zone;
  zone.level = working_level(request, goal, picture);
  certificate::Landmarks landmarks{picture.spectrum(true), {}};
  std::vector<region::Task> rough;
  for (std::size_t i = 0; i < picture.size(); ++i) {
    const Complex z = values[i].value;
    if (!picture.is_plausible[i] || values[i].is_locked || request.folded(z) != z) continue;
    if (picture.is_resolved(i)) {
      if (picture.is_needed[i]) review.holes.push_back(picture.hole_of(i));
      if (picture.is_needed[i] ||
          (zone.level > picture.selection.zone.level && zone.margin(z) <= 0))
        landmarks.holes.push_back(picture.hole_of(i));
    } else if (picture.is_needed[i]) {
      const double enough = tuning::convergence.resolved_share * picture.spacing[i];
      rough.push_back({z + 2 * picture.blur_of(i).radius * request.ordering.normal(z),
                       std::log1p(std::min(values[i].residual_error / enough, 20.0))});
    }
  }
  const auto holds_aim = [&](const region::Disc& hole) { return hole.holds(aim.value()); };
  if (aim && zone.margin(*aim) <= 0 && !map.is_cleared(*aim) &&
      std::none_of(landmarks.holes.begin(), landmarks.holes.end(), holds_aim)) {
    const certificate::Reach reach = bound(*aim, 0);
    review.is_at_aim = reach.radius == 0 && reach.residual > reach.noise;
    if (review.is_at_aim) review.survey.open = {{*aim, std::log(reach.residual / threshold)}};
  }
  if (!review.is_at_aim) review.survey = map.survey(zone, landmarks, bound, threshold);
  review.tasks = review.survey.open.empty() ? rough : review.survey.open;
  return review;
}

std::vector<region::Disc> Review::beside_blocked(const Request& request) const {
  std::vector<bool> is_nearest(picture.size());
  for (const region::Task& cell : survey.blocked) {
    std::optional<std::size_t> nearest;
    double least = infinity;
    for (std::size_t i = 0; i < picture.size(); ++i) {
      const double distance = std::norm(picture.values[i].value - cell.place);
      if (!picture.is_plausible[i] || picture.values[i].is_locked || distance >= least) continue;
      least = distance;
      nearest = i;
    }
    if (nearest && picture.is_resolved(*nearest) && least <= std::pow(picture.spacing[*nearest], 2))
      is_nearest[*nearest] = true;
  }
  std::vector<region::Disc> discs;
  for (std::size_t i = 0; i < picture.size(); ++i) {
    if (!is_nearest[i] || picture.is_needed[i]) continue;
    discs.push_back({request.folded(picture.values[i].value), picture.hole_of(i).radius});
  }
  return discs;
}

// An eigenvalue within the horizon keeps the bound there up, until a Ritz value shows it to about
// as many digits as the threshold has.
bool may_see_further(const Request& request, const Observation::Lane& lane) {
  if (request.b_is_diagonal || request.radius_is_given || lane.is_invariant) return false;
  const Complex horizon(0, tuning::radius.look_ahead * std::abs(request.far_pole()));
  const double threshold = 1e-3;
  const certificate::Reach reach = reach_about(*lane.relation, horizon, threshold, 0);
  return reach.residual > std::max(threshold, reach.noise);
}

}  // namespace rakes::control
