#include "space/scaled_pencil.hpp"

#include <algorithm>
#include <rakes/error.hpp>

#include "space/estimated_scaling.hpp"
#include "space/probing.hpp"
#include "space/products.hpp"

namespace rakes::space {
namespace {

/// A power iteration that has not settled falls short of the largest modulus by about this.
constexpr double growth_margin = 1.25;

/// Collective. The sum of the magnitudes in each owned column.
std::vector<double> column_sums(const MergedPencil& pencil, const Values& values) {
  std::vector<double> local(pencil.halo.columns());
  for (std::size_t k = 0; k < pencil.columns.size(); ++k) {
    local[pencil.columns[k]] += values.magnitude(k);
  }
  return pencil.halo.collect(local);
}

/// Collective.
double one_norm(const MergedPencil& pencil, const Values& values) {
  const std::vector<double> sums = column_sums(pencil, values);
  return pencil.layout.comm().max(sums.empty() ? 0 : *std::max_element(sums.begin(), sums.end()));
}

/// It bounds the spectrum if B is diagonal, so every row then counts.
double largest_row_ratio(const MergedPencil& pencil, bool b_is_diagonal) {
  const std::vector<bool> in_b = columns_in_b(pencil);
  double largest = 1;
  for (std::size_t i = 0; i < pencil.rows(); ++i) {
    double a = 0;
    double b = 0;
    for (std::size_t k = pencil.offsets[i]; k < pencil.offsets[i + 1]; ++k) {
      if (in_b[pencil.columns[k]]) a += pencil.a.magnitude(k);
      b += pencil.b.magnitude(k);
    }
    // A row of B below rounding level beside A's carries an infinite eigenvalue.
    if (b_is_diagonal || b > a * std::numeric_limits<double>::epsilon()) {
      largest = std::max(largest, a / b);
    }
  }
  return pencil.layout.comm().max(largest);
}

/// The matrix without an imaginary part that holds only zeros, as files often have.
Matrix without_zero_part(const Comm& comm, const Matrix& matrix, Values& values) {
  const auto nonzero = [](double x) { return x != 0; };
  if (comm.any(std::any_of(values.imag.begin(), values.imag.end(), nonzero))) return matrix;
  values.imag = {};
  return matrix.real();
}

double ratio_or_zero(double numerator, double denominator) {
  return numerator == 0 ? 0 : numerator / denominator;
}

}  // namespace

ScaledPencil::ScaledPencil(const Pencil& pencil, Time time)
    : original_(checked(pencil)), layout_(layout_of(original_)) {
  if (is_matrix_free(original_)) {
    measure_products(time);
  } else {
    measure_entries(merge(original_), std::nullopt, time);
  }
}

ScaledPencil::ScaledPencil(Pencil pencil, MergedPencil entries, std::optional<double> unit,
                           Time time)
    : original_(std::move(pencil)), layout_(layout_of(original_)) {
  measure_entries(std::move(entries), unit, time);
}

const MergedPencil& ScaledPencil::entries() const {
  if (!entries_)
    throw InputError("this needs the entries of A and B, but the pencil is matrix-free");
  return *entries_;
}

void ScaledPencil::measure_entries(MergedPencil merged, std::optional<double> unit, Time time) {
  MergedPencil& entries = entries_.emplace(std::move(merged));
  original_norms_ = one_norms(entries);
  scaling_ = equilibrate(entries, unit, time);
  scaled_norms_ = one_norms(entries);
  lightening_ = lighten_algebraic_unknowns(entries, scaling_);

  const Matrix a = without_zero_part(comm(), original_.a(), entries.a);
  const Matrix b = without_zero_part(comm(), original_.b(), entries.b);
  original_ = Pencil(a, b);
  is_real_ = a.imag().is_null() && b.imag().is_null();

  bool off_diagonal = false;
  std::size_t diagonal_entries = 0;
  entries.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
    off_diagonal = off_diagonal || (i != j && entries.b[k] != 0.0);
    if (i == j && entries.b.magnitude(k) > std::numeric_limits<double>::epsilon())
      ++diagonal_entries;
  });
  b_is_diagonal_ = !comm().any(off_diagonal || diagonal_entries < entries.rows());
  row_ratio_ = largest_row_ratio(entries, b_is_diagonal_);
}

void ScaledPencil::measure_products(Time time) {
  is_real_ = parts_of(original_.a()).size() == 1 && parts_of(original_.b()).size() == 1;
  scaling_ = estimate_scaling(original_, time);
  const auto norm_of = [&](const Matrix& matrix) {
    return one_norm_from_below(layout_, [&](const Block& x) { return multiply(matrix, x); });
  };
  original_norms_ = {norm_of(original_.a()), norm_of(original_.b())};
  const Product a = [&](const Block& x) { return apply_a(x); };
  const Product b = [&](const Block& x) { return apply_b(x); };
  scaled_norms_ = {one_norm_from_below(layout_, a), one_norm_from_below(layout_, b)};

  // A power iteration on A, with each row divided by B's only entry or else by the size of B's row,
  // stands for the row ratios.
  constexpr double negligible = std::numeric_limits<double>::epsilon();
  const Diagonal diagonal = diagonal_of(layout_, b);
  std::vector<double> divisors = row_norms(layout_, b);
  std::vector<double> imaginary_divisors(divisors.size());
  bool is_diagonal = true;
  for (std::size_t i = 0; i < divisors.size(); ++i) {
    const double size = diagonal.is_lone[i] ? std::abs(diagonal.entries[i]) : divisors[i];
    is_diagonal = is_diagonal && diagonal.is_lone[i] && size > negligible;
    const Complex entry = diagonal.is_lone[i] ? diagonal.entries[i] : size;
    const Complex inverse = size > negligible ? 1.0 / entry : 0;
    divisors[i] = inverse.real();
    imaginary_divisors[i] = inverse.imag();
  }
  b_is_diagonal_ = !comm().any(!is_diagonal);
  const Product quotient = [&](const Block& x) {
    Block y = apply_a(x).copy(is_real_ ? 1 : 2);
    Block turned = y.copy(y.columns());
    y.scale_rows(divisors);
    turned.scale_rows(imaginary_divisors);
    if (!is_real_) y.add({0, 1}, turned);
    return y;
  };
  row_ratio_ = std::max(1.0, growth_margin * largest_growth(layout_, quotient));

  for (const bool is_algebraic : algebraic_unknowns(original_)) {
    const double factor = is_algebraic ? algebraic_factor : 1;
    scaling_.columns[lightening_.size()] *= factor;
    lightening_.push_back(factor);
  }
}

std::vector<double> ScaledPencil::mass_weights() const {
  std::vector<double> weights;
  if (entries_) {
    for (const double sum : column_sums(*entries_, entries_->b)) weights.push_back(std::sqrt(sum));
  } else {
    for (const bool is_unseen : algebraic_unknowns(original_)) weights.push_back(is_unseen ? 0 : 1);
  }
  return weights;
}

ScaledPencil::Norms ScaledPencil::one_norms(const MergedPencil& entries) {
  return {one_norm(entries, entries.a), one_norm(entries, entries.b)};
}

Block ScaledPencil::apply(const Matrix& matrix, const std::vector<double>& rows, const Block& x,
                          Form form, Index count) const {
  Block scaled = x.copy(x.columns());
  scaled.scale_rows(form == Form::plain ? scaling_.columns : rows);
  Block y = multiply(matrix, scaled, form, count);
  y.scale_rows(form == Form::plain ? rows : scaling_.columns);
  return y;
}

BackwardErrors ScaledPencil::backward_errors(Complex value, const Block& x) const {
  Block original = x.copy(is_real_ && value.imag() == 0 ? x.columns() : 2);
  original.scale_rows(scaling_.columns);
  Block residual = multiply(original_.a(), original);
  residual.add(-value * unit(), multiply(original_.b(), original));

  BackwardErrors errors;
  errors.original = ratio_or_zero(residual.norm() / original.norm(), original_norm(value * unit()));
  residual.scale_rows(scaling_.a_rows);
  Block equilibrated = x.copy(x.columns());
  equilibrated.scale_rows(lightening_);
  errors.scaled = ratio_or_zero(residual.norm() / equilibrated.norm(),
                                scaled_norms_.a + std::abs(value) * scaled_norms_.b);
  return errors;
}

BackwardErrors ScaledPencil::left_backward_errors(Complex value, const Block& y) const {
  Block original = y.copy(2);
  original.scale_rows(scaling_.a_rows);
  Block residual = multiply(original_.a(), original, Form::adjoint);
  residual.add(-std::conj(value) * unit(), multiply(original_.b(), original, Form::adjoint));

  BackwardErrors errors;
  errors.original = ratio_or_zero(residual.norm() / original.norm(), original_norm(value * unit()));
  std::vector<double> equilibrating = scaling_.columns;
  for (std::size_t j = 0; j < equilibrating.size(); ++j) equilibrating[j] /= lightening_[j];
  residual.scale_rows(equilibrating);
  errors.scaled = ratio_or_zero(residual.norm() / y.norm(),
                                scaled_norms_.a + std::abs(value) * scaled_norms_.b);
  return errors;
}

Block ScaledPencil::original_vector(const Block& x) const {
  Block original = x.copy(2);
  original.scale_rows(scaling_.columns);
  return unit_vector(original);
}

void ScaledPencil::rescale(const std::vector<double>& columns, double unit) {
  const double growth = unit / scaling_.unit;
  std::vector<double> factors(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    factors[i] = columns[i] / scaling_.columns[i];
    lightening_[i] *= factors[i];
    scaling_.b_rows[i] *= growth;
  }
  scaling_.columns = columns;
  scaling_.unit = unit;
  scaled_norms_.b *= growth;
  row_ratio_ = std::max(1.0, row_ratio_ / growth);

  if (!entries_) return;
  MergedPencil& entries = *entries_;
  factors = entries.halo.spread(factors);
  const auto scale = [&](std::vector<double>& values, double all) {
    for (std::size_t k = 0; k < values.size(); ++k) values[k] *= all * factors[entries.columns[k]];
  };
  scale(entries.a.real, 1);
  scale(entries.a.imag, 1);
  scale(entries.b.real, growth);
  scale(entries.b.imag, growth);
}

}  // namespace rakes::space
