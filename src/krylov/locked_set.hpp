// The eigenvalues found so far, each checked against the matrices themselves.
#pragma once

#include <rakes/result.hpp>
#include <vector>

#include "krylov/decomposition.hpp"
#include "krylov/ritz.hpp"

namespace rakes::krylov {

/// An eigenpair of the user's pencil, with an estimate of the error in its value.
struct Found {
  Eigenpair pair;
  double error = 0;
};

/// What a value must meet.
struct Acceptance {
  double tolerance = 0;
  /// Beyond this modulus it may be an infinite eigenvalue that rounding has blurred.
  double doubtful_modulus = 0;
};

/// Members that are not const, and eigenpairs(), are collective. Rank 0's Schur form counts.
template <class Scalar>
class LockedSet {
 public:
  LockedSet(const space::ScaledPencil& pencil, Acceptance acceptance, shifted::FactorCache& cache)
      : pencil_(pencil), acceptance_(acceptance), cache_(cache) {}

  /// In the order of the locked columns.
  const std::vector<RitzValue>& values() const { return values_; }

  /// Ends a pass. Takes the Schur form of the whole pair, its values, and a plan for each. A value
  /// whose residual in A and B belies its estimate is not locked. Returns which of them are.
  std::vector<bool> lock(Decomposition<Scalar>& decomposition, RotatedPair<Scalar> schur_form,
                         const std::vector<RitzValue>& values, const std::vector<Locking>& plan);

  /// The eigenpairs for these indices of values(), in that order, as far as they pass their check.
  std::vector<Found> eigenpairs(const Decomposition<Scalar>& decomposition,
                                const std::vector<std::size_t>& indices) const;

  /// Goes on from saved values, once the decomposition is loaded.
  void load(const Decomposition<Scalar>& decomposition, const std::vector<RitzValue>& values);

 private:
  bool accepts(Complex value, const space::BackwardErrors& errors) const;
  bool survives_purifying(Complex value, const space::Block& x);
  /// Cuts the decomposition down to the values that the plan and their estimated residuals admit.
  void lock_as_planned(Decomposition<Scalar>& decomposition, RotatedPair<Scalar> schur_form,
                       const std::vector<RitzValue>& values, const std::vector<Locking>& plan);
  /// Checks the values against A and B, and marks those that pass as locked. Returns 1 for each
  /// that fails, and otherwise 0.
  std::vector<int> check(const Decomposition<Scalar>& decomposition,
                         const std::vector<Locking>& plan);
  /// Cuts it down further, to those that passed check(). Takes the values that lock() was given.
  void drop_failed(Decomposition<Scalar>& decomposition, const std::vector<RitzValue>& values,
                   const std::vector<int>& failed);
  /// Reads the locked Schur form, and matches its values to the given ones.
  void read(const Decomposition<Scalar>& decomposition, const std::vector<RitzValue>& values,
            std::vector<std::size_t> sources);
  space::SmallVector independent_copy(std::size_t j, const std::vector<space::SmallVector>& others,
                                      Complex& value) const;

  const space::ScaledPencil& pencil_;
  Acceptance acceptance_;
  shifted::FactorCache& cache_;
  std::vector<RitzValue> values_;
  std::vector<std::size_t> sources_;  ///< for each value, its index in the last call of lock()
  Small<Complex> vectors_;            ///< the eigenvectors' coordinates in the basis
};

}  // namespace rakes::krylov
