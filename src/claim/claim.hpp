// What was asked, what the searches saw, and what a result says of it. All of it is in the user's
// units, and nothing in this folder is collective.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "region/ordering.hpp"

namespace rakes::claim {

using region::Complex;
using region::epsilon;
using region::infinity;
using region::modulus;
using region::Ordering;

/// The iteration sees only part of a left vector, so its estimates are trusted to within this
/// factor.
inline constexpr double distrust = 1e3;

/// Why a claim falls short.
enum class Cause {
  none,
  budget,         ///< the restarts or the steps ran out
  rounding,       ///< fresh start vectors stopped making progress
  conditioning,   ///< the values found are too ill-conditioned to mean much
  overflow,       ///< the region holds more values than can be listed
  solves,         ///< an iterative solve failed, or was too inexact
  interruption,   ///< the caller or the time limit stopped the run
  radius,         ///< the answer lies beyond the radius that could be cleared
  contradiction,  ///< the list and the region do not agree
};

struct Question {
  /// Every value that is not clearly stable is wanted, or else the leading one. The ordering is
  /// `rightmost` for a flow, and `largest` for a map.
  bool is_stability = false;
  Ordering ordering;
  /// How many values are wanted; for a region or a verdict, how many at most.
  std::size_t count = 0;
  /// The same for a verdict that is settled by an unstable value.
  std::size_t unstable_count = 0;
  /// The user's bound on the modulus.
  std::optional<double> radius;
  bool wants_certificate = false;
  bool pencil_is_real = true;
  /// Whether a verdict is read from the values, as a sweep does too. Those near the boundary then
  /// need more care.
  bool gives_verdict = false;

  /// Whether all values with a key up to boundary() are wanted, rather than a number of them.
  bool has_fixed_boundary() const { return is_stability || ordering.which == Which::region; }
  bool is_discrete() const { return is_stability && ordering.which == Which::largest; }
  /// The key of the unit circle, or of the imaginary axis or the edge of the rectangle.
  double boundary() const { return is_discrete() ? -1 : 0; }
  /// How far z lies on the unstable side of the boundary.
  double growth(Complex z) const { return is_discrete() ? std::abs(z) - 1 : z.real(); }
};

/// A converged eigenvalue.
struct Value {
  Complex value;
  /// How far its true eigenvalue may lie.
  double error = 0;
  /// How far from its whole cluster a true eigenvalue may lie. At most the error.
  double blur = 0;
  /// The size of the entries of A over those of B, in the part of the pencil that it came from.
  double scale = 0;
  /// Whether it has a checked vector, and so can be listed.
  bool has_vector = true;
};

/// What one or more searches know.
struct Evidence {
  std::vector<Value> values;
  /// Whether the values that were sought have all converged.
  bool has_converged = true;
  /// Whether `values` holds every eigenvalue with a key up to `level` and a modulus up to `radius`.
  bool is_cleared = true;
  double level = infinity;
  /// Infinite where a bound on the spectrum was cleared. `extent` is then such a bound.
  double radius = infinity;
  double extent = 0;
  /// If more values qualify than a search could find, the number that it settled for.
  std::optional<std::size_t> settled_for;
  /// The chance that an eigenvalue is missing all the same.
  double miss_probability = 0;
  /// If not cleared: why, and a place that would not clear.
  Cause cause = Cause::none;
  std::optional<Complex> gap;
};

struct Claim {
  /// Indices into the evidence's values, in the order of the result.
  std::vector<std::size_t> listed;
  /// Those that would be listed, if their errors left them any meaning.
  std::vector<std::size_t> withheld;
  /// The region: the points with a key up to `level` and a modulus up to `radius`.
  double level = infinity;
  double radius = infinity;
  bool radius_holds_spectrum = false;
  /// More values qualify than are listed.
  bool overflows = false;
  bool is_converged = false;
  /// The region holds no eigenvalue but the listed ones.
  bool is_certified = false;
  Cause cause = Cause::none;
  std::optional<Complex> gap;
  Verdict verdict = Verdict::inconclusive;
  bool knows_leader = false;
};

}  // namespace rakes::claim
