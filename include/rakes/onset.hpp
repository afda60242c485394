#pragma once

/// \file
/// The value of a parameter at which stability is lost. See docs/analyses.md.

#include <complex>
#include <functional>
#include <limits>
#include <optional>
#include <rakes/error.hpp>
#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <rakes/result.hpp>
#include <string>
#include <vector>

namespace rakes {

/// How find_onset() searches. Every rank must pass the same values.
struct OnsetOptions {
  /// The width of the final bracket, as a share of the given one.
  double tolerance = 1e-4;
  /// The search gives up after this many eigensolves, the two ends included.
  int max_eigensolves = 40;
  /// For each eigensolve, as for stability(). A checkpoint is refused, and a tolerance above
  /// the default is not used.
  Options solver;
};

/// How a search for the onset ended.
enum class OnsetStatus {
  found,          ///< the bracket is narrow, and no eigenvalue is unstable at its stable end
  uncertified,    ///< the bracket is narrow, but a mode may be unstable at its stable end
  no_crossing,    ///< both given ends are unstable, or neither was found to be
  not_converged,  ///< an eigensolve failed or was stopped, or the eigensolves ran out
};

/// One eigensolve of a search.
struct OnsetSample {
  /// Where it was made.
  double parameter = 0;
  /// The rightmost eigenvalue that it found, if any.
  std::optional<std::complex<double>> leading;
  /// A solve that only follows a mode certifies nothing, and is unstable or inconclusive.
  Verdict verdict = Verdict::inconclusive;
};

/// The answer of find_onset(). Apart from the vectors it is the same on every rank.
struct Onset {
  /// How the search ended.
  OnsetStatus status = OnsetStatus::not_converged;
  /// The critical value, within the final bracket. NaN unless that bracket is narrow.
  double parameter = std::numeric_limits<double>::quiet_NaN();
  /// |Im| of the eigenvalue that crosses: zero for a steady bifurcation. NaN as `parameter` is.
  double frequency = std::numeric_limits<double>::quiet_NaN();
  /// The stable end of the final bracket. NaN if the given ends make none.
  double stable_parameter = std::numeric_limits<double>::quiet_NaN();
  /// Its unstable end, or NaN likewise.
  double unstable_parameter = std::numeric_limits<double>::quiet_NaN();
  /// The leading eigenpair at `unstable_parameter`.
  std::optional<Eigenpair> mode;
  /// The certificate at `stable_parameter`.
  Coverage coverage;
  /// Every eigensolve, in order.
  std::vector<OnsetSample> samples;
  /// The sums over the eigensolves.
  Counts counts;
  /// The outcome in words.
  std::string statement;
  /// Those of the eigensolves at the ends of the final bracket, and of the search itself.
  std::vector<std::string> warnings;
};

/// Finds where B dx/dt = A x loses its stability between two values of a parameter.
///
/// One end must be stable and the other unstable, in either order. `pencil_at` is called on every
/// rank with the same value, and must give all pencils the same domain map. If it throws on some
/// ranks, this throws on all, provided that no other rank is left waiting in a collective call of
/// its own. Its first call must throw on all ranks or on none.
///
/// Collective, and throws as stability() does.
Onset find_onset(const std::function<Pencil(double)>& pencil_at, double from, double to,
                 const OnsetOptions& options = {});

}  // namespace rakes
