#pragma once

/// \file
/// The base class of a solver or a preconditioner of your own.

#include <Tpetra_MultiVector_fwd.hpp>
#include <rakes/error.hpp>

namespace rakes {

/// Solves with A - pole B for one pole, exactly or roughly. Options::shifted_solver and
/// Options::preconditioner make one for each pole; docs/library.md has examples.
///
/// The matrices and the pole are the caller's own, unscaled. For the pole at infinity, which has an
/// infinite real part and comes only if asked for, the matrix is B. A factory returns null to say
/// that the matrix is singular; rakes then moves the pole.
///
/// The solves are collective. One that throws on any rank makes rakes throw on all, provided that
/// it leaves no other rank waiting in a collective call of its own.
class ShiftedSolver {
 public:
  /// On the domain map of A. One column if the pencil and the pole are real, and otherwise two:
  /// the real and the imaginary part of one vector.
  using Vector = Tpetra::MultiVector<>;

  /// Called when rakes has no more use, or no more room, for this pole.
  virtual ~ShiftedSolver() = default;

  /// x = (A - pole B)^-1 rhs. x is zero on entry. rakes measures the true residual itself.
  virtual void solve(const Vector& rhs, Vector& x) = 0;

  /// x = (A - pole B)^-H rhs, with the conjugate transpose. Left eigenvectors, gains and growth
  /// need it. Unless it is overridden, it throws InputError.
  virtual void solve_adjoint(const Vector& /*rhs*/, Vector& /*x*/) {
    throw InputError("left eigenvectors need ShiftedSolver::solve_adjoint(), which is not defined");
  }

  /// The memory that this object holds on this rank, which counts against
  /// Options::cache_megabytes.
  virtual double megabytes() const { return 0; }

  /// Return true to get several vectors in one call, side by side, each in its one or two columns.
  virtual bool takes_blocks() const { return false; }
};

}  // namespace rakes
