#include "certificate/block_process.hpp"

#include <algorithm>
#include <rakes/error.hpp>

#include "dense/lapack.hpp"
#include "space/hash.hpp"
#include "space/products.hpp"

namespace rakes::certificate {
namespace {

using space::Block;
using space::product;
using Matrix = Small<Complex>;

void pad(Matrix& m, Index rows, Index columns) {
  m.conservativeResizeLike(Matrix::Zero(rows, columns));
}

/// Ruhe's choice: T spans the left null space of beta H - alpha G, so V T is orthogonal to all that
/// a solve at this pole would map back into the space.
Matrix continuation_of(const Relation& relation, const shifted::Pole& pole) {
  Matrix shifted = pole.beta * relation.h - pole.alpha * relation.g;
  Matrix null = Matrix::Identity(shifted.rows(), shifted.rows()).rightCols(width);
  if (shifted.cols() == 0) return null;
  dense::Reflectors<Complex>::qr({shifted.data(), shifted.rows(), shifted.cols()})
      .apply(dense::Side::left, dense::Form::plain, {null.data(), null.rows(), width});
  return null;
}

}  // namespace

BlockProcess::BlockProcess(const space::ScaledPencil& pencil, Deflation deflation, const Draw& draw,
                           const space::WeightedMass& mass, Index capacity)
    : pencil_(pencil),
      deflation_(std::move(deflation)),
      draw_(draw),
      mass_(mass),
      basis_(pencil.layout(), deflation_.size + capacity + 2 * width) {
  std::vector<double> mask = draw.weights;
  for (double& weight : mask) weight = weight > 0 ? 1 : 0;
  for (Index first = 0; first < deflation_.size; first += 2 * width) {
    Block x = deflation_.vectors(first, std::min(2 * width, deflation_.size - first));
    x.scale_rows(draw.weights);
    basis_.append_block(std::move(x));
  }
  Block start = Block::gaussian(pencil.layout(), 2 * width, draw.seed, draw.stream);
  start.scale_rows(mask);
  const auto [c, added] = basis_.append_block(std::move(start));
  relation_ = {Matrix(width, 0), Matrix(width, 0), c.bottomRows(width), {}};
  is_invariant_ = added == 0;
}

void BlockProcess::load(Relation relation, const std::function<void(double*)>& read) {
  relation_ = std::move(relation);
  basis_.assign(deflation_.size + relation_.h.rows(), read);
}

Block BlockProcess::combine(const Matrix& y) const {
  Matrix c = Matrix::Zero(deflation_.size + y.rows(), width);
  c.bottomRows(y.rows()) = y;
  return basis_.times(c);
}

Block BlockProcess::unweighted(const Matrix& y) const {
  Block x = combine(y);
  x.scale_rows(space::reciprocals(draw_.weights));
  return x;
}

Block BlockProcess::right_hand_side(Complex pole) {
  if (continuation_.size() > 0 && pole == pole_) {
    continuation_ = Matrix::Zero(relation_.h.rows(), width);
    continuation_.bottomRows(width).setIdentity();
  } else {
    continuation_ = continuation_of(relation_, shifted::Pole(pole));
  }
  pole_ = pole;
  if (is_at_infinity())
    return pencil_.apply_a(unweighted(continuation_), space::Form::plain, width);
  return mass_.times(combine(continuation_));
}

void BlockProcess::append(Block solution) {
  Block weighted = solution.copy(solution.columns());
  weighted.scale_rows(draw_.weights);
  const auto [whole, added] = basis_.append_block(std::move(weighted));
  if (!whole.allFinite()) throw Error("a shifted solve overflowed");
  is_invariant_ = added == 0;

  // (beta A - alpha B) V C = B V T, or A V T. The scales make the errors of all columns alike.
  const Eigen::VectorXd scales = (whole.colwise().norm().array() + 1).inverse();
  const Matrix c = whole.bottomRows(whole.rows() - deflation_.size);
  add_to_probe(solution, c, scales);
  const shifted::Pole pole(pole_);
  Matrix h = pole.alpha * c;
  Matrix g = pole.beta * c;
  if (is_at_infinity()) {
    g.topRows(continuation_.rows()) -= continuation_;
  } else {
    h.topRows(continuation_.rows()) += continuation_;
  }
  pad(relation_.h, c.rows(), c.rows() - width);
  pad(relation_.g, c.rows(), c.rows() - width);
  relation_.h.rightCols(width) = h * scales.asDiagonal();
  relation_.g.rightCols(width) = g * scales.asDiagonal();
  probe_->segment.columns += width;
}

void BlockProcess::add_to_probe(const Block& solution, const Matrix& c,
                                const Eigen::VectorXd& scales) {
  if (!probe_) {
    probe_ = Probe{Block(pencil_.layout(), solution.columns()), {}, {}, {0, pole_, {}}};
    probe_->solutions.set_zero();
  }
  std::uint64_t key =
      space::mix(space::mix(draw_.seed ^ draw_.stream) + static_cast<std::uint64_t>(c.rows()));
  const auto next = [&] { return space::gaussian_from(key = space::mix(key + 1)); };
  Matrix mixing(width, width);
  for (Complex& entry : mixing.reshaped()) {
    entry = Complex{next(), next()};
  }
  mixing = scales.asDiagonal() * mixing;
  space::add_combination(solution, space::as_real(mixing), probe_->solutions);
  pad(probe_->continuations, continuation_.rows(), width);
  pad(probe_->coefficients, c.rows(), width);
  probe_->continuations += product(continuation_, mixing);
  probe_->coefficients += product(c, mixing);
}

// The residual is that of the pencil in which the locked vectors span an invariant subspace.
Block BlockProcess::probe_residual() const {
  if (const std::optional<Block>& error = probe_->error) return mass_.times(*error);
  const shifted::Pole pole(pole_);
  const Block& x = probe_->solutions;
  if (is_at_infinity()) {
    const Block start = unweighted(probe_->continuations);
    Block residual = pencil_.apply_a(start, space::Form::plain, width);
    residual.add(1, pencil_.apply_b(x, space::Form::plain, width));
    if (deflation_.size > 0) residual.add(-1, deflation_.error(start));
    return residual;
  }
  Block residual = mass_.times(combine(probe_->continuations));
  residual.add(-pole.beta, pencil_.apply_a(x, space::Form::plain, width));
  residual.add(pole.alpha, pencil_.apply_b(x, space::Form::plain, width));
  if (deflation_.size > 0) residual.add(pole.beta, deflation_.error(x));
  return residual;
}

// A solver with an absolute tolerance would take so small a right-hand side for zero.
Block BlockProcess::probe_right_hand_side() {
  Block rhs = probe_residual();
  const double norm = rhs.norm();
  probe_->scale = std::isnormal(norm) ? norm : 1;
  rhs.scale(1 / probe_->scale);
  return rhs;
}

// With infinite eigenvalues of a high index, most of the error lies along their vectors. No y sees
// those, and solves remove them.
void BlockProcess::continue_probe(Block solution, double negligible) {
  Block& error = solution;
  error.scale(probe_->scale);
  if (!probe_->error) error.add(1, probe_->solutions);
  error.scale_rows(draw_.weights);
  if (!probe_->error) error.add(-1, combine(probe_->coefficients));
  error.add(-1, basis_.times(basis_.coefficients(deflation_.size, error)));
  std::vector<double>& errors = probe_->segment.errors;
  errors.push_back(probe_margin * error.norm());
  probe_->error = std::move(error);
  const bool may_shrink =
      errors.size() < most_errors && std::abs(pole_) > 0.1 && errors.back() < 100 * errors.front();
  if (errors.back() > negligible && may_shrink) return;
  relation_.segments.push_back(std::move(probe_->segment));
  probe_.reset();
}

}  // namespace rakes::certificate
