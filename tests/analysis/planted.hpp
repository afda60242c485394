// Stable pencils with one unstable eigenvalue or pair planted in them.
#pragma once

#include <cstdint>
#include <rakes/result.hpp>
#include <string>

#include "support/entries.hpp"

namespace rakes::test {

struct Trial {
  std::string host;
  Complex planted;
  double skew = 1;  ///< how far the planted block is from normal
  StabilityResult result;

  bool is_found() const;
};

/// Collective. The seed picks a host, a real part from 1e-6 to 1, a frequency from 0 to 1000, the
/// couplings and the start vectors. Then the pencil goes to stability() with default options.
Trial run_planted_trial(std::uint64_t seed);

}  // namespace rakes::test
