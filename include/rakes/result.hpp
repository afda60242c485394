#pragma once

/// \file
/// What rakes::eigs() and rakes::stability() return.

#include <Teuchos_RCP.hpp>
#include <Tpetra_Vector_fwd.hpp>
#include <complex>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace rakes {

/// A complex vector as two real ones, both on the domain map of A. rakes returns neither as null.
struct ComplexVector {
  Teuchos::RCP<const Tpetra::Vector<>> real;  ///< the real part
  Teuchos::RCP<const Tpetra::Vector<>> imag;  ///< the imaginary part
};

/// A finite eigenvalue and its right eigenvector. Those in a Result have converged.
struct Eigenpair {
  /// The eigenvalue.
  std::complex<double> value;
  /// x, of unit 2-norm.
  ComplexVector vector;
  /// |Ax - value Bx|_2 / ((|A|_1 + |value| |B|_1) |x|_2), recomputed from A and B.
  double backward_error = 0;
  /// With Options::left: y of unit 2-norm, with y^H A = value y^H B.
  std::optional<ComplexVector> left = std::nullopt;
  /// With Options::left: (|A|_1 + |value| |B|_1) / |y^H B x|. To first order, the error in the
  /// value is at most this times the backward error.
  std::optional<double> condition = std::nullopt;
  /// An estimate of the absolute error in the value, which no scaling of rows or columns changes.
  /// Empty if unknown.
  std::optional<double> error = std::nullopt;
};

/// The points z that meet every bound. A bound that does not apply is infinite, or zero for
/// min_distance.
struct Region {
  double min_re = -std::numeric_limits<double>::infinity();  ///< the left edge
  double max_re = std::numeric_limits<double>::infinity();   ///< the right edge
  double min_im = -std::numeric_limits<double>::infinity();  ///< the lower edge
  double max_im = std::numeric_limits<double>::infinity();   ///< the upper edge
  /// The point from which the two distances are measured.
  std::complex<double> center;
  /// The least |z - center|.
  double min_distance = 0;
  /// The greatest |z - center|.
  double max_distance = std::numeric_limits<double>::infinity();
  /// The greatest |z|.
  double radius = std::numeric_limits<double>::infinity();
};

/// What a certificate rests on.
enum class CoverageMethod {
  random,    ///< a bound from random start vectors, which has a small chance to miss
  dense,     ///< the whole spectrum, from the dense kernel
  definite,  ///< Cholesky factorisations of the Hermitian coefficients of a polynomial
};

/// What is known about the eigenvalues that were not returned. See docs/method.md.
struct Coverage {
  /// Whether a certificate was asked for. If not, only `statement` is set below.
  bool requested = false;
  /// Whether the bound shows that the region holds no eigenvalue but those returned.
  bool certified = false;
  /// If the region held an eigenvalue that was not returned, the run would have ended certified
  /// with at most this chance, over rakes' random vectors. It is not the chance that there is one.
  double miss_probability = 1;
  /// What was to be cleared, whether or not it was.
  Region region;
  /// When not certified: a place that the bound could not clear, if there is one.
  std::optional<std::complex<double>> gap;
  /// All of this in words, with a hint when not certified.
  std::string statement;
  /// How the region was searched.
  CoverageMethod method = CoverageMethod::random;
  /// Whether the whole spectrum is known to lie within the region's radius.
  bool radius_holds_spectrum = false;
};

/// The rows of one kind that only impose a boundary condition.
struct RowCount {
  std::int64_t found = 0;    ///< in the pencil as given
  std::int64_t dropped = 0;  ///< their unknowns are zero, and their eigenvalues are left out
};

/// The boundary rows by kind; see Options::boundary_rows.
struct BoundaryRowCounts {
  RowCount penalty;  ///< a diagonal entry dwarfs all the rest of the matrix
  RowCount lone;     ///< the only entries are 1 or -1 on A's diagonal and 1 on B's
};

/// The work done. A solve counts once, whether its right-hand side is real or complex.
struct Counts {
  std::int64_t factorizations = 0;  ///< or preconditioners, where the solves are iterative
  std::int64_t solves = 0;          ///< with A - pole B, checks and refinement included
  std::int64_t restarts = 0;        ///< of a full basis
  std::int64_t block_solves = 0;    ///< calls of the solver, whatever their width
};

/// Wall-clock seconds on this rank.
struct Seconds {
  double total = 0;           ///< from matrices in memory to the result
  double factorizations = 0;  ///< the part of it spent ordering and factorising
  double solves = 0;          ///< the part of it spent in shifted solves
};

/// Whether every wanted value has converged.
enum class Status {
  converged,      ///< all have
  not_converged,  ///< some have not; the result holds the others
};

/// The answer of eigs(). Apart from the vectors and the seconds it is the same on every rank.
struct Result {
  /// Says nothing of missed eigenvalues; `coverage` does.
  Status status = Status::not_converged;
  /// The order of the pencil.
  std::int64_t size = 0;
  /// Most wanted first, one entry per value and copy. Holds what converged, whatever the status.
  std::vector<Eigenpair> pairs;
  /// The certificate.
  Coverage coverage;
  /// The work done.
  Counts counts;
  /// The time taken.
  Seconds seconds;
  /// Doubts about the input or the answer, as sentences for people. Their wording may change.
  std::vector<std::string> warnings;
  /// The finite poles that were used, each once. For a real basis each stands for its conjugate
  /// too.
  std::vector<std::complex<double>> poles;
  /// Whether Options::stop or the time limit ended the run before its goal was met.
  bool was_interrupted = false;
  /// Whether the run went on from a checkpoint. Counts and seconds are those of this call alone.
  bool was_resumed = false;
  /// Why a checkpoint could not be written, if so. That stops the run, and the last file stays.
  std::string checkpoint_failure;
  /// How many rows were recognised as boundary conditions, and how many were left out.
  BoundaryRowCounts boundary_rows;
  /// Sentences for people on how the pencil was simplified. Their wording may change.
  std::vector<std::string> notes;
};

/// Whether B dx/dt = A x is stable.
enum class Verdict {
  stable,        ///< certified: no eigenvalue in the right half-plane, within the radius
  unstable,      ///< an eigenvalue lies to the right by more than its error estimate
  marginal,      ///< the leading real part is within its error estimate of zero
  inconclusive,  ///< no unstable eigenvalue was found, but one could not be ruled out
};

/// The answer of stability(). The pairs are the eigenvalues that are unstable, or within their
/// error of that, or else the leading one.
struct StabilityResult : Result {
  /// The answer to the question.
  Verdict verdict = Verdict::inconclusive;
  /// Whether the certificate shows that the first pair is the rightmost within the radius.
  bool knows_leader = false;
};

}  // namespace rakes
