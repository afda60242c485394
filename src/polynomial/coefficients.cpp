#include "polynomial/coefficients.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <rakes/error.hpp>

#include "polynomial/rows.hpp"
#include "space/operators.hpp"

namespace rakes::polynomial {
namespace {

space::MergedPencil entries_of(const Matrix& matrix, std::size_t power) {
  try {
    return space::merge(Pencil(matrix));
  } catch (const InputError& error) {
    throw InputError(fmt::format("in the coefficient A{}: {}", power, error.what()));
  }
}

Term term_of(const Matrix& matrix, std::size_t power) {
  Term term{matrix, entries_of(matrix, power), {}, {}};
  const space::MergedPencil& entries = term.entries;
  std::vector<double> ids(entries.rows());
  for (std::size_t i = 0; i < ids.size(); ++i)
    ids[i] = static_cast<double>(entries.layout.global_id(static_cast<space::Index>(i)));
  for (const double id : entries.halo.spread(ids))
    term.ids.push_back(static_cast<std::int64_t>(id));

  std::vector<double> sums(entries.halo.columns());
  entries.for_each(
      [&](std::size_t, std::size_t j, std::size_t k) { sums[j] += entries.a.magnitude(k); });
  term.column_sums = entries.halo.collect(sums);
  for (const double sum : term.column_sums) term.norm = std::max(term.norm, sum);
  term.norm = entries.layout.comm().max(term.norm);
  if (std::isinf(term.norm)) {
    throw InputError(
        fmt::format("the entries of A{} are at the limits of double precision", power));
  }
  return term;
}

}  // namespace

void check_shapes(const std::vector<Matrix>& matrices) {
  if (matrices.size() < 2) {
    throw InputError(fmt::format(
        "a polynomial needs at least the coefficients A0 and A1, but has {}", matrices.size()));
  }
  const Pencil first(matrices.front(), matrices.front());
  for (std::size_t k = 0; k < matrices.size(); ++k) {
    const std::string name = fmt::format("A{}", k);
    const Pencil own(matrices[k]);
    if (space::is_matrix_free(own)) {
      throw InputError(name + " is matrix-free, but a polynomial needs the entries");
    }
    if (matrices[k].real().is_null()) {
      throw InputError(name + " is null; give a term that is absent as a matrix without entries");
    }
    space::check_beside(own, matrices[k], name.c_str());
    const std::int64_t order = space::layout_of(first).size();
    if (const std::int64_t size = space::layout_of(own).size(); size != order) {
      throw InputError(
          fmt::format("sizes differ: A0 is {0} x {0} but {1} is {2} x {2}", order, name, size));
    }
    space::check_beside(first, matrices[k], name.c_str());
  }
  space::checked(first);
}

Coefficients::Coefficients(const std::vector<Matrix>& matrices) {
  for (std::size_t k = 0; k < matrices.size(); ++k) terms_.push_back(term_of(matrices[k], k));
  while (terms_.size() > 2 && terms_.back().norm == 0) terms_.pop_back();
  refuse_empty_lines();
}

void Coefficients::refuse_empty_lines() const {
  layout().comm().together([&] {
    for (std::size_t i = 0; i < terms_.front().entries.rows(); ++i) {
      bool has_row = false;
      bool has_column = false;
      for (const Term& term : terms_) {
        has_row = has_row || term.entries.offsets[i] < term.entries.offsets[i + 1];
        has_column = has_column || term.column_sums[i] > 0;
      }
      if (has_row && has_column) continue;
      const std::int64_t id = terms_.front().ids[i];
      throw InputError(
          fmt::format("the polynomial is singular: the {} with global index {} (number {} in a "
                      "file) is zero in every coefficient",
                      has_row ? "column" : "row", id, id + 1));
    }
  });
}

Factors Coefficients::at(Complex z) const {
  const double size = std::max(1.0, std::abs(z));
  Factors factors;
  Complex power = 1;
  for (std::size_t k = 0; k <= degree(); ++k, power *= z / size)
    factors.push_back(power * std::pow(size, -static_cast<double>(degree() - k)));
  return factors;
}

Factors Coefficients::derivative_at(Complex z) const {
  Factors factors = at(z);
  for (std::size_t k = degree(); k > 0; --k) factors[k] = static_cast<double>(k) * factors[k - 1];
  factors.front() = 0;
  return factors;
}

double Coefficients::norm(const Factors& factors) const {
  double sum = 0;
  for (std::size_t k = 0; k < terms_.size(); ++k) sum += std::abs(factors[k]) * terms_[k].norm;
  return sum;
}

Matrix Coefficients::sum(const Factors& factors) const {
  Rows rows;
  layout().comm().together([&] {
    for (std::size_t i = 0; i < terms_.front().entries.rows(); ++i) {
      for (std::size_t power = 0; power < terms_.size(); ++power) {
        const Term& term = terms_[power];
        for (std::size_t k = term.entries.offsets[i]; k < term.entries.offsets[i + 1]; ++k)
          rows.add(term.ids[term.entries.columns[k]], factors[power] * term.entries.a[k]);
      }
      rows.end_row();
    }
  });
  return rows.matrix(layout());
}

space::Block Coefficients::apply(const Factors& factors, const space::Block& x) const {
  space::Block y(layout(), 2);
  y.set_zero();
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    if (factors[k] != 0.0) y.add(factors[k], space::multiply(terms_[k].matrix, x));
  }
  return y;
}

double Coefficients::backward_error(Complex value, const space::Block& x) const {
  Factors factors = at(value);
  const double size = norm(factors);
  if (size == 0) return 0;
  for (Complex& factor : factors) factor /= size;
  return apply(factors, x).norm() / x.norm();
}

}  // namespace rakes::polynomial
