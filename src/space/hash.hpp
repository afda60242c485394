#pragma once

#include <cmath>
#include <cstdint>

namespace rakes::space {

/// The output function of SplitMix64 (Steele, Lea and Flood, 2014), used as a hash. It is one to
/// one. Checkpoints depend on it.
inline std::uint64_t mix(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15U;
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

/// A Gaussian number from a hashed key, by the Box-Muller transform.
inline double gaussian_from(std::uint64_t key) {
  const auto uniform = [](std::uint64_t bits) {
    return (static_cast<double>(bits >> 12U) + 0.5) * 0x1p-52;
  };
  constexpr double two_pi = 6.283185307179586;
  return std::sqrt(-2 * std::log(uniform(key))) * std::cos(two_pi * uniform(mix(key)));
}

}  // namespace rakes::space
