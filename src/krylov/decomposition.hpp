// The rational Krylov decomposition A V G = B V H.
//
// V has k + 1 orthonormal columns and (H, G) is a (k + 1) x k Hessenberg pair whose subdiagonal
// ratios are the poles. Ruhe, "Rational Krylov: a practical algorithm for large sparse nonsymmetric
// matrix pencils", SIAM J. Sci. Comput. 19 (1998); for a real basis with complex poles, Ruhe, "The
// rational Krylov algorithm for nonsymmetric eigenvalue problems III", BIT 34 (1994).
#pragma once

#include "krylov/rotated_pair.hpp"
#include "shifted/factor_cache.hpp"
#include "space/basis.hpp"

namespace rakes::krylov {

/// The matrix on the right-hand side of a shifted solve. Both give the same space.
enum class Operand {
  best,  ///< B for a pole near the spectrum and A for one far away, which avoids cancellation
  b,     ///< always B: the new column of G then holds nothing of B's null space
};

/// Members that are not const are collective. Each column of the pair is scaled so that its
/// rounding error is about one unit.
template <class Scalar>
class Decomposition {
 public:
  /// Takes memory for `capacity` columns as it needs it, and grows beyond that if it must.
  Decomposition(const space::ScaledPencil& pencil, Index capacity);

  /// k
  Index size() const { return h_.cols(); }
  /// The leading columns from earlier passes. They span an invariant subspace, in Schur form.
  Index locked() const { return locked_; }
  /// Whether all of V is invariant. The last row of the pair is then zero, and has no vector.
  bool is_invariant() const { return basis_.size() == size(); }
  const Small<Scalar>& h() const { return h_; }
  const Small<Scalar>& g() const { return g_; }
  const space::Basis<Scalar>& basis() const { return basis_; }
  const space::Comm& comm() const { return pencil_.comm(); }

  /// Continues an invariant decomposition from a vector. False if no direction is left.
  bool start(space::Block vector);

  /// One solve. It adds a column, or two for a complex pole of a real basis, or finds that the
  /// space is invariant.
  void expand(Complex pole, shifted::FactorCache& solver, Operand operand = Operand::best);

  /// The part of the pair that is not locked.
  RotatedPair<Scalar> active_pair() const { return {h_, g_, locked_}; }
  /// The same transformation as one of the whole pair.
  RotatedPair<Scalar> whole(const RotatedPair<Scalar>& active) const;
  /// Makes the kept part of the pair the decomposition, rearranging the basis once. Here and in
  /// lock(), every rank must pass the same pair.
  void adopt(const RotatedPair<Scalar>& pair);
  /// Adopts the kept part of a whole Schur form as an invariant subspace, and locks it.
  void lock(RotatedPair<Scalar> schur_form);

  /// Collective. The locked vectors X span an invariant subspace of A - R X^H, where
  /// R = A X - B X H G^-1. This gives R c, for a column of c for each vector.
  space::Block locked_residuals(const Small<Scalar>& c) const;
  /// Collective. R X^H w. A real basis takes each column as a vector.
  space::Block locking_error(const space::Block& w) const {
    return locked_residuals(basis_.coefficients(locked_, w));
  }

  /// Goes on from a saved decomposition. `read` gives each real column of its basis.
  void load(Small<Scalar> h, Small<Scalar> g, Index locked, Index vectors,
            const std::function<void(double*)>& read);

 private:
  space::SmallVector continuation(const shifted::Pole& pole) const;
  void append_step(const shifted::Pole& pole, bool uses_a, space::SmallVector t,
                   const Small<Scalar>& c);
  void append_columns(Small<Scalar> h, Small<Scalar> g);

  const space::ScaledPencil& pencil_;
  space::Basis<Scalar> basis_;
  Small<Scalar> h_ = Small<Scalar>(1, 0);
  Small<Scalar> g_ = Small<Scalar>(1, 0);
  Index locked_ = 0;
};

}  // namespace rakes::krylov
