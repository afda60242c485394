#include "amplification/fast_modes.hpp"

#include <algorithm>
#include <cmath>
#include <rakes/rakes.hpp>
#include <utility>

#include "amplification/propagator.hpp"
#include "tuning/tuning.hpp"

namespace rakes::amplification {

FastModes::FastModes(System& system, std::vector<double> times, search::Job& job)
    : system_(system),
      times_(std::move(times)),
      job_(job),
      size_(system.pencil().row_ratio() * system.pencil().unit()) {}

double FastModes::fastest(double time, double amplitude) {
  const double slowest = Propagator::resolved_phase / time;
  if (slowest > (system_.pencil().b_is_diagonal() ? 1 : tuning::radius.generous) * size_) return 0;
  const double left = std::min(std::log(amplitude) / time, size_);
  if (left < searched_.left || slowest < searched_.slowest) {
    double horizon = time;
    for (const double other : times_) {
      if (other <= 2 * time) horizon = std::max(horizon, other);
    }
    const bool serves_more = horizon > time && search({left, Propagator::resolved_phase / horizon});
    if (!serves_more && !search({left, slowest})) return infinity;
  }
  double largest = 0;
  for (const Complex z : values_) {
    if (z.real() >= left && std::abs(z.imag()) >= slowest) largest = std::max(largest, std::abs(z));
  }
  return largest;
}

bool FastModes::search(const Corner& corner) {
  Options options = system_.options();
  options.stop = [&] { return job_.should_stop(); };
  options.max_restarts = 20;
  const double far = tuning::radius.look_ahead * size_;
  std::vector<Complex> values;
  for (const double side : {1, -1}) {
    if (side < 0 && system_.pencil().is_real()) break;
    options.region = {corner.left, far, std::min(side * corner.slowest, side * far),
                      std::max(side * corner.slowest, side * far)};
    const Result result = eigs(system_.pencil().original(), options);
    if (!result.coverage.certified) return false;
    for (const Eigenpair& pair : result.pairs) values.push_back(pair.value);
  }
  searched_ = corner;
  values_ = std::move(values);
  return true;
}

}  // namespace rakes::amplification
