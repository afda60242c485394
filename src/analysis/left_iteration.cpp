#include "analysis/left_iteration.hpp"

#include <Eigen/Jacobi>
#include <algorithm>

#include "krylov/types.hpp"

namespace rakes::analysis {
namespace {

using space::Block;
using space::Complex;
using space::Index;
using space::SmallVector;

/// The steps between restarts. They cost about as much as a factorisation.
constexpr Index cycle_length = 30;
/// A cycle that gains less than this is the last at its pole.
constexpr double useful_gain = 1e3;

/// Minimises |norm e_1 - H c| for a Hessenberg matrix H that grows by columns.
class LeastSquares {
 public:
  explicit LeastSquares(double norm) { rhs_(0) = norm; }

  /// The column lacks its last entry if that is zero. False, adding nothing, if H would lose rank.
  bool append(const SmallVector& column) {
    const Index k = size();
    SmallVector h = SmallVector::Zero(k + 2);
    h.head(column.size()) = column;
    for (Index i = 0; i < k; ++i) {
      h.applyOnTheLeft(i, i + 1, rotations_[static_cast<std::size_t>(i)]);
    }
    Eigen::JacobiRotation<Complex> rotation;
    rotation.makeGivens(h(k), h(k + 1));
    h.applyOnTheLeft(k, k + 1, rotation.adjoint());
    if (!(std::abs(h(k)) > 0)) return false;
    rotations_.push_back(rotation.adjoint());
    rhs_.applyOnTheLeft(k, k + 1, rotations_.back());
    triangle_.col(k).head(k + 1) = h.head(k + 1);
    return true;
  }

  double residual() const { return std::abs(rhs_(size())); }
  SmallVector solution() const {
    const Index k = size();
    return triangle_.topLeftCorner(k, k).triangularView<Eigen::Upper>().solve(rhs_.head(k));
  }

 private:
  Index size() const { return static_cast<Index>(rotations_.size()); }

  space::Small<Complex> triangle_ = space::Small<Complex>::Zero(cycle_length, cycle_length);
  SmallVector rhs_ = SmallVector::Zero(cycle_length + 1);
  std::vector<Eigen::JacobiRotation<Complex>> rotations_;
};

/// Collective. False if nothing but rounding errors is left of t.
bool project_out(space::Basis<Complex>& basis, Block& t) {
  const double before = t.norm();
  // With a threshold of 1 the basis takes in nothing, and only gives the coefficients.
  t.add(-1, basis.combine(basis.append(t.copy(2), 1)));
  return t.norm() > krylov::rounding_level * before;
}

}  // namespace

LeftIteration::LeftIteration(const space::ScaledPencil& pencil, shifted::FactorCache& cache,
                             Complex value, double tolerance, Block guess)
    : pencil_(pencil),
      cache_(cache),
      value_(value),
      allowed_{std::min(tolerance, krylov::rounding_level), tolerance},
      y_(std::move(guess)),
      excess_(excess(y_, allowed_)) {}

bool LeftIteration::meets(double tolerance) const {
  return excess(y_, {krylov::allowed_backward_error(value_, tolerance), tolerance}) <= 1;
}

bool LeftIteration::run(Complex pole, space::Basis<Complex>& fixed) {
  for (double before = krylov::infinity; !has_converged() && useful_gain * excess_ < before;) {
    before = excess_;
    cycle(pole, fixed);
  }
  return has_converged();
}

void LeftIteration::cycle(Complex pole, space::Basis<Complex>& fixed) {
  space::Basis<Complex> residuals(pencil_.layout(), cycle_length + 1);
  const SmallVector first = residuals.append(residual(y_), 0);
  if (first.size() == 0) return;
  LeastSquares least_squares(first(0).real());
  std::vector<Block> corrections;
  const Block start = y_.copy(2);
  for (Index k = 0; k < cycle_length && k < residuals.size() && !has_converged(); ++k) {
    Block t =
        cache_.solve(pole, residuals.combine(SmallVector::Unit(k + 1, k)), shifted::Side::adjoint);
    if (!project_out(fixed, t) || !least_squares.append(residuals.append(residual(t), 0))) return;
    corrections.push_back(std::move(t));

    Block y = start.copy(2);
    const SmallVector weights = least_squares.solution();
    for (Index j = 0; j <= k; ++j) y.add(-weights(j), corrections[static_cast<std::size_t>(j)]);
    const bool is_last = k + 1 == cycle_length || k + 1 == residuals.size();
    // The estimate counts the equations of algebraic unknowns more than the test does.
    const bool may_pass =
        least_squares.residual() <= space::algebraic_factor * allowed_.scaled * y.norm();
    if (!is_last && !may_pass) continue;
    if (const double now = excess(y, allowed_); now < excess_) {
      y_ = std::move(y);
      excess_ = now;
    }
  }
}

Block LeftIteration::residual(const Block& y) const {
  Block r = pencil_.apply_a(y, space::Form::adjoint);
  r.add(-std::conj(value_), pencil_.apply_b(y, space::Form::adjoint));
  return r;
}

double LeftIteration::excess(const Block& y, const space::BackwardErrors& allowed) const {
  const double norm = y.norm();
  if (!(norm > 0 && std::isfinite(norm))) return krylov::infinity;
  const space::BackwardErrors errors = pencil_.left_backward_errors(value_, y);
  return std::max(errors.scaled / allowed.scaled, errors.original / allowed.original);
}

}  // namespace rakes::analysis
