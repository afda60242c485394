// Solves with (beta A - alpha B) at any pole, keeping factorisations within a memory budget.
#pragma once

#include <list>
#include <optional>
#include <vector>

#include "shifted/checked_factors.hpp"

namespace rakes::shifted {

/// The two conjugate poles of a real pencil share one factorisation. prepare() and solve() are
/// collective, and the rest gives the same answer on every rank.
class FactorCache {
 public:
  /// Collective. Without a budget (megabytes per rank), takes a share of the machine's memory.
  FactorCache(const space::ScaledPencil& pencil, std::unique_ptr<DirectSolver> solver,
              std::optional<double> budget);

  /// Factorises at the pole unless that is cached. False if the matrix is singular there.
  bool prepare(Complex pole);
  /// Prepares the pole if need be, and throws Error if the matrix is singular there.
  space::Block solve(Complex pole, const space::Block& rhs);
  /// Frees the factorisation of a pole that will not be used again.
  void forget(Complex pole);

  /// The cached poles; for a real pencil, those in the upper half-plane.
  std::vector<Complex> poles() const;
  /// Of the pole prepared last: about its imaginary part over its distance from the spectrum.
  double imaginary_share() const { return entries_.front().factors.imaginary_share(); }
  /// The size of the latest factorisation.
  const FactorSize& factor_size() const { return latest_size_; }
  /// The worst backward error measured for any factorisation in use so far.
  double backward_error() const { return backward_error_; }
  const Work& work() const { return work_; }

 private:
  struct Entry {
    Complex pole;
    CheckedFactors factors;
  };
  Complex canonical(Complex pole) const;
  void make_room(Complex pole);

  const space::ScaledPencil& pencil_;
  std::unique_ptr<DirectSolver> solver_;
  double budget_;
  std::list<Entry> entries_;  ///< the most recently used first
  FactorSize latest_size_;
  double backward_error_ = 0;
  Work work_;
};

}  // namespace rakes::shifted
