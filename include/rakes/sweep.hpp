#pragma once

/// \file
/// Eigenvalues at given values of a parameter, joined into branches. See docs/analyses.md.

#include <complex>
#include <cstddef>
#include <functional>
#include <limits>
#include <rakes/error.hpp>
#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <rakes/result.hpp>
#include <string>
#include <vector>

namespace rakes {

/// The answer at one value of the parameter.
struct SweepPoint {
  /// The value of the parameter.
  double parameter = 0;
  /// As eigs() gives it, but see SweepOptions::keep_vectors.
  Result result;
  /// Stable or marginal only if the certificate covers the right half-plane, within its radius.
  Verdict verdict = Verdict::inconclusive;
  /// Whether only the modes of the point before were followed, and no others were looked for. The
  /// pairs are then eigenpairs, but need not be the most wanted ones.
  bool was_followed = false;
  /// For each pair, its index in SweepResult::branches.
  std::vector<std::size_t> branches;
};

/// One mode along neighbouring points. It ends where the mode is no longer among the wanted ones.
struct Branch {
  /// The index in SweepResult::points of the first value.
  std::size_t first_point = 0;
  /// Its eigenvalue at that point and at each that follows.
  std::vector<std::complex<double>> values;
};

/// Two points of which one has an unstable eigenvalue and the other shows none. They are
/// neighbours, unless the points between them did not converge.
struct SweepOnset {
  /// The index in SweepResult::points of the one that shows none.
  std::size_t stable_point = 0;
  /// That of the other.
  std::size_t unstable_point = 0;
  /// Whether the certificate at the stable point rules out an unstable eigenvalue.
  bool is_certified = false;
  /// The index in SweepResult::branches of the mode that crosses first.
  std::size_t branch = 0;
  /// Its index in the pairs of the unstable point.
  std::size_t pair = 0;
  /// Where its growth rate is zero, by interpolation through up to four points.
  /// NaN if an unstable mode's branch does not reach the stable point.
  double parameter = std::numeric_limits<double>::quiet_NaN();
  /// Its |Im| there. NaN as `parameter` is.
  double frequency = std::numeric_limits<double>::quiet_NaN();
  /// An estimate of the error in `parameter`: its change when a point is left out. With two points
  /// it is the distance to the further one.
  double error = std::numeric_limits<double>::quiet_NaN();
};

/// The answer of sweep(). Apart from the vectors and the seconds it is the same on every rank.
struct SweepResult {
  /// Converged if there is a point for every parameter, and each has converged.
  Status status = Status::not_converged;
  /// Whether `stop` or the time limit ended the sweep. The unfinished point is left out.
  bool was_interrupted = false;
  /// In the order of the parameters.
  std::vector<SweepPoint> points;
  /// Every mode that was wanted at some point.
  std::vector<Branch> branches;
  /// Each loss or recovery of stability.
  std::vector<SweepOnset> onsets;
  /// The sums over the eigensolves of this call.
  Counts counts;
  /// The outcome in words.
  std::string statement;
};

/// How sweep() works. Every rank must pass the same values.
struct SweepOptions {
  /// For each point, as for eigs(). `warm_start` is for the first point, and `time_limit` for the
  /// whole sweep. A checkpoint is refused.
  Options solver;
  /// Called on every rank when a point has been solved, with the sweep so far. The new point is
  /// the last, and has its vectors.
  std::function<void(const SweepResult&)> on_point;
  /// If not, the vectors of all points but the last are null.
  bool keep_vectors = true;
  /// The points of an earlier sweep with the same pencils and options, in their order. Their
  /// parameters are not solved again. Their vectors may be null, and their `branches` empty.
  std::vector<SweepPoint> finished;
  /// Without a certificate, whether the points between the first and the last only follow modes.
  /// If the last then shows a leading or unstable mode that was not followed, the sweep goes back
  /// and searches them all.
  bool follow = true;
};

/// Computes selected eigenvalues at each value of a parameter, joins them into branches, and finds
/// where B dx/dt = A x loses or regains its stability.
///
/// The parameters must rise or fall throughout. Each point starts from the vectors of the one
/// before, if it has the same global indices, and keeps the ordering of the frontal LU, if it has
/// the same pattern.
///
/// `pencil_at` is called for each point to solve, on every rank. If it or `on_point` throws on
/// some ranks, this throws on all, provided that no other rank is left waiting in a collective call
/// of its own. Its first call must throw on all ranks or on none.
///
/// Collective, and throws as eigs() does.
SweepResult sweep(const std::function<Pencil(double)>& pencil_at,
                  const std::vector<double>& parameters, const SweepOptions& options = {});

}  // namespace rakes
