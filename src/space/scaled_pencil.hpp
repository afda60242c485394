// The pencil as the iteration sees it: equilibrated, so that A and B both have norms near 1.
//
// Everything between this class and the public interface works on the scaled pencil: vectors,
// poles, Ritz values and regions. An eigenvalue times unit() is the user's.
#pragma once

#include <complex>
#include <optional>
#include <rakes/pencil.hpp>

#include "space/block.hpp"
#include "space/equilibrate.hpp"
#include "space/merged_pencil.hpp"
#include "space/operators.hpp"

namespace rakes::space {

using Complex = std::complex<double>;

/// How far (value, x) is from an eigenpair: |Ax - value Bx| / ((|A|_1 + |value| |B|_1) |x|).
struct BackwardErrors {
  double scaled = 0;    ///< of the equilibrated pencil, which weighs all rows alike
  double original = 0;  ///< of the user's pencil
};

class ScaledPencil {
 public:
  /// Collective. Throws InputError on every rank if the pencil is unfit.
  explicit ScaledPencil(const Pencil& pencil, Time time = Time::continuous);
  /// Collective. Takes a checked pencil with its entries, and perhaps a power of two as the unit.
  ScaledPencil(Pencil pencil, MergedPencil entries, std::optional<double> unit = std::nullopt,
               Time time = Time::continuous);

  const Layout& layout() const { return layout_; }
  const Comm& comm() const { return layout().comm(); }
  std::int64_t size() const { return layout().size(); }
  bool is_real() const { return is_real_; }
  bool a_is_zero() const { return original_norms_.a == 0; }
  /// Whether B is diagonal and, to working precision, nonsingular.
  bool b_is_diagonal() const { return b_is_diagonal_; }
  double unit() const { return scaling_.unit; }
  const Scaling& scaling() const { return scaling_; }
  /// The user's own, with the identity for an absent B.
  const Pencil& original() const { return original_; }
  /// False for a matrix-free pencil. Its norms are then estimates from below, and its scaling and
  /// row ratio come from products too.
  bool has_entries() const { return entries_.has_value(); }
  /// Throws InputError for a matrix-free pencil.
  const MergedPencil& entries() const;

  /// The largest ratio of a row sum of |A| to that of |B|, over the rows and columns where B is
  /// not zero, and at least 1. It bounds the spectrum if B is diagonal and nonsingular, and is an
  /// estimate otherwise.
  double row_ratio() const { return row_ratio_; }

  /// Collective. For each owned unknown, the root of the size of its column of B: they make the
  /// 2-norm like the energy norm. Zero exactly where B does not see the unknown.
  std::vector<double> mass_weights() const;

  /// Collective. The products use the user's own matrices.
  Block apply_a(const Block& x, Form form = Form::plain, Index count = 1) const {
    return apply(original_.a(), scaling_.a_rows, x, form, count);
  }
  Block apply_b(const Block& x, Form form = Form::plain, Index count = 1) const {
    return apply(original_.b(), scaling_.b_rows, x, form, count);
  }

  /// Collective. x is a complex vector.
  BackwardErrors backward_errors(Complex value, const Block& x) const;
  /// Collective. The same for a left vector, with the residual y^H (A - value B).
  BackwardErrors left_backward_errors(Complex value, const Block& y) const;
  /// |A|_1 + |value| |B|_1 for the user's pencil and a value of it.
  double original_norm(Complex value) const {
    return original_norms_.a + std::abs(value) * original_norms_.b;
  }
  /// Collective. The eigenvector of the user's pencil for x, with unit norm.
  Block original_vector(const Block& x) const;

  /// Collective. Takes these powers of two for the column factors and the unit, so that the vectors
  /// and values of an earlier run keep their meaning.
  void rescale(const std::vector<double>& columns, double unit);

 private:
  struct Norms {
    double a = 0;
    double b = 0;
  };
  static Norms one_norms(const MergedPencil& entries);
  Block apply(const Matrix& matrix, const std::vector<double>& rows, const Block& x, Form form,
              Index count) const;
  void measure_entries(MergedPencil merged, std::optional<double> unit, Time time);
  void measure_products(Time time);

  Pencil original_;
  Layout layout_;
  std::optional<MergedPencil> entries_;
  Norms original_norms_;
  Scaling scaling_;
  Norms scaled_norms_;
  std::vector<double> lightening_;
  double row_ratio_ = 1;
  bool is_real_ = true;
  bool b_is_diagonal_ = true;
};

}  // namespace rakes::space
