#include "krylov/selection.hpp"

#include <algorithm>

#include "claim/clusters.hpp"
#include "claim/listing.hpp"
#include "krylov/coverage.hpp"

namespace rakes::krylov {
namespace {

using claim::relative_overhang;
using claim::relative_tie;

constexpr double error_margin = 10;

using Indices = std::vector<std::size_t>;

double blur(const claim::Value& value) { return relative_tie * modulus(value.value) + value.blur; }

/// The values with their errors, where those are worth using.
std::vector<claim::Value> blurred(const std::vector<RitzValue>& values, double tolerance) {
  std::vector<claim::Value> all;
  for (const RitzValue& value : values) {
    const bool has_converged =
        value.is_finite() && value.residual <= converged_residual(value, tolerance);
    all.push_back(claim::estimated(value.value, has_converged ? safe_error(value) : 0, 1));
  }
  claim::join_clusters(all);
  return all;
}

/// How many of the ordered values the question asks for, limits aside.
std::size_t asked_for(const Settings& settings, std::vector<claim::Value> values,
                      const Indices& order) {
  const bool is_stability = settings.question == Question::stability;
  if (!is_stability && settings.ordering.which != Which::region) {
    return static_cast<std::size_t>(settings.count);
  }
  // A value belongs if it may lie on the boundary. One far outside is for the audit to weigh.
  for (claim::Value& value : values) {
    value.blur = std::min(value.blur, relative_overhang * (1 + modulus(value.value)));
  }
  return std::max<std::size_t>(claim::may_qualify(settings.ordering, values, order),
                               is_stability ? 1 : 0);
}

/// The level of a zone that holds the first `count` of the ordered values.
double level_after(const Settings& settings, const std::vector<claim::Value>& values,
                   const Indices& order, std::size_t count, double threshold) {
  const claim::Value& last = values[order[count - 1]];
  const double key = settings.ordering.key(last.value);
  const double overhang = relative_overhang * modulus(last.value) + rounding_level;
  if (count == order.size()) return key + overhang;
  const claim::Value& next = values[order[count]];
  const double gap = settings.ordering.key(next.value) - key;
  const double tie = blur(last) + blur(next) + 4 * epsilon * std::abs(key);
  if (gap > tie) {
    return key + std::min(overhang, gap / 2);
  }
  // The zone stops short of the tie, but still holds every value that is more wanted.
  double level =
      key - CoverageMap::resolution(std::max(modulus(last.value), modulus(next.value)), threshold);
  for (std::size_t i = 0; i < count; ++i) {
    const claim::Value& value = values[order[i]];
    const double earlier = settings.ordering.key(value.value);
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

double safe_error(const RitzValue& value) {
  return error_margin * std::max(value.residual, value.error());
}

Selection select(const Settings& settings, const std::vector<RitzValue>& ritz_values, Indices order,
                 double radius, double threshold) {
  const std::vector<claim::Value> values = blurred(ritz_values, settings.tolerance);
  const Ordering& ordering = settings.ordering;
  std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
    return ordering.key(values[i].value) < ordering.key(values[j].value);
  });
  const auto is_needless = [&](std::size_t i) {
    return ordering.key(values[i].value) > settings.enough_at + values[i].blur;
  };
  order.erase(std::remove_if(order.begin(), order.end(), is_needless), order.end());
  const std::size_t asked = asked_for(settings, values, order);
  std::size_t count = std::min({asked, static_cast<std::size_t>(settings.count), order.size()});
  if (settings.pencil_is_real && ordering.is_symmetric() && count > 0) {
    const std::vector<bool> opens_pair = claim::pair_conjugates(values, order);
    if (opens_pair[count - 1] && count < order.size()) ++count;
  }

  Selection selection{{order.begin(), order.begin() + static_cast<Index>(count)},
                      {ordering, infinity, radius, settings.basis_is_real, settings.inner_radius},
                      asked > count && order.size() > count};
  if (ordering.which == Which::region) {
    selection.zone.level = 0;
    std::stable_sort(selection.wanted.begin(), selection.wanted.end(),
                     [&](std::size_t i, std::size_t j) {
                       return values[i].value.real() > values[j].value.real();
                     });
  } else if (count >= asked || selection.overflows) {
    selection.zone.level = level_after(settings, values, order, count, threshold);
    if (settings.question == Question::stability && !selection.overflows) {
      selection.zone.level = std::max(selection.zone.level, 0.0);
    }
  }
  selection.zone.level = std::min(selection.zone.level, settings.enough_at);
  return selection;
}

}  // namespace rakes::krylov
