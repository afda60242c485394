#include "control/steering.hpp"

#include <algorithm>

namespace rakes::control {
namespace {

/// Consecutive cells are neighbours, so the worst of each run stands for it.
std::vector<region::Task> thinned(const std::vector<region::Task>& tasks) {
  const auto run = static_cast<Index>(tasks.size() / 64 + 1);
  std::vector<region::Task> few;
  for (auto first = tasks.begin(); first != tasks.end();) {
    const auto last = first + std::min(run, tasks.end() - first);
    few.push_back(region::worst_of({first, last}));
    first = last;
  }
  return few;
}

double amplification_at(Complex pole, const certificate::Relation& pair,
                        const std::vector<RitzValue>& values) {
  double distance = infinity;
  for (const RitzValue& value : values) distance = std::min(distance, modulus(value.value - pole));
  return std::isfinite(distance) ? distance * certificate::resolvent_norm(pair, pole) : 0;
}

}  // namespace

poles::Choice Steering::choose(const Request& request, const Observation& seen, const Work& work,
                               const std::vector<std::size_t>& groups) const {
  const bool is_at_target = !request.uses_certifier && !request.ordering.custom &&
                            !request.reaches_far && factorizations_ <= 1;
  const auto amplification = [&](Complex pole) {
    double most = work.pair != nullptr ? amplification_at(pole, *work.pair, *work.values) : 0;
    for (const auto& [pair, values] : earlier_pairs_)
      most = std::max(most, amplification_at(pole, pair, values));
    // Without a certificate, only the values must be accurate.
    return request.uses_certifier ? most : most / tuning::poles.amplification;
  };
  poles::Situation now{thinned(work.tasks),
                       work.spectrum,
                       request.ordering,
                       {},
                       {},
                       work.costs,
                       work.costs.width > 1 ? infinity : static_cast<double>(request.basis_size),
                       seen.effort,
                       amplification,
                       spent_,
                       is_at_target ? tuning::poles.patience_at_target : tuning::poles.patience};
  for (const auto& [pole, group] : seen.factors) {
    if (work.remedy == Remedy::come_near || std::count(groups.begin(), groups.end(), group) == 0)
      continue;
    now.cached.push_back(pole);
    if (request.pencil_is_real && !request.basis_is_real && pole.imag() != 0)
      now.cached.push_back(std::conj(pole));
  }
  for (const Complex pole : now.cached) {
    if (is_current(pole)) now.current = pole;
  }
  if (is_at_target && spent_ < now.patience * work.costs.factorization(true))
    now.amplification = nullptr;
  if (work.remedy == Remedy::none || work.remedy == Remedy::come_near || current_.empty())
    return poles::choose(now);
  now.current = current_.front();
  if (work.remedy == Remedy::move_again) return poles::choose_again(now);
  now.cached = {current_.front()};
  now.patience = infinity;
  return poles::choose(now);
}

void Steering::steer_search(const Request& request, const Observation& seen, const Work& work,
                            Action& action) const {
  poles::Choice choice{current_.empty() ? 0 : current_.front(), 0, 0, {}};
  if (!work.tasks.empty()) choice = choose(request, seen, work, seen.groups);
  action.poles = {choice.pole};
  action.steps = poles::batch(work.costs, choice.pole, choice.steps / 2, work.overhead, 0);
}

// Each lane works with the poles of one group, on the tasks that the lanes before it have left.
Leg Steering::steer_sweep(const Request& request, const Observation& seen, const Work& work) const {
  Leg leg;
  std::vector<std::size_t> idle = seen.groups;
  std::vector<std::optional<Complex>> poles(idle.size());
  for (Work left = work; !idle.empty() && !left.tasks.empty();) {
    poles::Choice choice = choose(request, seen, left, idle);
    std::size_t lane = idle.front();
    for (const auto& [pole, group] : seen.factors) {
      if (pole == choice.pole && std::count(idle.begin(), idle.end(), group) > 0) lane = group;
    }
    if (idle.size() == seen.groups.size()) leg = {{}, choice.aim, choice.steps, choice.cost};
    poles[lane] = choice.pole;
    idle.erase(std::find(idle.begin(), idle.end(), lane));
    left.tasks = std::move(choice.left);
  }
  leg.poles = std::move(poles);
  return leg;
}

void Steering::give_poles(const Request& request, Action& action) const {
  action.poles.assign(request.poles.begin(), request.poles.end());
  std::rotate(action.poles.begin(),
              action.poles.begin() + static_cast<Index>(turn_ % request.poles.size()),
              action.poles.end());
}

void Steering::remember(const certificate::Relation& pair, const std::vector<RitzValue>& values) {
  earlier_pairs_.emplace_back(pair, values);
  std::stable_sort(earlier_pairs_.begin(), earlier_pairs_.end(),
                   [](const auto& x, const auto& y) { return x.first.size() > y.first.size(); });
  earlier_pairs_.resize(std::min<std::size_t>(earlier_pairs_.size(), 2));
}

void Steering::learn(const Effect& effect, double cost) {
  if (effect.poles.empty()) return;
  turn_ += static_cast<std::size_t>(effect.steps);
  factorizations_ += effect.new_poles;
  spent_ = (effect.new_poles > 0 ? 0 : spent_) + cost;
  current_ = effect.poles;
}

}  // namespace rakes::control
