#pragma once

/// \file
/// How much B dq/dt = A q + P f amplifies a forcing or an initial state. See docs/amplification.md.
///
/// Each function is collective, and throws InputError on every rank for bad input. It needs
/// products and solves with conjugate transposes too. Apart from the vectors and the seconds, a
/// result is the same on every rank.

#include <complex>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <rakes/error.hpp>
#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <rakes/result.hpp>
#include <string>
#include <vector>

namespace rakes {

/// The state of a call, for a monitor.
struct AmplificationProgress {
  /// Of the frequencies, times or points.
  std::size_t done = 0;
  std::size_t total = 0;
  Counts counts;
  double seconds = 0;
};

/// What the three analyses share. Every rank must pass the same values.
struct AmplificationOptions {
  /// Of these, `solver`, `solver_parameters`, `shifted_solver`, `preconditioner`, `threads`,
  /// `boundary_rows`, `seed`, `time_limit`, `stop` and `notify` are used. The
  /// check of stability in resolvent() takes them all.
  Options solver;
  /// The relative error that a gain may have.
  double tolerance = 1e-4;
  /// W, Hermitian and semidefinite: an output y has the norm (y^H W y)^(1/2). Empty: B if that is
  /// Hermitian and semidefinite and of the output's size, and otherwise the identity.
  Matrix weight;
  /// Whether to return the vectors.
  bool vectors = false;
  /// Called on every rank, whenever a frequency, time or point is done.
  std::function<void(const AmplificationProgress&)> monitor;
};

/// Which matrix defined a norm.
enum class Weight { given, mass, identity };

/// What the three results share.
struct AmplificationResult {
  /// Converged if every entry is there and meets the tolerance.
  Status status = Status::not_converged;
  /// Whether `stop` or the time limit ended the call. Entries that were not reached hold NaN.
  bool was_interrupted = false;
  /// The order of the pencil.
  std::int64_t size = 0;
  Weight weight = Weight::identity;
  /// That of the forcing; for growth() and pseudospectrum(), see there.
  Weight input_weight = Weight::identity;
  Counts counts;
  Seconds seconds;
  /// The poles that were factorised.
  std::vector<std::complex<double>> poles;
  /// Sentences for people. Their wording may change.
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
};

/// For resolvent().
struct ResolventOptions : AmplificationOptions {
  /// How many gains at each frequency.
  int gains = 1;
  /// P, whose range map is the domain map of A; it need not be square. Empty: B.
  Matrix input;
  /// C, whose domain map is that of A; it need not be square. Empty: the identity.
  Matrix output;
  /// U, on the domain map of P; like `weight`, but for the forcing.
  Matrix input_weight;
  /// Whether to call stability() too, and warn unless the system is stable.
  bool check_stability = true;
};

/// The answer at one frequency.
struct Gains {
  double omega = 0;
  /// The largest singular values of C (i omega B - A)^-1 P, largest first. Those beyond its rank
  /// are zero. On an eigenvalue, all are infinite.
  std::vector<double> gains;
  /// An estimate of the largest absolute error among them.
  double error = 0;
  bool has_converged = false;
  /// With `vectors`: for each finite gain that is not zero, the forcing f and the response y, of
  /// unit norm in their weights. The output for f is the gain times y.
  std::vector<ComplexVector> forcings;
  std::vector<ComplexVector> responses;
};

/// The answer of resolvent().
struct ResolventResult : AmplificationResult {
  /// In the order of the frequencies that were given.
  std::vector<Gains> frequencies;
};

/// The leading gains from a harmonic forcing to the output, at each angular frequency.
ResolventResult resolvent(const Pencil& pencil, const std::vector<double>& omegas,
                          const ResolventOptions& options = {});

/// The answer at one time.
struct Growth {
  double time = 0;
  /// The largest |q(t)|^2 / |q(0)|^2 without forcing, over the states that meet the constraints.
  double gain = 0;
  /// An estimate of its absolute error.
  double error = 0;
  bool has_converged = false;
  /// With `vectors`: the optimal q(0), of unit norm, and the q(t) that it becomes.
  ComplexVector initial_state;
  ComplexVector final_state;
};

/// The answer of growth(). Both states are measured with `weight`.
struct GrowthResult : AmplificationResult {
  /// In the order of the times that were given.
  std::vector<Growth> times;
};

/// The optimal transient growth at each time, which must not be negative.
GrowthResult growth(const Pencil& pencil, const std::vector<double>& times,
                    const AmplificationOptions& options = {});

/// Equally spaced points in a rectangle, with its edges.
struct Grid {
  Rectangle region;
  /// At least 2 each.
  int re_points = 41;
  int im_points = 41;
};

/// The answer of pseudospectrum(). The forcing and the state are both measured with `weight`.
struct PseudospectrumResult : AmplificationResult {
  /// The coordinates of the grid, rising.
  std::vector<double> re;
  std::vector<double> im;
  /// norm[j][i] is that of (z B - A)^-1 B at z = re[i] + i im[j]; infinite on an eigenvalue.
  std::vector<std::vector<double>> norm;
  /// Likewise, an estimate of its absolute error, and whether that meets the tolerance.
  std::vector<std::vector<double>> error;
  std::vector<std::vector<bool>> has_converged;
};

/// The norm of the resolvent on a grid. It returns no vectors; eigs() with Options::region gives
/// the eigenvalues there.
PseudospectrumResult pseudospectrum(const Pencil& pencil, const Grid& grid,
                                    const AmplificationOptions& options = {});

}  // namespace rakes
