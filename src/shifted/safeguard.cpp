#include "shifted/safeguard.hpp"

#include <algorithm>
#include <rakes/error.hpp>

#include "tuning/tuning.hpp"

namespace rakes::shifted {
namespace {

/// The reciprocal of the golden ratio: a factor that no eigenvalue is likely to share.
constexpr double generic = 0.6180339887498949;

}  // namespace

Complex representable(Complex z) {
  return std::abs(z.imag()) <= tuning::poles.nearly_real * std::abs(z.real()) ? z.real() : z;
}

Complex Safeguard::moved(Complex pole) const {
  if (policy_.basis_is_real) pole = representable(pole);
  for (const auto& [from, to] : moves_) {
    if (pole == from) pole = to;
    if (policy_.pencil_is_real && pole == std::conj(from)) pole = std::conj(to);
  }
  return pole;
}

Complex Safeguard::usable(Complex pole) {
  pole = moved(pole);
  try {
    const Complex used = nonsingular(pole);
    retreats_in_a_row_ = 0;
    return used;
  } catch (const SolveFailure&) {
    const int most = tuning::limits.failures;
    if (!policy_.may_retreat || retreats_in_a_row_ == most || retreats_ == 2 * most * most) {
      throw;
    }
  }
  moves_.emplace_back(pole, retreated(pole));
  ++retreats_;
  ++retreats_in_a_row_;
  return usable(moves_.back().second);
}

// Towards the wanted side, or off the real axis if the wanted values are inside the spectrum. Each
// retreat is ten times the last, and the final one ends beyond the spectrum.
Complex Safeguard::retreated(Complex pole) const {
  const Which which = policy_.which;
  const Complex direction = which == Which::rightmost  ? 1
                            : which == Which::leftmost ? -1
                            : which == Which::largest && pole != 0.0
                                ? pole / std::abs(pole)
                                : Complex(0, pole.imag() < 0 ? -1 : 1);
  const double scale = retreats_in_a_row_ + 1 < tuning::limits.failures ? 1 : policy_.spectrum_size;
  return moved(pole + tuning::poles.first_retreat * std::pow(10, retreats_in_a_row_) *
                          (scale + std::abs(pole)) * direction);
}

Complex Safeguard::nonsingular(Complex pole) {
  if (cache_.prepare(pole)) {
    if (!policy_.basis_is_real || pole.imag() == 0 ||
        cache_.imaginary_share() >= tuning::poles.nearly_real)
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
  const double step = generic * (1 + std::abs(pole));
  for (const Complex place : {pole + 1e-7 * step, pole + 1e-4 * step, pole + 0.1 * step,
                              Complex(policy_.spectrum_size / generic), Complex(2 * generic)}) {
    if (!cache_.prepare(place)) continue;
    moves_.emplace_back(pole, place);
    return usable(place);
  }
  throw InputError(
      "the pencil is singular: A - zB is singular for every z tried, so A and B share a null "
      "vector or the like. In an enclosed flow, pin one pressure value");
}

void Safeguard::keep_clear_of(const std::vector<Complex>& values) {
  for (const Complex pole : cache_.poles()) {
    std::vector<double> distances;
    distances.reserve(values.size());
    for (const Complex value : values) distances.push_back(std::abs(value - pole));
    if (distances.empty() || std::isinf(pole.real())) continue;
    std::sort(distances.begin(), distances.end());
    const auto next =
        std::upper_bound(distances.begin(), distances.end(),
                         2 * distances.front() + tuning::survey.resolution * std::abs(pole));
    double gap = 1 + std::abs(pole);
    if (next != distances.end()) gap = std::min(gap, *next);
    if (distances.front() >= tuning::poles.too_close * gap) continue;
    cache_.forget(pole);
    const Complex place = pole + tuning::poles.standoff * generic * gap;
    moves_.emplace_back(pole, place);
    usable(place);
  }
}

}  // namespace rakes::shifted
