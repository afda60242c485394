#include "shifted/checked_factors.hpp"

#include <fmt/core.h>

#include <rakes/error.hpp>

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
  Block solve(const Block& rhs) override {
    Block x = rhs.copy(rhs.columns());
    x.scale_rows(inverse_);
    return x;
  }
  FactorSize size() const override { return {order_, order_, 0}; }

 private:
  std::vector<double> inverse_;
  double order_;
};

std::unique_ptr<Factorization> factorize(const space::ScaledPencil& pencil, DirectSolver& solver,
                                         const Pole& pole, Pivoting pivoting, Work& work) {
  if (pole.beta == 0 && pencil.b_is_diagonal() && pencil.is_real()) {
    return std::make_unique<DiagonalInverse>(pencil.entries());
  }
  const Stopwatch stopwatch(work.seconds.factorizations);
  ++work.counts.factorizations;
  return solver.factorize(pole, pivoting);
}

}  // namespace

CheckedFactors::CheckedFactors(const space::ScaledPencil& pencil, const Pole& pole,
                               std::unique_ptr<Factorization> factors)
    : pencil_(&pencil), pole_(pole), factors_(std::move(factors)) {}

std::optional<CheckedFactors> CheckedFactors::compute(const space::ScaledPencil& pencil,
                                                      DirectSolver& solver, const Pole& pole,
                                                      Work& work) {
  double error = 0;
  for (const Pivoting pivoting : {Pivoting::standard, Pivoting::strict}) {
    CheckedFactors checked(pencil, pole, factorize(pencil, solver, pole, pivoting, work));
    if (!checked.factors_ || !checked.probe(work)) return std::nullopt;
    error = checked.backward_error_;
    if (error <= usable_backward_error) return checked;
  }
  throw Error(
      fmt::format("the sparse LU is inaccurate (backward error {:.1e}) even with refinement: try "
                  "another solver",
                  error));
}

bool CheckedFactors::probe(Work& work) {
  const space::MergedPencil& entries = pencil_->entries();
  const std::vector<double> row_sizes =
      absolute_product(entries, pole_, std::vector<double>(entries.halo.columns(), 1.0));
  Block rhs = Block::gaussian(pencil_->layout(), 1, probe_seed, 0);
  rhs.scale_rows(row_sizes);
  Block x = solve_once(rhs, work);

  // Measured row by row, so that a matrix that is only badly scaled does not pass for singular.
  // The right-hand side has about 1 / sqrt(n) of its norm, sqrt(n), along a left null vector.
  const std::vector<double> terms =
      absolute_product(entries, pole_, entries.halo.spread(magnitudes(x)));
  double square = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) square += std::pow(terms[i] / row_sizes[i], 2);
  if (!(std::sqrt(pencil_->comm().sum(square)) < singular_condition)) return false;

  Block imaginary = x.copy(2);
  imaginary.add(-1, x.copy(1));
  imaginary_share_ = imaginary.norm() / x.norm();

  const double rhs_norm = rhs.norm();
  backward_error_ = std::numeric_limits<double>::infinity();
  for (int steps = 0; steps <= most_refinements; ++steps) {
    const Block r = residual(rhs, x);
    const double error = r.norm() / (x.norm() + rhs_norm);
    if (!(error < backward_error_ / 2)) break;
    backward_error_ = error;
    refinements_ = steps;
    if (error <= good_backward_error) break;
    x.add(1, solve_once(r, work));
  }
  return true;
}

Block CheckedFactors::solve(const Block& rhs, Work& work) {
  Block x = solve_once(rhs, work);
  for (int step = 0; step < refinements_; ++step) x.add(1, solve_once(residual(rhs, x), work));
  return x;
}

Block CheckedFactors::solve_once(const Block& rhs, Work& work) {
  const Stopwatch stopwatch(work.seconds.solves);
  ++work.counts.solves;
  return factors_->solve(rhs);
}

Block CheckedFactors::residual(const Block& rhs, const Block& x) const {
  Block r = rhs.copy(x.columns());
  r.add(-pole_.beta, pencil_->apply_a(x));
  r.add(pole_.alpha, pencil_->apply_b(x));
  return r;
}

}  // namespace rakes::shifted
