// The pole strategies of the dense kernel, as the program and Python name them.
#pragma once

#include <rakes/dense.hpp>
#include <rakes/error.hpp>
#include <string>

namespace rakes::cli {

/// Throws InputError, with the name of the option, for any other word.
inline dense::PoleStrategy pole_strategy(const std::string& option, const std::string& word) {
  if (word == "infinity") return dense::PoleStrategy::infinity;
  if (word == "zero") return dense::PoleStrategy::zero;
  if (word == "random") return dense::PoleStrategy::random;
  if (word == "wilkinson") return dense::PoleStrategy::wilkinson;
  if (word == "rayleigh") return dense::PoleStrategy::rayleigh;
  throw InputError(option + ": '" + word +
                   "' is none of infinity, zero, random, wilkinson and rayleigh");
}

}  // namespace rakes::cli
