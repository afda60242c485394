// The scaled companion pencil of a polynomial, and the ways between their vectors.
//
// Unknown j becomes the chain x_j, (z / g) x_j, ..., with as many members as the highest power of z
// in column j. So the zero columns of a leading coefficient add no infinite eigenvalues. The scale
// g = (|A0| / |Ad|)^(1/d) and the common factor of the coefficients are those of Fan, Lin and Van
// Dooren, "Normwise scaling of second order polynomial matrices", SIAM J. Matrix Anal. Appl. 26
// (2004), as powers of two. The pencil has the polynomial's own finite eigenvalues.
#pragma once

#include <vector>

#include "polynomial/coefficients.hpp"

namespace rakes::polynomial {

/// Vectors are complex. The members that make something are collective.
class Companion {
 public:
  /// The coefficients must outlive this.
  explicit Companion(const Coefficients& coefficients);

  const space::Layout& layout() const { return layout_; }
  /// g.
  double scale() const { return std::ldexp(1.0, scale_exponent_); }

  /// The last row of a chain is that of the polynomial. Each other one says that the next member
  /// is z / g times its own.
  Pencil pencil() const;

  /// The eigenvector of the pencil for one of the polynomial.
  space::Block lift(Complex value, const space::Block& x) const;
  /// A multiple of the polynomial's eigenvector, from the first or the last members of the chains.
  space::Block from_first(const space::Block& y) const;
  space::Block from_last(Complex value, const space::Block& y) const;
  /// The polynomial's left eigenvector.
  space::Block from_left(const space::Block& y) const;

 private:
  std::size_t length(std::size_t unknown) const { return starts_[unknown + 1] - starts_[unknown]; }
  std::vector<std::int64_t> member_ids() const;
  std::int64_t id_of(std::int64_t unknown_id, std::size_t member) const;

  const Coefficients& coefficients_;
  std::vector<std::size_t> starts_;  ///< the first local row of each chain, and the end
  std::int64_t least_id_;
  space::Layout layout_;
  int scale_exponent_ = 0;
  int factor_exponent_ = 0;
};

}  // namespace rakes::polynomial
