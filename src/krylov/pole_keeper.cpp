#include "krylov/pole_keeper.hpp"

#include <algorithm>
#include <rakes/error.hpp>

namespace rakes::krylov {
namespace {

/// A pole nearer to one value than this share of the distance to the next loses that many digits.
constexpr double too_close = 1e-3;
/// It is then moved by this share of that distance.
constexpr double safe_distance = 0.05;
/// Values within this relative distance are copies of one.
constexpr double same_value = 1e-9;
/// The two parts of a complex solve give a real basis nearly the same direction if the imaginary
/// one is below this share. The real part of the pole then serves as well.
constexpr double nearly_real = 1e-4;
/// The reciprocal of the golden ratio: a factor that no eigenvalue is likely to share.
constexpr double generic = 0.6180339887498949;

}  // namespace

Complex PoleKeeper::usable(Complex pole) {
  for (const auto& [from, to] : moves_) {
    if (pole == from) pole = to;
    if (settings_.pencil_is_real && pole == std::conj(from)) pole = std::conj(to);
  }
  if (cache_.prepare(pole)) {
    if (!settings_.basis_is_real || pole.imag() == 0 || cache_.imaginary_share() >= nearly_real)
      return pole;
    cache_.forget(pole);
    moves_.emplace_back(pole, pole.real());
    return usable(pole.real());
  }
  if (std::isinf(pole.real())) {
    throw InputError("a pole at infinity needs a nonsingular B: use finite poles");
  }
  // The gap to the next eigenvalue is not known yet, so the smallest move comes first. The last
  // two places serve a pole that is too far out for an infinite eigenvalue of high index.
  const double step = generic * (1 + modulus(pole));
  for (const Complex moved : {pole + 1e-7 * step, pole + 1e-4 * step, pole + 0.1 * step,
                              Complex(settings_.spectrum_size / generic), Complex(2 * generic)}) {
    if (!cache_.prepare(moved)) continue;
    moves_.emplace_back(pole, moved);
    return usable(moved);
  }
  throw InputError(
      "the pencil is singular: A - zB is singular for every z tried, so A and B share a null "
      "vector "
      "or the like. In an enclosed flow, pin one pressure value");
}

void PoleKeeper::note_gain(Complex pole, double gain) {
  double& largest = gains_[{pole.real(), std::abs(pole.imag())}];
  largest = std::max(largest, gain * shifted::Pole(pole).beta);
}

void PoleKeeper::drop_most_amplifying(const std::vector<RitzValue>& values) {
  const std::vector<Complex> poles = cache_.poles();
  if (poles.size() < 2 || !settings_.poles.empty()) return;
  const auto amplification = [&](Complex pole) {
    return gains_[{pole.real(), std::abs(pole.imag())}] *
           std::max(distance_to(values, pole), too_close * modulus(pole));
  };
  const Complex worst = *std::max_element(poles.begin(), poles.end(), [&](Complex x, Complex y) {
    return amplification(x) < amplification(y);
  });
  if (amplification(worst) > 1 / too_close) cache_.forget(worst);
}

void PoleKeeper::keep_clear_of(const std::vector<RitzValue>& values) {
  for (const Complex pole : cache_.poles()) {
    std::vector<double> distances;
    for (const RitzValue& value : values) {
      if (value.is_finite()) distances.push_back(modulus(value.value - pole));
    }
    if (distances.empty() || std::isinf(pole.real())) continue;
    std::sort(distances.begin(), distances.end());
    const auto next = std::upper_bound(distances.begin(), distances.end(),
                                       2 * distances.front() + same_value * modulus(pole));
    const double gap = std::min(next == distances.end() ? infinity : *next, 1 + modulus(pole));
    if (distances.front() >= too_close * gap) continue;
    cache_.forget(pole);
    const Complex moved = pole + safe_distance * generic * gap;
    moves_.emplace_back(pole, moved);
    usable(moved);
  }
}

}  // namespace rakes::krylov
