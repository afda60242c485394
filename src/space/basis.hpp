// The orthonormal basis V, real or complex, in one real Tpetra multivector.
//
// Complex vector j is columns 2j and 2j + 1. Orthogonalisation is classical Gram-Schmidt, twice
// (Giraud, Langou and Rozloznik, Comput. Math. Appl. 50, 2005), in the Euclidean inner product.
#pragma once

#include <functional>

#include "space/block.hpp"
#include "space/small.hpp"

namespace rakes::space {

template <class Scalar>
class Basis {
 public:
  /// Real columns per vector.
  static constexpr Index width = is_complex<Scalar> ? 2 : 1;

  /// Collective. Starts empty, with room for `capacity` vectors; it grows if more are appended.
  Basis(const Layout& layout, Index capacity);

  Index size() const { return size_; }
  const Layout& layout() const { return columns_.layout(); }

  /// The local entries of real column j.
  const double* column(Index j) const { return columns_.column(j); }
  /// Collective. Replaces the vectors by so many orthonormal ones, whose real columns `fill` writes
  /// in turn.
  void assign(Index size, const std::function<void(double*)>& fill);

  /// V y, for as many leading vectors as y has entries. Real only if V and y both are.
  Block combine(const SmallVector& y) const;

  /// Collective. V c, for as many leading vectors as c has rows.
  Block times(const Small<Scalar>& c) const;
  /// Collective. V^H w, for the first `count` vectors. A real basis takes each column as a vector.
  Small<Scalar> coefficients(Index count, const Block& w) const;

  /// Collective. Adds one vector for each of w, and returns C with w = V C, whose new rows are
  /// upper triangular. Once the space is used up the new vectors are zero; the number says how many
  /// are not. They are orthonormal to nine digits. A basis takes either blocks or single vectors.
  std::pair<Small<Scalar>, Index> append_block(Block w);

  /// Collective. Extends the basis so that it spans w, and returns C with w = V C.
  ///
  /// A complex basis takes w as one vector, in two reductions. A real one takes each column as a
  /// vector, in two reductions for one and three for two. What remains of a vector outside the
  /// span is dropped if its norm is at most rounding * (|w| + 1); the basis then grows by less,
  /// and C has fewer rows.
  Small<Scalar> append(Block w, double rounding);

  /// Replaces the vectors from `first` on by their product with q, in place, in one sweep.
  void transform(Index first, const Small<Scalar>& q);

 private:
  struct Projection {
    Small<Scalar> coefficients;  ///< V^H w
    Small<double> gram;          ///< the Gram matrix of the vectors of w, before projecting
  };
  Projection project_out(Block& w) const;
  void reserve(Index columns);
  void store(const Block& w, const Small<double>& combination);

  Block columns_;
  Index size_ = 0;
  /// V^H V - I for a basis of blocks, as far as it is known.
  Small<Scalar> defect_;
};

}  // namespace rakes::space
