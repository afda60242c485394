#include "control/selection.hpp"

#include <algorithm>

#include "certificate/exclusion_map.hpp"
#include "claim/clusters.hpp"
#include "claim/listing.hpp"

namespace rakes::control {
namespace {

using claim::relative_overhang;
using claim::relative_tie;

using Indices = std::vector<std::size_t>;

double blur(const claim::Value& value) { return relative_tie * modulus(value.value) + value.blur; }

/// The values with their errors, where those are worth using.
std::vector<claim::Value> blurred(const std::vector<RitzValue>& values, double tolerance) {
  std::vector<claim::Value> all;
  all.reserve(values.size());
  for (const RitzValue& value : values) {
    all.push_back(
        claim::estimated(value.value, has_converged(value, tolerance) ? safe_error(value) : 0, 1));
  }
  claim::join_clusters(all);
  return all;
}

/// How many of the ordered values the question asks for, limits aside.
std::size_t asked_for(const Request& request, std::vector<claim::Value> values,
                      const Indices& order) {
  if (!request.has_fixed_boundary()) return static_cast<std::size_t>(request.count);
  // A value belongs if it may lie on the boundary. One far outside is for the audit to weigh.
  for (claim::Value& value : values) {
    value.blur = std::min(value.blur, relative_overhang * (1 + modulus(value.value)));
  }
  return std::max<std::size_t>(
      claim::may_qualify(request.ordering, request.boundary, values, order),
      request.is_stability ? 1 : 0);
}

/// The level of a zone that holds the first `count` of the ordered values.
double level_after(const Request& request, const std::vector<claim::Value>& values,
                   const Indices& order, std::size_t count) {
  const claim::Value& last = values[order[count - 1]];
  const double key = request.ordering.key(last.value);
  const double overhang = relative_overhang * modulus(last.value) + rounding_level;
  if (count == order.size()) return key + overhang;
  const claim::Value& next = values[order[count]];
  const double gap = request.ordering.key(next.value) - key;
  const double tie = blur(last) + blur(next) + 4 * epsilon * std::abs(key);
  if (gap > tie) {
    return key + std::min(overhang, gap / 2);
  }
  // The zone stops short of the tie, but still holds every value that is more wanted.
  double level = key - certificate::ExclusionMap::resolution(
                           std::max(modulus(last.value), modulus(next.value)));
  for (std::size_t i = 0; i < count; ++i) {
    const claim::Value& value = values[order[i]];
    const double earlier = request.ordering.key(value.value);
    if (key - earlier > tie + blur(value)) level = std::max(level, (earlier + key) / 2);
  }
  return level;
}

}  // namespace

double converged_residual(const RitzValue& value, double tolerance) {
  return std::max(
      {tolerance * modulus(value.value), 4 * epsilon, std::min(value.noise, tolerance / 10)});
}

Estimate estimate_of(const RitzValue& value, double unit, double tolerance) {
  const double limit = converged_residual(value, tolerance);
  return {value.value * unit, value.residual / limit * tolerance, value.residual <= limit};
}

bool has_converged(const RitzValue& value, double tolerance) {
  return value.is_finite() && value.residual <= converged_residual(value, tolerance);
}

Selection select(const Request& request, const Goal& goal,
                 const std::vector<RitzValue>& ritz_values, Indices order) {
  const std::vector<claim::Value> values = blurred(ritz_values, request.tolerance);
  const region::Ordering& ordering = request.ordering;
  std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
    return ordering.key(values[i].value) < ordering.key(values[j].value);
  });
  const auto is_needless = [&](std::size_t i) {
    return ordering.key(values[i].value) > goal.enough_at + values[i].blur;
  };
  order.erase(std::remove_if(order.begin(), order.end(), is_needless), order.end());
  const std::size_t asked = asked_for(request, values, order);
  std::size_t count = std::min({asked, static_cast<std::size_t>(goal.count), order.size()});
  if (request.pencil_is_real && ordering.is_symmetric() && count > 0) {
    const std::vector<bool> opens_pair = claim::pair_conjugates(values, order);
    if (opens_pair[count - 1] && count < order.size()) ++count;
  }

  Selection selection{
      {order.begin(), order.begin() + static_cast<Index>(count)},
      {ordering, infinity, goal.radius, request.basis_is_real, request.inner_radius},
      asked > count && order.size() > count};
  if (ordering.which == Which::region) {
    selection.zone.level = 0;
    std::stable_sort(selection.wanted.begin(), selection.wanted.end(),
                     [&](std::size_t i, std::size_t j) {
                       return values[i].value.real() > values[j].value.real();
                     });
  } else if (count >= asked || selection.overflows) {
    selection.zone.level = level_after(request, values, order, count);
    if (request.is_stability && !selection.overflows) {
      selection.zone.level = std::max(selection.zone.level, request.boundary);
    }
  }
  selection.zone.level = std::min(selection.zone.level, goal.enough_at);
  if (goal.is_half_plane_only && !selection.overflows) selection.zone.level = request.boundary;
  return selection;
}

}  // namespace rakes::control
