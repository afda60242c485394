#pragma once

/// \file
/// What to compute and how.

#include <Teuchos_RCP.hpp>
#include <complex>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <rakes/progress.hpp>
#include <rakes/result.hpp>
#include <string>
#include <vector>

namespace Teuchos {
class ParameterList;
}

namespace rakes {

class ShiftedSolver;

/// Makes a ShiftedSolver for A - pole B, given the pole. It is called on every rank.
using ShiftedSolverFactory = std::function<std::shared_ptr<ShiftedSolver>(std::complex<double>)>;

/// Which eigenvalues are wanted.
enum class Which {
  rightmost,  ///< largest real part
  leftmost,   ///< smallest real part
  nearest,    ///< closest to Options::target, or to zero without one
  largest,    ///< largest modulus among the finite ones
  region,     ///< all of those in Options::region
};

/// The arithmetic of the basis.
enum class Arithmetic {
  automatic,  ///< real for a real pencil, so that conjugate pairs are exact
  complex,    ///< complex for every pencil
};

/// What becomes of rows that only impose a boundary condition. See docs/matrices.md.
enum class BoundaryRows {
  automatic,  ///< except in a map, a row with a penalty on its diagonal sets its unknown to zero
  drop,       ///< in a map too, and so does a row with only 1 or -1 on A's diagonal and 1 on B's
  keep,       ///< the pencil is taken literally
};

/// Whether the dense kernel may answer.
enum class Dense {
  automatic,  ///< where it is cheaper, unless the caller has chosen poles or a solver
  never,      ///< the iteration does everything
};

/// A closed rectangle in the complex plane.
struct Rectangle {
  double min_re = 0;  ///< the left edge
  double max_re = 0;  ///< the right edge
  double min_im = 0;  ///< the lower edge
  double max_im = 0;  ///< the upper edge
};

/// What to compute and how. rakes chooses whatever is left empty.
/// Every rank must pass the same values. See docs/library.md, and docs/command-line.md for the
/// limits of each value. A pole is a shift at which rakes solves with A - pole B.
///
/// The callbacks are called on every rank at the same points. If one throws on any rank, the call
/// throws on all, provided that no other rank waits in a collective call of its own.
struct Options {
  /// How many eigenvalues. A conjugate pair that ties is never cut, so one more may come back.
  /// Not used with a region.
  int count = 6;
  /// Empty: nearest with a target, region with a region, otherwise rightmost.
  std::optional<Which> which;
  /// The point to be nearest to, and the first pole.
  std::optional<std::complex<double>> target;
  /// Find every eigenvalue in here.
  std::optional<Rectangle> region;
  /// Bounds both the residual relative to the eigenvalue and the backward error.
  double tolerance = 1e-10;

  /// Poles to use in turn, and no others; an infinite real part is the pole at infinity.
  /// Giving poles turns certification off.
  std::vector<std::complex<double>> poles;
  /// Steps at which the iteration restarts; the basis then holds one vector more.
  std::optional<int> max_basis;
  /// Vectors that a restart removes.
  std::optional<int> restart_length;
  /// Give up after this many restarts.
  std::optional<int> max_restarts;
  /// Whether the basis may be real.
  Arithmetic arithmetic = Arithmetic::automatic;

  /// Search and certify within this modulus only.
  std::optional<double> radius;
  /// Go on until a bound shows that no wanted eigenvalue was missed.
  bool certify = true;

  /// Compute left eigenvectors and condition numbers too.
  bool left = false;

  /// "frontal", "mumps", "belos", or the name of a stock Amesos2 solver such as "klu2". Empty:
  /// Belos for a matrix-free pencil or with a preconditioner; the frontal LU on a few
  /// ranks, if one of them has the room; and otherwise MUMPS, where built.
  std::string solver;
  /// Settings for Belos and Ifpack2; see docs/trilinos.md.
  Teuchos::RCP<const Teuchos::ParameterList> solver_parameters;
  /// The groups into which the ranks are split, each to factorise and solve at its own poles.
  std::optional<int> pole_groups;
  /// Megabytes per rank for cached factorisations. One factorisation is always kept.
  std::optional<double> cache_megabytes;
  /// Start vectors depend on this and on the global row, not on the number of ranks.
  std::uint64_t seed = 1;

  /// The file that saves the state of the run, at intervals and when it is stopped.
  std::string checkpoint;
  /// Seconds between checkpoints.
  double checkpoint_interval = 600;
  /// Go on from the checkpoint, if that file exists. Otherwise the first save replaces it.
  bool resume = false;
  /// Seconds after which the run stops, as if `stop` had asked for it.
  std::optional<double> time_limit;
  /// Also run the Teuchos timers "rakes: total", "rakes: factorizations" and "rakes: solves". They
  /// are global, so two calls that set this must not overlap in one process.
  bool timers = false;

  /// Called whenever the Ritz values have been computed anew.
  std::function<void(const Progress&)> monitor;
  /// Called between steps. If it returns true on any rank, the run saves its checkpoint and
  /// returns what has converged.
  std::function<bool()> stop;
  /// Returns the pole of the next step; rank 0's answer counts. The first call sees no values yet.
  /// Where the wanted values may lie far out, rakes first takes a few steps of its own there.
  std::function<std::complex<double>(const Progress&)> pole_rule;
  /// Replaces `which`: the values with the lowest keys are wanted. Turns certification off.
  /// Unlike the others, it is called on rank 0 alone.
  std::function<double(std::complex<double>)> ordering;
  /// Your own accurate solver, which replaces `solver`.
  ShiftedSolverFactory shifted_solver;
  /// Approximate solves that precondition Belos, in place of Ifpack2.
  ShiftedSolverFactory preconditioner;

  /// The first pass starts from a mix of these. An imaginary part may be null.
  std::vector<ComplexVector> start_vectors;
  /// The pairs of a nearby pencil, such as the last one along a parameter. The first pass follows
  /// them; without `certify`, nothing else is searched for.
  std::vector<Eigenpair> warm_start;

  /// Which boundary rows to leave out.
  BoundaryRows boundary_rows = BoundaryRows::automatic;
  /// Whether small blocks and small or stubborn pencils may go to the dense kernel.
  Dense dense = Dense::automatic;
  /// Called with a sentence for people as soon as there is one: how the pencil was simplified, a
  /// doubt about the input, a value that settles the verdict.
  std::function<void(const std::string&)> notify = nullptr;
  /// The threads of the frontal LU on each rank. Empty: one. They make no call to MPI.
  std::optional<int> threads = std::nullopt;
  /// If a wanted eigenvalue is missing, the run ends certified with at most this chance. It must
  /// be above 0 and at most 0.5.
  double miss_probability = 1e-6;
};

}  // namespace rakes
