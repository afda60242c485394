// What the cache asks of any way to solve shifted systems: direct, iterative or the caller's own.
// Everything refers to the scaled pencil, and every call but quality() is collective.
#pragma once

#include <memory>
#include <rakes/error.hpp>

#include "shifted/pole.hpp"
#include "space/block.hpp"

namespace rakes::space {
class Groups;
}

namespace rakes::shifted {

/// What has been spent on factorising and solving. Probes and refinement steps are solves too.
struct Work {
  Counts counts;
  Seconds seconds;
};

/// The size of a factorisation. It is the same on every rank, and from run to run.
struct FactorSize {
  double entries = 0;    ///< the work of one solve, in entries of L and U as MUMPS reads them
  double flops = 0;      ///< to compute them
  double megabytes = 0;  ///< on the rank that holds the most
};

/// What is known of the solves at one pole. It is the same on every rank.
struct Quality {
  FactorSize size;
  /// The worst |rhs - M x| / (|x| + |rhs|) measured so far. The coverage bound allows for it.
  double backward_error = 0;
  /// The share of a trial solution, for a real right-hand side, that is imaginary.
  double imaginary_share = 0;
  /// The work of an iterative solve, in any one unit. Zero where all poles cost about the same.
  double effort = 0;
};

/// M = beta A - alpha B, or its conjugate transpose.
enum class Side { plain, adjoint };

/// An iterative solve that ended short of a usable accuracy. Every rank throws it.
class SolveFailure : public Error {
 public:
  using Error::Error;
};

/// Solves with the matrix of one pole.
class PoleSolver {
 public:
  virtual ~PoleSolver() = default;
  /// For `count` vectors. The solution is complex if the matrix or the right-hand side is.
  virtual space::Block solve(const space::Block& rhs, space::Index count, Side side,
                             Work& work) = 0;
  /// The same, but an iterative solver may stop at this relative residual. quality() does not
  /// cover the result.
  virtual space::Block solve_roughly(const space::Block& rhs, space::Index count,
                                     double /*roughness*/, Work& work) {
    return solve(rhs, count, Side::plain, work);
  }
  virtual Quality quality() const = 0;
};

class Backend {
 public:
  virtual ~Backend() = default;
  /// Null if the matrix is singular to working precision. Throws Error for any other failure.
  virtual std::unique_ptr<PoleSolver> prepare(const Pole& pole, Work& work) = 0;
  /// If not null, the backend and its solvers work within this rank's group, on its layout.
  virtual const space::Groups* groups() const { return nullptr; }
};

}  // namespace rakes::shifted
