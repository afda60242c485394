// Pencils that depend on a parameter, with eigenvalues in closed form.
#pragma once

#include <cmath>

#include "support/entries.hpp"

namespace rakes::test {

/// The eigenvalues growth +- i frequency.
inline Entries oscillator(double growth, double frequency) {
  return from_rows({{growth, 2 * frequency}, {-frequency / 2, growth}});
}

inline Pencil among_stable_values(const Entries& a) { return damped(standard(a)).pencil(); }

/// Crosses at log(3), with frequency 4 + log(3).
inline Pencil hopf(double p) { return among_stable_values(oscillator(std::exp(p) - 3, 4 + p)); }

}  // namespace rakes::test
