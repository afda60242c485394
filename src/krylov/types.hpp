// Names shared by the whole layer. All its numbers refer to the scaled pencil.
#pragma once

#include <complex>
#include <cstddef>
#include <limits>

namespace rakes::krylov {

using Complex = std::complex<double>;
using Index = std::ptrdiff_t;

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A residual, or an entry of the pair, that is no larger than the rounding errors of a typical
/// run. Only values that have converged this far are locked while a certificate is sought.
inline constexpr double rounding_level = 1e-14;

/// |z|, without the care for overflow that makes std::abs slow.
inline double modulus(Complex z) { return std::sqrt(std::norm(z)); }

/// An eigenvalue of the small pair.
struct RitzValue {
  Complex value;
  /// |(H - value G) y| / |G y|
  double residual = 0;
  /// First-order estimates of the error in the value that the residual and rounding can cause.
  double residual_error = 0;
  double rounding_error = 0;
  /// Found and verified in an earlier pass.
  bool is_locked = false;
  /// Of a locked value, recomputed from the scaled pencil.
  double backward_error = 0;

  double error() const { return residual_error + rounding_error; }
  bool is_finite() const { return std::isfinite(std::norm(value)); }
};

/// What a restart does with a Ritz value.
enum class Fate {
  settle,  ///< converged to rounding level and kept: deflated at the front of the pair
  guard,   ///< wanted: kept, and checked after the filter
  keep,
  filter,  ///< used as a shift
  purge,   ///< converged, so that a shift might fail to remove it: cut from the Schur form
};

}  // namespace rakes::krylov
