#include "space/scaled_pencil.hpp"

#include <algorithm>

namespace rakes::space {
namespace {

/// Collective. The largest column sum of the magnitudes.
double one_norm(const MergedPencil& pencil, const Values& values) {
  std::vector<double> local(pencil.halo.columns());
  for (std::size_t k = 0; k < pencil.columns.size(); ++k) {
    local[pencil.columns[k]] += values.magnitude(k);
  }
  const std::vector<double> sums = pencil.halo.collect(local);
  return pencil.layout.comm().max(sums.empty() ? 0 : *std::max_element(sums.begin(), sums.end()));
}

double largest_row_ratio(const MergedPencil& pencil) {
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
    if (b > a * std::numeric_limits<double>::epsilon()) largest = std::max(largest, a / b);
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

ScaledPencil::ScaledPencil(const Pencil& pencil)
    : original_(checked(pencil)),
      entries_(merge(original_)),
      original_norms_(one_norms(entries_)),
      scaling_(equilibrate(entries_)),
      scaled_norms_(one_norms(entries_)),
      lightening_(lighten_algebraic_unknowns(entries_, scaling_)),
      row_ratio_(largest_row_ratio(entries_)) {
  const Matrix a = without_zero_part(comm(), original_.a(), entries_.a);
  const Matrix b = without_zero_part(comm(), original_.b(), entries_.b);
  original_ = Pencil(a, b);
  is_real_ = a.imag().is_null() && b.imag().is_null();

  bool off_diagonal = false;
  std::size_t diagonal_entries = 0;
  entries_.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
    off_diagonal = off_diagonal || (i != j && entries_.b[k] != 0.0);
    if (i == j && entries_.b.magnitude(k) > std::numeric_limits<double>::epsilon())
      ++diagonal_entries;
  });
  b_is_diagonal_ = !comm().any(off_diagonal || diagonal_entries < entries_.rows());
}

ScaledPencil::Norms ScaledPencil::one_norms(const MergedPencil& entries) {
  return {one_norm(entries, entries.a), one_norm(entries, entries.b)};
}

Block ScaledPencil::apply(const Matrix& matrix, const std::vector<double>& rows,
                          const Block& x) const {
  Block scaled = x.copy(x.columns());
  scaled.scale_rows(scaling_.columns);
  Block y = multiply(matrix, scaled);
  y.scale_rows(rows);
  return y;
}

BackwardErrors ScaledPencil::backward_errors(Complex value, const Block& x) const {
  Block original = x.copy(2);
  original.scale_rows(scaling_.columns);
  Block residual = multiply(original_.a(), original);
  residual.add(-value * unit(), multiply(original_.b(), original));

  BackwardErrors errors;
  errors.original = ratio_or_zero(residual.norm() / original.norm(),
                                  original_norms_.a + std::abs(value) * unit() * original_norms_.b);
  residual.scale_rows(scaling_.a_rows);
  Block equilibrated = x.copy(x.columns());
  equilibrated.scale_rows(lightening_);
  errors.scaled = ratio_or_zero(residual.norm() / equilibrated.norm(),
                                scaled_norms_.a + std::abs(value) * scaled_norms_.b);
  return errors;
}

Block ScaledPencil::original_vector(const Block& x) const {
  Block original = x.copy(2);
  original.scale_rows(scaling_.columns);
  Block normalised(layout(), 2);
  normalised.set_zero();
  normalised.add(1 / original.norm(), original);
  return normalised;
}

}  // namespace rakes::space
