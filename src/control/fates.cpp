#include "control/fates.hpp"

#include <algorithm>
#include <numeric>

namespace rakes::control {
namespace {

using krylov::Fate;
using krylov::Locking;

/// The index of the other half of a real basis' conjugate pair, which is next to it, or i itself.
std::size_t partner_of(const Request& request, const std::vector<RitzValue>& values,
                       std::size_t i) {
  const double imag = values[i].value.imag();
  return !request.basis_is_real || imag == 0 ? i : imag > 0 ? i + 1 : i - 1;
}

bool is_settled(const Request& request, const RitzValue& value) {
  return value.is_finite() && value.residual <= settled_residual(value, request.tolerance);
}

/// The indices of the values: the needed ones, then the other plausible ones, each by `score`.
template <class Score>
std::vector<std::size_t> by_worth(const Picture& picture, Score&& score) {
  std::vector<std::pair<int, double>> worth;
  for (std::size_t i = 0; i < picture.size(); ++i) {
    const Complex z = picture.values[i].value;
    worth.push_back(picture.is_needed[i]      ? std::pair(0, picture.selection.zone.key(z))
                    : picture.is_plausible[i] ? std::pair(1, score(z))
                                              : std::pair(2, std::abs(z)));
  }
  std::vector<std::size_t> order(worth.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t i, std::size_t j) { return worth[i] < worth[j]; });
  return order;
}

}  // namespace

std::vector<Fate> restart_fates(const Request& request, const Picture& picture,
                                const std::vector<region::Task>& tasks, Index basis_size) {
  const std::vector<RitzValue>& values = picture.values;
  Index locked = 0;
  Index essential = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    locked += values[i].is_locked ? 1 : 0;
    essential += values[i].is_locked || picture.is_needed[i] ? 1 : 0;
  }
  const auto size = static_cast<Index>(values.size());
  const Index most = std::min(size - 1, basis_size - request.step_width());
  const Index wished = size - request.restart_length.value_or((size - essential + 1) / 2);
  const auto remoteness = [&](Complex z) {
    if (!request.uses_certifier || tasks.empty()) return picture.selection.zone.key(z);
    double nearest = infinity;
    for (const region::Task& task : tasks) {
      nearest = std::min(nearest, std::norm(task.place - request.folded(z)));
    }
    return nearest;
  };

  std::vector<Fate> fates(values.size(), Fate::filter);
  Index kept = locked;
  for (const std::size_t i : by_worth(picture, remoteness)) {
    const RitzValue& value = values[i];
    const std::size_t partner = partner_of(request, values, i);
    if (value.is_locked || fates[i] != Fate::filter) continue;
    const Index width = partner == i ? 1 : 2;
    const bool is_needed = picture.is_needed[i];
    if (picture.is_plausible[i] && kept + width <= most && (is_needed || kept < wished)) {
      fates[i] = is_settled(request, value) ? Fate::deflate
                 : is_needed                ? Fate::wanted
                                            : Fate::retain;
      kept += width;
    } else if (!value.is_finite() ||
               value.residual <= std::sqrt(epsilon) * (1 + modulus(value.value))) {
      fates[i] = Fate::purge;  // as an exact shift it would be forward unstable
    }
    fates[partner] = fates[i];
  }
  return {fates.begin() + locked, fates.end()};
}

std::vector<Locking> locking_plan(const Request& request, const Picture& picture,
                                  Index basis_size) {
  const std::vector<RitzValue>& values = picture.values;
  const region::Zone& zone = picture.selection.zone;
  std::vector<Locking> plan(values.size(), Locking::none);
  auto room = static_cast<Index>(tuning::basis.helper_share * static_cast<double>(basis_size));
  for (const std::size_t i : by_worth(picture, [&](Complex z) { return zone.key(z); })) {
    if (!picture.is_plausible[i] || plan[i] != Locking::none) continue;
    const std::size_t partner = partner_of(request, values, i);
    const bool is_locked = values[i].is_locked;
    if (picture.is_needed[i] && (is_locked || has_converged(values[i], request.tolerance))) {
      plan[i] = Locking::needed;
    } else if (request.uses_certifier && (is_locked || is_settled(request, values[i])) &&
               room > 0) {
      plan[i] = Locking::helpful;
      room -= partner == i ? 1 : 2;
    } else {
      continue;
    }
    plan[partner] = plan[i];
  }
  return plan;
}

}  // namespace rakes::control
