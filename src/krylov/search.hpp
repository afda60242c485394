// The search: the restarted rational Krylov iteration of Camps, Meerbergen and Vandebril, "A
// rational QZ method", SIAM J. Matrix Anal. Appl. 40 (2019), section 7. A pass runs from one start
// vector, with the locked values deflated, and ends by locking what has converged.
#pragma once

#include "krylov/locked_set.hpp"

namespace rakes::krylov {

/// Rank 0 alone calls extract(), and its arguments count for restart() and lock(). The other
/// members that are not const are collective.
template <class Scalar>
class Search {
 public:
  Search(const space::ScaledPencil& pencil, shifted::FactorCache& cache, Acceptance acceptance,
         Index capacity)
      : cache_(cache),
        decomposition_(pencil, capacity),
        locked_(pencil, acceptance, cache),
        ritz_{decomposition_.active_pair(), {}, {}} {}

  /// Begins a pass.
  void start(space::Block vector) { decomposition_.start(std::move(vector)); }
  /// Applies (A - pole B)^-1 B to the start vector, which removes its parts along infinite
  /// eigenvalues up to this index: Meerbergen and Spence, Math. Comp. 66 (1997).
  void purify(Complex pole, Index index);
  void expand(Complex pole) { decomposition_.expand(pole, cache_); }
  /// The locked values, then the Ritz values of the pass.
  std::vector<RitzValue> extract();
  /// Filters the basis. Takes a fate for each Ritz value of the latest extraction.
  void restart(const std::vector<Fate>& fates);
  /// Ends the pass. Takes a plan for each value of the latest extraction, and returns which are
  /// locked now.
  std::vector<bool> lock(std::vector<Locking> plan);

  const Decomposition<Scalar>& decomposition() const { return decomposition_; }
  const LockedSet<Scalar>& locked() const { return locked_; }
  /// As Decomposition::load(), with the locked values.
  void load(Small<Scalar> h, Small<Scalar> g, const std::vector<RitzValue>& locked, Index vectors,
            const std::function<void(double*)>& read);

 private:
  std::vector<RitzValue> values() const;

  shifted::FactorCache& cache_;
  Decomposition<Scalar> decomposition_;
  LockedSet<Scalar> locked_;
  Ritz<Scalar> ritz_;
};

}  // namespace rakes::krylov
