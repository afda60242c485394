#include "krylov/focus.hpp"

#include <algorithm>
#include <iterator>

namespace rakes::krylov {
namespace {

/// It is a stall if this many restarts do not cut the sum of the excesses to this share.
constexpr Index patient_restarts = 4;
constexpr double real_gain = 0.8;
/// Each stall cuts the share of the tasks in focus by this factor, down to the least.
constexpr double narrowing = 3;
constexpr double least_share = 0.03;

}  // namespace

std::vector<Task> Focus::within(const std::vector<Task>& tasks) const {
  std::vector<Task> near;
  std::copy_if(tasks.begin(), tasks.end(), std::back_inserter(near), [&](const Task& task) {
    return !place_ || modulus(task.place - *place_) <= radius_;
  });
  return near;
}

std::vector<Task> Focus::narrow(std::vector<Task> tasks, Index restarts) {
  if (tasks.empty()) return tasks;
  std::vector<Task> near = within(tasks);
  double work = 0;
  for (const Task& task : near) work += task.excess;
  if (work < real_gain * least_work_) {
    least_work_ = work;
    last_progress_ = restarts;
  }
  const bool is_stalled = restarts - last_progress_ >= patient_restarts;
  if (!is_stalled && !near.empty()) return near;

  if (is_stalled) share_ = std::max(share_ / narrowing, least_share);
  place_ = worst_of(tasks).place;
  const auto edge =
      tasks.begin() + static_cast<Index>(share_ * static_cast<double>(tasks.size() - 1));
  std::nth_element(tasks.begin(), edge, tasks.end(), [&](const Task& x, const Task& y) {
    return std::norm(x.place - *place_) < std::norm(y.place - *place_);
  });
  radius_ = modulus(edge->place - *place_);
  // A Ritz value that is a task of its own moves from step to step.
  radius_ = std::max(radius_, least_share * least_share * modulus(*place_));
  least_work_ = infinity;
  last_progress_ = restarts;
  return within(tasks);
}

}  // namespace rakes::krylov
