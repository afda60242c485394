#pragma once

/// \file
/// How much B dq/dt = A q + P f amplifies a forcing or an initial state. See docs/analyses.md.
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
  std::size_t done = 0;   ///< frequencies, times or points so far
  std::size_t total = 0;  ///< those that were asked for
  Counts counts;          ///< the work so far
  double seconds = 0;     ///< since the call began
};

/// What the three analyses share. Every rank must pass the same values.
struct AmplificationOptions {
  /// Of these, `solver`, `solver_parameters`, `shifted_solver`, `preconditioner`, `threads`,
  /// `cache_megabytes`, `boundary_rows`, `seed`, `time_limit`, `stop` and `notify` are used. The
  /// check of stability in resolvent() takes them all.
  Options solver;
  /// The relative error that a gain may have: at least 1e-10, and less than 1.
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
enum class Weight {
  given,     ///< the caller's weight
  mass,      ///< B
  identity,  ///< none, so it is the 2-norm
};

/// What the three results share.
struct AmplificationResult {
  /// Converged if every entry is there and meets the tolerance.
  Status status = Status::not_converged;
  /// Whether `stop` or the time limit ended the call. Entries that were not reached hold NaN.
  bool was_interrupted = false;
  /// The order of the pencil.
  std::int64_t size = 0;
  /// What measured the output.
  Weight weight = Weight::identity;
  /// What measured the forcing or the initial state.
  Weight input_weight = Weight::identity;
  /// The work done, without that of any eigensolve.
  Counts counts;
  /// The time taken.
  Seconds seconds;
  /// The poles that were factorised.
  std::vector<std::complex<double>> poles;
  /// Doubts about the input or the answer, as sentences for people. Their wording may change.
  std::vector<std::string> warnings;
  /// Likewise, how the pencil was simplified.
  std::vector<std::string> notes;
};

/// The options of resolvent().
struct ResolventOptions : AmplificationOptions {
  /// How many gains at each frequency, from 1 to 100.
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
  /// The angular frequency.
  double omega = 0;
  /// The largest singular values of C (i omega B - A)^-1 P, largest first. Those beyond its rank
  /// are zero. On an eigenvalue, all are infinite.
  std::vector<double> gains;
  /// An estimate of the largest absolute error among them. Infinite if no true solve could check
  /// it.
  double error = 0;
  /// Whether the errors meet the tolerance.
  bool has_converged = false;
  /// With `vectors`: for each finite gain that is not zero, the forcing f, of unit norm in its
  /// weight.
  std::vector<ComplexVector> forcings;
  /// Likewise the response y. The output for f is the gain times y.
  std::vector<ComplexVector> responses;
};

/// The answer of resolvent().
struct ResolventResult : AmplificationResult {
  /// In the order of the frequencies that were given.
  std::vector<Gains> frequencies;
};

/// The leading gains from a harmonic forcing to the output, at each angular frequency.
/// Collective. Throws InputError for bad input, such as no frequency or an indefinite weight.
ResolventResult resolvent(const Pencil& pencil, const std::vector<double>& omegas,
                          const ResolventOptions& options = {});

/// The answer at one time.
struct Growth {
  /// The time t.
  double time = 0;
  /// The largest |q(t)|^2 / |q(0)|^2 without forcing, over the states that meet the constraints.
  double gain = 0;
  /// An estimate of its absolute error, that of the solves included.
  double error = 0;
  /// Whether that meets the tolerance.
  bool has_converged = false;
  /// With `vectors`: the optimal q(0), of unit norm.
  ComplexVector initial_state;
  /// With `vectors`: the q(t) that it becomes.
  ComplexVector final_state;
};

/// The answer of growth(). Both states are measured with `weight`.
struct GrowthResult : AmplificationResult {
  /// In the order of the times that were given.
  std::vector<Growth> times;
};

/// The optimal transient growth at each time.
/// Collective. Throws InputError for bad input, such as a negative time or an indefinite weight.
GrowthResult growth(const Pencil& pencil, const std::vector<double>& times,
                    const AmplificationOptions& options = {});

/// Equally spaced points in a rectangle, with its edges; at most a million in all.
struct Grid {
  Rectangle region;    ///< finite, and of positive width and height
  int re_points = 41;  ///< along the real axis; at least 2
  int im_points = 41;  ///< along the imaginary axis; at least 2
};

/// The answer of pseudospectrum(). The forcing and the state are both measured with `weight`.
struct PseudospectrumResult : AmplificationResult {
  /// The real parts of the grid, rising.
  std::vector<double> re;
  /// Its imaginary parts, rising.
  std::vector<double> im;
  /// norm[j][i] is that of (z B - A)^-1 B at z = re[i] + i im[j]; infinite on an eigenvalue.
  std::vector<std::vector<double>> norm;
  /// Likewise, an estimate of its absolute error.
  std::vector<std::vector<double>> error;
  /// Likewise, whether that meets the tolerance.
  std::vector<std::vector<bool>> has_converged;
};

/// The norm of the resolvent on a grid. It returns no vectors; eigs() with Options::region gives
/// the eigenvalues there. Collective. Throws InputError for bad input, such as an empty grid.
PseudospectrumResult pseudospectrum(const Pencil& pencil, const Grid& grid,
                                    const AmplificationOptions& options = {});

}  // namespace rakes
