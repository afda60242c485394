// Names shared by the whole layer. All its numbers refer to the scaled pencil.
#pragma once

#include <algorithm>
#include <complex>
#include <cstddef>
#include <vector>

#include "region/ordering.hpp"
#include "tuning/tuning.hpp"

namespace rakes::krylov {

using Complex = std::complex<double>;
using Index = std::ptrdiff_t;

using region::epsilon;
using region::infinity;
using region::modulus;

/// A residual, or an entry of the pair, that is no larger than the rounding errors of a typical
/// run. Only values that have converged this far are locked while a certificate is sought.
inline constexpr double rounding_level = 1e-14;

/// The backward error that rounding may leave in a Ritz vector, whatever its estimated residual.
inline constexpr double attainable_backward_error = 10 * rounding_level;

/// The backward error in the scaled pencil that a right or left vector may have. The tolerance
/// alone is too weak a test for a value that is small beside the pencil.
inline double allowed_backward_error(Complex value, double tolerance) {
  const double relative = tolerance * modulus(value) / (1 + modulus(value));
  return std::min(tolerance, 2 * relative + attainable_backward_error);
}

/// An eigenvalue of the small pair.
struct RitzValue {
  Complex value;
  /// |(H - value G) y| / |G y|
  double residual = 0;
  /// First-order estimates of the error in the value that the residual and rounding can cause.
  double residual_error = 0;
  double rounding_error = 0;
  /// The residual that rounding errors in the pair can feign: steps cannot push it below this.
  double noise = 0;
  /// Found and verified in an earlier pass.
  bool is_locked = false;

  double error() const { return residual_error + rounding_error; }
  /// Whether an error of this size leaves the value without meaning.
  bool is_lost_in(double blur) const { return blur > 1e-2 * modulus(value) + 1e-6; }
  bool is_roughly_known() const { return std::max(residual, error()) <= modulus(value) / 100; }
  bool is_finite() const { return std::isfinite(std::norm(value)); }

  template <class Archive>
  void persist(Archive& archive) {
    archive(value, residual, residual_error, rounding_error, noise, is_locked);
  }
};

/// The distance from one value to the nearest other.
inline double gap_around(const std::vector<RitzValue>& values, std::size_t i) {
  double least = infinity;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (j != i) least = std::min(least, std::norm(values[j].value - values[i].value));
  }
  return std::sqrt(least);
}

/// The error estimate of a value, with a margin.
inline double safe_error(const RitzValue& value) {
  return tuning::convergence.error_margin * std::max(value.residual, value.error());
}

/// What the end of a pass does with a Ritz value.
enum class Locking {
  needed,
  helpful,  ///< locked only if its column has converged to rounding level
  none,
};

/// What a restart does with a Ritz value.
enum class Fate {
  deflate,  ///< converged to rounding level: kept at the front of the pair, with no residual
  wanted,   ///< kept, and checked after the filter
  retain,
  filter,  ///< used as a shift
  purge,   ///< converged, so that a shift might fail to remove it: cut from the Schur form
};

}  // namespace rakes::krylov
