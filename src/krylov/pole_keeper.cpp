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
/// The reciprocal of the golden ratio: a factor that no eigenvalue is likely to share.
constexpr double generic = 0.6180339887498949;

}  // namespace

Complex PoleKeeper::usable(Complex pole) {
  for (const auto& [from, to] : moves_) {
    if (pole == from) pole = to;
    if (settings_.pencil_is_real && pole == std::conj(from)) pole = std::conj(to);
  }
  if (cache_.prepare(pole)) return pole;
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
    return moved;
  }
  throw InputError(
      "the pencil is singular: A - zB is singular for every z tried, so A and B share a null "
      "vector "
      "or the like. In an enclosed flow, pin one pressure value");
}

bool PoleKeeper::keep_clear_of(const std::vector<RitzValue>& values) {
  const std::size_t moves_before = moves_.size();
  for (const Complex pole : cache_.poles()) {
    std::vector<double> distances;
    for (const RitzValue& value : values) {
      if (value.is_finite()) distances.push_back(modulus(value.value - pole));
    }
    if (distances.empty() || std::isinf(pole.real())) continue;
    std::sort(distances.begin(), distances.end());
    const auto next = std::upper_bound(distances.begin(), distances.end(),
                                       2 * distances.front() + same_value * modulus(pole));
    const double gap = next == distances.end() ? 1 + modulus(pole) : *next;
    if (distances.front() >= too_close * gap) continue;
    cache_.forget(pole);
    const Complex moved = pole + safe_distance * generic * std::min(gap, 1 + modulus(pole));
    moves_.emplace_back(pole, moved);
    usable(moved);
  }
  return moves_.size() > moves_before;
}

}  // namespace rakes::krylov
