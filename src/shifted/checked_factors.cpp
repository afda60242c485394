#include "shifted/checked_factors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <rakes/error.hpp>

#include "shifted/shifted_entry.hpp"
#include "shifted/stopwatch.hpp"

namespace rakes::shifted {
namespace {

using space::Block;
using space::Index;

/// A stable solve has a backward error of a few units of rounding; beyond this it is refined.
constexpr double good_backward_error = 2e-15;
/// Factors that refinement cannot bring below this are not used.
constexpr double usable_backward_error = 1e-12;
constexpr int most_refinements = 8;
/// A condition number from which no digit of a solution can be trusted.
constexpr double singular_condition = 1e14;
/// The probe does not depend on the user's seed, so neither does the choice to refine.
constexpr std::uint64_t probe_seed = 0x70726f6265;

/// (|beta A| + |alpha B|) x, for x >= 0 on the local columns.
std::vector<double> absolute_product(const space::MergedPencil& pencil, const Pole& pole,
                                     const std::vector<double>& x) {
  const double alpha = std::abs(pole.alpha);
  std::vector<double> y(pencil.rows());
  pencil.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
    y[i] += (pole.beta * pencil.a.magnitude(k) + alpha * pencil.b.magnitude(k)) * x[j];
  });
  return y;
}

std::vector<double> magnitudes(const Block& x) {
  std::vector<double> sizes(static_cast<std::size_t>(x.rows()));
  for (Index j = 0; j < x.columns(); ++j) {
    const double* column = x.column(j);
    for (std::size_t i = 0; i < sizes.size(); ++i) sizes[i] += std::abs(column[i]);
  }
  return sizes;
}

/// The inverse of a real diagonal -B, for the pole at infinity: nothing needs factorising.
class DiagonalInverse final : public Factorization {
 public:
  explicit DiagonalInverse(const space::MergedPencil& pencil)
      : inverse_(pencil.rows(), std::numeric_limits<double>::infinity()),
        order_(static_cast<double>(pencil.layout.size())) {
    pencil.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
      if (i == j) inverse_[i] = -1 / pencil.b.real[k];
    });
  }
  Block solve(const Block& rhs, Side) override {
    Block x = rhs.copy(rhs.columns());
    x.scale_rows(inverse_);
    return x;
  }
  FactorSize size() const override { return {order_, order_, 0}; }

 private:
  std::vector<double> inverse_;
  double order_;
};

std::unique_ptr<Factorization> factorize(const SparsePencil& pencil, DirectSolver& solver,
                                         const Pole& pole, Pivoting pivoting, Work& work) {
  if (pole.beta == 0 && pencil.b_is_diagonal && pencil.is_real) {
    return std::make_unique<DiagonalInverse>(pencil.entries);
  }
  const Stopwatch stopwatch(work.seconds.factorizations);
  ++work.counts.factorizations;
  return solver.factorize(pole, pivoting);
}

/// Collective. rhs - M x or rhs - M^H x, for M = beta A - alpha B.
Block residual(const space::MergedPencil& pencil, const Pole& pole, Side side, const Block& rhs,
               const Block& x) {
  const bool is_plain = side == Side::plain;
  const Block both = x.copy(2);
  const auto part = [&](Index j) {
    const std::vector<double> owned(both.column(j), both.column(j) + both.rows());
    return is_plain ? pencil.halo.spread(owned) : owned;
  };
  const std::vector<double> real = part(0);
  const std::vector<double> imag = part(1);
  std::vector<std::vector<double>> y(
      2, std::vector<double>(is_plain ? pencil.rows() : pencil.halo.columns()));
  pencil.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
    const Complex entry = shifted_entry(pencil, pole, k);
    const Complex term =
        is_plain ? entry * Complex(real[j], imag[j]) : std::conj(entry) * Complex(real[i], imag[i]);
    y[0][is_plain ? i : j] += term.real();
    y[1][is_plain ? i : j] += term.imag();
  });
  Block r = rhs.copy(x.columns());
  for (Index j = 0; j < r.columns(); ++j) {
    std::vector<double>& sums = y[static_cast<std::size_t>(j)];
    if (!is_plain) sums = pencil.halo.collect(sums);
    std::transform(r.column(j), r.column(j) + r.rows(), sums.begin(), r.column(j), std::minus<>());
  }
  return r;
}

class CheckedFactors final : public PoleSolver {
 public:
  CheckedFactors(const space::MergedPencil& pencil, const Pole& pole,
                 std::unique_ptr<Factorization> factors, bool is_real)
      : pencil_(pencil), pole_(pole), is_real_(is_real), factors_(std::move(factors)) {
    quality_.size = factors_->size();
  }

  /// Sets the refinement steps and the quality. False if the matrix is singular.
  bool probe(Work& work) {
    const std::vector<double> row_sizes =
        absolute_product(pencil_, pole_, std::vector<double>(pencil_.halo.columns(), 1.0));
    Block rhs = Block::gaussian(pencil_.layout, 1, probe_seed, 0);
    rhs.scale_rows(row_sizes);
    Block x = solve_once(rhs, 1, Side::plain, work);

    // Measured row by row, so that a matrix that is only badly scaled does not pass for singular.
    // The right-hand side has about 1 / sqrt(n) of its norm, sqrt(n), along a left null vector.
    const std::vector<double> terms =
        absolute_product(pencil_, pole_, pencil_.halo.spread(magnitudes(x)));
    double square = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) square += std::pow(terms[i] / row_sizes[i], 2);
    if (!(std::sqrt(pencil_.layout.comm().sum(square)) < singular_condition)) return false;

    quality_.imaginary_share = x.imaginary_share();

    const double rhs_norm = rhs.norm();
    quality_.backward_error = std::numeric_limits<double>::infinity();
    for (int steps = 0; steps <= most_refinements; ++steps) {
      const Block r = residual(pencil_, pole_, Side::plain, rhs, x);
      const double error = r.norm() / (x.norm() + rhs_norm);
      if (!(error < quality_.backward_error / 2)) break;
      quality_.backward_error = error;
      refinements_ = steps;
      if (error <= good_backward_error) break;
      x.add(1, solve_once(r, 1, Side::plain, work));
    }
    return true;
  }

  Block solve(const Block& rhs, Index count, Side side, Work& work) override {
    Block x = solve_once(rhs, count, side, work);
    for (int step = 0; step < refinements_; ++step) {
      Block r(x.layout(), x.columns());
      for (Index j = 0; j < count; ++j) {
        r.set_vector(j, count,
                     residual(pencil_, pole_, side, rhs.vector(j, count), x.vector(j, count)));
      }
      x.add(1, solve_once(r, count, side, work));
    }
    return x;
  }
  Quality quality() const override { return quality_; }

 private:
  Block solve_once(const Block& rhs, Index count, Side side, Work& work) {
    const Stopwatch stopwatch(work.seconds.solves);
    work.counts.solves += count;
    ++work.counts.block_solves;
    if (is_real_ || rhs.columns() > count) return factors_->solve(rhs, side);
    return factors_->solve(rhs.as_complex(count), side);
  }

  const space::MergedPencil& pencil_;
  Pole pole_;
  bool is_real_;
  std::unique_ptr<Factorization> factors_;
  int refinements_ = 0;
  Quality quality_;
};

}  // namespace

std::unique_ptr<PoleSolver> CheckedBackend::prepare(const Pole& pole, Work& work) {
  double error = 0;
  for (const Pivoting pivoting : {Pivoting::standard, Pivoting::strict}) {
    std::unique_ptr<Factorization> factors = factorize(pencil_, *solver_, pole, pivoting, work);
    if (!factors) return nullptr;
    auto checked = std::make_unique<CheckedFactors>(pencil_.entries, pole, std::move(factors),
                                                    pencil_.is_real_at(pole));
    if (!checked->probe(work)) return nullptr;
    error = checked->quality().backward_error;
    if (error <= usable_backward_error) return checked;
  }
  throw Error(
      fmt::format("the sparse LU is inaccurate (backward error {:.1e}) even with refinement: try "
                  "another solver",
                  error));
}

}  // namespace rakes::shifted
