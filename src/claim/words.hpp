#pragma once

#include <fmt/format.h>

#include <complex>
#include <string>

namespace rakes::claim {

/// A complex number as people write it, to six digits.
inline std::string in_words(std::complex<double> z) {
  if (z.imag() == 0) return fmt::format("{:.6g}", z.real());
  return z.real() == 0 ? fmt::format("{:.6g}i", z.imag())
                       : fmt::format("{:.6g}{:+.6g}i", z.real(), z.imag());
}

}  // namespace rakes::claim
