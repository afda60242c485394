// A block process on a small pencil, beside that pencil as dense matrices.
#pragma once

#include "certificate/block_process.hpp"
#include "certificate/bound.hpp"
#include "krylov/fixture.hpp"

namespace rakes::test {

/// Everything refers to the scaled pencil.
class Rig {
 public:
  explicit Rig(const Problem& problem);

  const Dense& a() const { return bench_.a; }
  const Dense& b() const { return bench_.b; }
  double unit() const { return bench_.pencil.unit(); }

  /// Takes the span of these columns for an invariant subspace, from the next start on.
  void lock(const Dense& vectors);
  void start(std::uint64_t seed);
  /// Steps, and then a probe.
  void expand(Complex pole, int steps);
  const certificate::Relation& relation() const { return process_->relation(); }

  /// The Gaussian block, in the coordinates of the basis.
  Dense start_block() const;
  /// V F
  Dense represented_start() const;
  /// A - R X^H, of which the bound speaks.
  Dense deflated_a() const { return a() - residuals_ * locked_.adjoint(); }
  /// The largest |y^H V0| over the bound, among the eigenvalues that are not locked. Also expects
  /// that no disc holds an eigenvalue unless its threshold allows that.
  double worst_ratio(const certificate::Relation& relation) const;

  /// May change the right-hand side of each solve.
  std::function<void(Dense&)> spoil;
  bool ignores_locking_error = false;

 private:
  Dense whole(const space::Block& block) const;
  space::Block spread(const Dense& vectors) const;
  space::Block solve(Complex pole, const space::Block& rhs);

  Workbench<Complex> bench_;
  certificate::Draw draw_;
  space::WeightedMass mass_;
  Eigen::VectorXd weights_;
  Dense locked_;
  Dense residuals_;
  std::optional<certificate::BlockProcess> process_;
};

/// Both terms of the bound at a point.
double bound_at(const certificate::Relation& relation, Complex z);

}  // namespace rakes::test
