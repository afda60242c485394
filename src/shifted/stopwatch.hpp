#pragma once

#include "space/clock.hpp"

namespace rakes::shifted {

/// Adds its lifetime to a total in seconds. Times are only reported: no decision depends on one.
class Stopwatch {
 public:
  explicit Stopwatch(double& total) : total_(total) {}
  ~Stopwatch() { total_ += seconds_since(start_); }
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;

 private:
  double& total_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace rakes::shifted
