// The coefficients of P(z) = A0 + z A1 + ... + z^d Ad, and products with P.
//
// Backward errors and condition numbers after Tisseur, "Backward error and condition of polynomial
// eigenvalue problems", Linear Algebra Appl. 309 (2000).
#pragma once

#include <complex>
#include <rakes/pencil.hpp>
#include <vector>

#include "space/merged_pencil.hpp"

namespace rakes::polynomial {

using Complex = std::complex<double>;
/// A factor for each coefficient.
using Factors = std::vector<Complex>;

/// One coefficient.
struct Term {
  Matrix matrix;
  /// In `a`; `b` is empty.
  space::MergedPencil entries;
  /// For each local column, the global index of its unknown.
  std::vector<std::int64_t> ids;
  /// For each owned column, the sum of its magnitudes.
  std::vector<double> column_sums;
  /// The 1-norm.
  double norm = 0;
};

/// Collective. Throws InputError, naming the coefficient, unless there are two or more that have
/// entries and fit each other.
void check_shapes(const std::vector<Matrix>& matrices);

class Coefficients {
 public:
  /// Collective. Takes checked shapes, and leaves out zero coefficients at the end, down to degree
  /// 1. Throws InputError for NaN or infinity, and for a row or column that is zero in all.
  explicit Coefficients(const std::vector<Matrix>& matrices);

  const std::vector<Term>& terms() const { return terms_; }
  std::size_t degree() const { return terms_.size() - 1; }
  const space::Layout& layout() const { return terms_.front().entries.layout; }

  /// The factors of P(z) and of P'(z). Both are divided by max(1, |z|)^d, against overflow.
  Factors at(Complex z) const;
  Factors derivative_at(Complex z) const;

  /// The sum of the norms, with the moduli of the factors as weights.
  double norm(const Factors& factors) const;
  /// Collective. The sum of the coefficients with these factors, and its product with a vector.
  Matrix sum(const Factors& factors) const;
  space::Block apply(const Factors& factors, const space::Block& x) const;
  /// Collective.
  double backward_error(Complex value, const space::Block& x) const;

 private:
  void refuse_empty_lines() const;

  std::vector<Term> terms_;
};

}  // namespace rakes::polynomial
