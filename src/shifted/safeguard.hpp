// Keeps poles off the eigenvalues, and away from where an iterative solver fails.
#pragma once

#include <rakes/options.hpp>
#include <utility>
#include <vector>

#include "shifted/factor_cache.hpp"

namespace rakes::shifted {

/// The pole that a real basis uses for z: one that is nearly real would give two vectors that are
/// nearly parallel.
Complex representable(Complex z);

class Safeguard {
 public:
  struct Policy {
    bool pencil_is_real = true;
    bool basis_is_real = true;
    /// Whether a pole may leave a place where solves fail, and for which end of the spectrum.
    bool may_retreat = true;
    Which which = Which::rightmost;
    /// The estimate of the largest modulus in the spectrum.
    double spectrum_size = 1;
  };
  /// Each pole that was moved, with where it went.
  using Moves = std::vector<std::pair<Complex, Complex>>;

  Safeguard(FactorCache& cache, Policy policy) : cache_(cache), policy_(policy) {}
  /// Goes on from an earlier run.
  void inherit(Moves moves) { moves_ = std::move(moves); }

  /// Collective. The pole, or a point near it if it lies on an eigenvalue, with its factorisation
  /// ready. Throws InputError if the matrix is singular wherever the pole goes, and SolveFailure if
  /// an iterative solver fails wherever it may retreat to.
  Complex usable(Complex pole);
  /// Where the pole would go, as far as is known without factorising.
  Complex moved(Complex pole) const;

  /// Collective. Moves each cached pole that lies so much closer to one of these finite values than
  /// to the others that its solves hold little else.
  void keep_clear_of(const std::vector<Complex>& values);

  const Moves& moves() const { return moves_; }
  int retreats() const { return retreats_; }

 private:
  Complex nonsingular(Complex pole);
  Complex retreated(Complex pole) const;

  FactorCache& cache_;
  Policy policy_;
  Moves moves_;
  int retreats_ = 0;
  int retreats_in_a_row_ = 0;
};

}  // namespace rakes::shifted
