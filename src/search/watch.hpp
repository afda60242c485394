// Follows one run from outside, and tells the caller what it has found so far.
#pragma once

#include <optional>

#include "control/turn.hpp"
#include "search/job.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::search {

class Watch {
 public:
  Watch(Job& job, const space::ScaledPencil& pencil, const control::Request& request)
      : job_(job), pencil_(pencil), request_(request) {}

  /// Collective. Tells the caller of the leading value. Takes the solver's calls so far.
  void see(const control::Status& status, std::int64_t solves);

  /// Whether a long search for the rightmost values still has no leader.
  bool is_lost() const { return is_lost_; }

  /// Collective. Tells the caller of the first of these, if it leads and the run is a long one.
  void tell_of(const std::vector<claim::Value>& values);

 private:
  Job& job_;
  const space::ScaledPencil& pencil_;
  const control::Request& request_;
  double cost_ = 0;
  std::optional<double> told_key_;
  bool is_lost_ = false;
};

}  // namespace rakes::search
