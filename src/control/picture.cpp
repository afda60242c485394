#include "control/picture.hpp"

#include <algorithm>

#include "certificate/safety.hpp"

namespace rakes::control {
namespace {

double spacing_of(const std::vector<RitzValue>& values, Complex z) {
  std::vector<double> squares(2 * certificate::width + 1, std::pow(1 + modulus(z), 2));
  for (const RitzValue& other : values) {
    if (!other.is_locked && other.is_finite()) squares.push_back(std::norm(other.value - z));
  }
  const auto neighbour = squares.begin() + 2 * certificate::width;
  std::nth_element(squares.begin(), neighbour, squares.end());
  return std::sqrt(*neighbour);
}

bool is_surely_finite(const Request& request, const RitzValue& value) {
  const double size = modulus(value.value);
  return value.is_finite() && (value.is_locked || size <= request.doubtful_modulus() ||
                               value.rounding_error <= tuning::radius.finite_within * size);
}

double widened_radius(const Request& request, double radius, const std::vector<RitzValue>& values,
                      bool trusts_rough) {
  if (request.radius_is_given || !request.reaches_far) return radius;
  const region::Ordering& ordering = request.ordering;
  const double wanted_key = ordering.which == Which::nearest ? ordering.key(0) : 0;
  double widened = radius;
  for (const RitzValue& value : values) {
    const double size = modulus(value.value);
    const bool is_known = value.is_locked || has_converged(value, request.tolerance) ||
                          (trusts_rough && value.is_roughly_known());
    if (size > radius / 3 && is_known && is_surely_finite(request, value) &&
        ordering.key(value.value) <= wanted_key + size / 10) {
      widened = std::max(widened, tuning::radius.modest * size);
    }
  }
  return std::min(widened, certificate::ExclusionMap::extent);
}

}  // namespace

bool Picture::is_resolved(std::size_t i) const {
  const RitzValue& value = values[i];
  return value.is_locked || value.residual <= std::max(value.noise, rounding_level) ||
         std::max(value.residual, value.residual_error) <=
             tuning::convergence.resolved_share * spacing[i];
}

region::Disc Picture::blur_of(std::size_t i) const {
  const RitzValue& value = values[i];
  return {value.value, std::min({value.residual, spacing[i] / 2, modulus(value.value)}) / 2};
}

region::Disc Picture::hole_of(std::size_t i) const {
  const Complex z = values[i].value;
  return {z, std::max({tuning::survey.hole_share * spacing[i],
                       std::min(3 * values[i].error(), modulus(z) / 4),
                       certificate::ExclusionMap::resolution(z)})};
}

std::vector<region::Disc> Picture::spectrum(bool includes_resolved) const {
  std::vector<region::Disc> discs;
  for (std::size_t i = 0; i < size(); ++i) {
    if (is_plausible[i] && !values[i].is_locked && (includes_resolved || !is_resolved(i)))
      discs.push_back(blur_of(i));
  }
  return discs;
}

Picture assess(const Request& request, Goal goal, const certificate::ExclusionMap& map,
               std::vector<RitzValue> values, bool trusts_rough) {
  goal.radius = widened_radius(request, goal.radius, values, trusts_rough);
  Picture picture;
  std::vector<std::size_t> candidates;
  for (const RitzValue& value : values) {
    const double size = modulus(value.value);
    // The bound cannot clear a rim that an eigenvalue all but touches from outside.
    const double beyond_ring = std::max(size - goal.radius, request.inner_radius - size);
    const bool is_near = beyond_ring <= certificate::ExclusionMap::resolution(value.value) / 2;
    // Where the bound has ruled out an eigenvalue, a rough Ritz value is only passing through.
    const bool is_plausible =
        is_surely_finite(request, value) && is_near &&
        (value.is_locked || has_converged(value, request.tolerance) ||
         !(value.is_lost_in(value.rounding_error) || map.is_cleared(request.folded(value.value))));
    if (is_plausible && beyond_ring <= 0) candidates.push_back(picture.is_plausible.size());
    picture.is_plausible.push_back(is_plausible);
    picture.spacing.push_back(is_plausible ? spacing_of(values, value.value) : 0);
  }
  const Selection& selection = picture.selection = select(request, goal, values, candidates);
  picture.is_needed.resize(values.size());
  for (const std::size_t i : selection.wanted) picture.is_needed[i] = !goal.is_half_plane_only;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Complex z = values[i].value;
    if (picture.is_plausible[i] && request.uses_certifier && !selection.overflows &&
        selection.zone.margin(z) <= certificate::ExclusionMap::resolution(z) / 2) {
      picture.is_needed[i] = true;
    }
  }
  // A real basis has both of a conjugate pair or neither, and the lower follows the upper.
  for (std::size_t i = 1; request.basis_is_real && request.uses_certifier && i < values.size();
       ++i) {
    if (picture.is_needed[i] && values[i].value.imag() < 0) picture.is_needed[i - 1] = true;
  }
  picture.values = std::move(values);
  return picture;
}

double settled_residual(const RitzValue& value, double tolerance) {
  return std::min(converged_residual(value, tolerance),
                  std::max(rounding_level * (1 + modulus(value.value)), value.noise));
}

}  // namespace rakes::control
