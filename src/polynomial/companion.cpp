#include "polynomial/companion.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <rakes/error.hpp>

#include "polynomial/rows.hpp"

namespace rakes::polynomial {
namespace {

using space::Block;

std::vector<std::size_t> chain_starts(const Coefficients& coefficients) {
  const std::vector<Term>& terms = coefficients.terms();
  std::vector<std::size_t> starts{0};
  for (std::size_t j = 0; j < terms.front().entries.rows(); ++j) {
    std::size_t length = coefficients.degree();
    while (length > 1 && terms[length].column_sums[j] == 0) --length;
    starts.push_back(starts.back() + length);
  }
  return starts;
}

/// Collective.
std::int64_t least_id(const Term& term) {
  double least = std::numeric_limits<double>::infinity();
  for (const std::int64_t id : term.ids) least = std::min(least, static_cast<double>(id));
  return static_cast<std::int64_t>(term.entries.layout.comm().min(least));
}

/// log2 g, from the outermost coefficients that are not zero.
int scale_exponent(const std::vector<Term>& terms) {
  const auto lowest =
      std::find_if(terms.begin(), terms.end(), [](const Term& term) { return term.norm > 0; });
  const auto span = static_cast<double>(terms.end() - 1 - lowest);
  if (span == 0 || terms.back().norm == 0) return 0;
  return static_cast<int>(
      std::lround((std::log2(lowest->norm) - std::log2(terms.back().norm)) / span));
}

/// log2 of the factor that brings the largest of the g^k |Ak| near 1.
int factor_exponent(const std::vector<Term>& terms, int scale) {
  int largest = std::numeric_limits<int>::min();
  for (std::size_t k = 0; k < terms.size(); ++k) {
    if (terms[k].norm > 0)
      largest = std::max(largest, std::ilogb(terms[k].norm) + static_cast<int>(k) * scale);
  }
  return -largest;
}

/// The vector whose row i is factor(i) times row source(i) of x.
template <class Source, class Factor>
Block picked(const space::Layout& layout, const Block& x, Source&& source, Factor&& factor) {
  Block y(layout, 2);
  const double* real = x.column(0);
  const double* imag = x.column(1);
  double* new_real = y.column(0);
  double* new_imag = y.column(1);
  for (std::size_t i = 0; i < static_cast<std::size_t>(y.rows()); ++i) {
    const Complex z = factor(i) * Complex(real[source(i)], imag[source(i)]);
    new_real[i] = z.real();
    new_imag[i] = z.imag();
  }
  return y;
}

std::vector<Complex> powers_of(Complex z, std::size_t count) {
  std::vector<Complex> powers{1};
  while (powers.size() < count) powers.push_back(powers.back() * z);
  return powers;
}

double one(std::size_t /*row*/) { return 1; }

}  // namespace

Companion::Companion(const Coefficients& coefficients)
    : coefficients_(coefficients),
      starts_(chain_starts(coefficients)),
      least_id_(least_id(coefficients.terms().front())),
      layout_(layout_with(coefficients.layout(), member_ids())),
      scale_exponent_(scale_exponent(coefficients.terms())),
      factor_exponent_(factor_exponent(coefficients.terms(), scale_exponent_)) {
  if (!std::isnormal(scale())) {
    throw InputError(
        "the ratios of the coefficients are at the limits of double precision: rescale the "
        "eigenvalue");
  }
}

// An index does not depend on the ranks, so neither do start vectors and checkpoints.
std::int64_t Companion::id_of(std::int64_t unknown_id, std::size_t member) const {
  return (unknown_id - least_id_) * static_cast<std::int64_t>(coefficients_.degree()) +
         static_cast<std::int64_t>(member);
}

std::vector<std::int64_t> Companion::member_ids() const {
  std::vector<std::int64_t> ids;
  for (std::size_t j = 0; j + 1 < starts_.size(); ++j) {
    for (std::size_t member = 0; member < length(j); ++member)
      ids.push_back(id_of(coefficients_.terms().front().ids[j], member));
  }
  return ids;
}

Pencil Companion::pencil() const {
  const std::vector<Term>& terms = coefficients_.terms();
  std::vector<double> own_lengths(starts_.size() - 1);
  for (std::size_t j = 0; j < own_lengths.size(); ++j)
    own_lengths[j] = static_cast<double>(length(j));
  std::vector<std::vector<double>> lengths(terms.size());
  for (std::size_t k = 0; k < terms.size(); ++k)
    lengths[k] = terms[k].entries.halo.spread(own_lengths);

  Rows a;
  Rows b;
  const auto add_term = [&](std::size_t row, std::size_t power) {
    const space::MergedPencil& entries = terms[power].entries;
    for (std::size_t k = entries.offsets[row]; k < entries.offsets[row + 1]; ++k) {
      const std::size_t j = entries.columns[k];
      const bool is_leading = static_cast<double>(power) == lengths[power][j];
      const std::size_t member = is_leading ? power - 1 : power;
      const int exponent = factor_exponent_ + static_cast<int>(member + 1) * scale_exponent_;
      const Complex value(std::ldexp(entries.a[k].real(), exponent),
                          std::ldexp(entries.a[k].imag(), exponent));
      (is_leading ? b : a).add(id_of(terms[power].ids[j], member), is_leading ? value : -value);
    }
  };
  layout_.comm().together([&] {
    for (std::size_t i = 0; i < own_lengths.size(); ++i) {
      for (std::size_t member = 0; member < length(i); ++member) {
        if (member + 1 < length(i)) {
          a.add(id_of(terms.front().ids[i], member + 1), scale());
          b.add(id_of(terms.front().ids[i], member), 1);
        } else {
          for (std::size_t power = 0; power < terms.size(); ++power) add_term(i, power);
        }
        a.end_row();
        b.end_row();
      }
    }
  });
  Matrix first = a.matrix(layout_);
  return {std::move(first), b.matrix(layout_)};
}

Block Companion::lift(Complex value, const Block& x) const {
  const std::vector<Complex> powers = powers_of(value / scale(), coefficients_.degree());
  std::vector<std::size_t> unknowns;
  for (std::size_t j = 0; j + 1 < starts_.size(); ++j) unknowns.resize(starts_[j + 1], j);
  return picked(
      layout_, x, [&](std::size_t i) { return unknowns[i]; },
      [&](std::size_t i) { return powers[i - starts_[unknowns[i]]]; });
}

Block Companion::from_first(const Block& y) const {
  return picked(
      coefficients_.layout(), y, [&](std::size_t j) { return starts_[j]; }, one);
}

Block Companion::from_last(Complex value, const Block& y) const {
  const std::size_t degree = coefficients_.degree();
  const std::vector<Complex> powers = powers_of(value / scale(), degree);
  return picked(
      coefficients_.layout(), y, [&](std::size_t j) { return starts_[j + 1] - 1; },
      [&](std::size_t j) { return powers[degree - length(j)]; });
}

Block Companion::from_left(const Block& y) const {
  return picked(
      coefficients_.layout(), y, [&](std::size_t j) { return starts_[j + 1] - 1; }, one);
}

}  // namespace rakes::polynomial
