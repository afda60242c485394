#include "amplification/propagator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "space/basis.hpp"
#include "space/lead.hpp"
#include "space/products.hpp"

namespace rakes::amplification {
namespace {

using space::product;

/// The pole times the step. Diffusion would do best with about 10, and waves with more.
constexpr double reach = 30;
constexpr Index least_depth = 6;
constexpr Index most_depth = 100;
/// No error below this share of the start is sought.
constexpr double noise = 1e-14;
constexpr int squarings = 20;

/// exp(t (1 - H^-1)) H^-2 c, as a high power of the (1, 2) Pade approximant. That vanishes at
/// infinity in every direction, so a Ritz value that stands for an infinite eigenvalue does no harm
/// on whichever side rounding puts it.
Small propagated(const Small& h, double time, const Small& c) {
  const double step = time / ((1 << squarings) + 2);
  const Small identity = Small::Identity(h.rows(), h.cols());
  // H (1 - z / root), for z = step (1 - H^-1).
  const auto factor = [&](Complex root) -> Small {
    return (1.0 - step / root) * h + step / root * identity;
  };
  const Complex root(2, std::sqrt(2.0));
  const SmallLu first(factor(root));
  const Small bounded = SmallLu(factor(std::conj(root))).solve(factor(-3));
  Small power = product<Complex>(first.solve(h), bounded);
  for (int k = 0; k < squarings; ++k) power = product<Complex>(power, power);
  Small y = c;
  for (int k = 0; k < 2; ++k) y = first.solve(product<Complex>(bounded, y));
  y = product<Complex>(power, y);
  // The conjugate factors leave a trace of an imaginary part.
  return h.imag().isZero(0) && c.imag().isZero(0) ? Small(y.real()) : y;
}

}  // namespace

double prepared_pole(System& system, double wished) {
  // Powers of two let nearby times share a factorisation.
  double pole = space::power_of_two_near(wished);
  for (int attempt = 0; !system.prepare(pole); ++attempt, pole *= 1.19) {
    if (attempt < 3) continue;
    throw InputError(
        fmt::format("s B - A is singular to working precision at every s near {:.3g}: the pencil "
                    "is singular, or its constraints do not allow so short a time",
                    wished));
  }
  return pole;
}

Block shift_and_invert(System& system, double pole, const Block& x, Form form) {
  if (form == Form::plain) return system.solve(pole, system.mass(x, form), form);
  return system.mass(system.solve(pole, x, form), form);
}

Propagator::Propagator(System& system, double time, int steps, double tolerance,
                       std::function<bool()> should_stop)
    : system_(system),
      time_(time),
      tolerance_(tolerance),
      should_stop_(std::move(should_stop)),
      steps_(steps),
      first_look_(least_depth) {}

Block Propagator::apply(const Block& x, Form form) {
  Block y = copy_of(x);
  if (time_ == 0) return y;
  double error = 0;
  // A step that fails is halved, and so are all later ones.
  for (int taken = 0; taken < steps_;) {
    Step next = step(y, form);
    const bool is_stopped = should_stop_();
    if (!(next.error <= tolerance_) && steps_ < most_steps && !is_stopped) {
      steps_ *= 2;
      taken *= 2;
      first_look_ = least_depth;
      continue;
    }
    y = std::move(next.x);
    error += next.error;
    if (is_stopped || !(next.error < 1)) error = infinity;
    if (std::isinf(error)) break;
    ++taken;
  }
  error_ = std::max(error_, error);
  return y;
}

// The exponent of a step is s t (1 - (s T)^-1), so a relative error in T counts s t times. One
// step of refinement shows that error, in the part of a state that B sees.
double Propagator::error_of_solves(const Block& x) const {
  if (time_ == 0) return 0;
  const double pole = prepared_pole(system_, reach * steps_ / time_);
  Block r = system_.mass(x, Form::plain);
  const Block y = system_.solve(pole, r, Form::plain);
  r.add(-1, system_.shifted(pole, y, Form::plain));
  const double miss = system_.mass(system_.solve(pole, r, Form::plain), Form::plain).norm();
  return miss == 0 ? 0 : pole * time_ * miss / system_.mass(y, Form::plain).norm();
}

Propagator::Step Propagator::step(const Block& x, Form form) {
  const double time = time_ / steps_;
  const double pole = prepared_pole(system_, reach / time);
  const Index width = count_of(x);
  const Eigen::ArrayXd start_sizes = norms_of(x);
  // s T, whose eigenvalues are near 1 whatever the unit of time.
  const auto advance = [&](const Block& v) {
    Block w = shift_and_invert(system_, pole, v, form);
    w.scale(pole);
    return w;
  };
  // Two solves remove the infinite eigenvalues up to index 2, and propagated() undoes them.
  space::Basis<Complex> basis(system_.layout(), (most_depth + 1) * width);
  const Small start = basis.append_block(advance(advance(x))).first;

  Small h;
  Small y;
  double error = infinity;
  Index last_look = 0;
  for (Index depth = 1, next_look = first_look_; depth <= most_depth; ++depth) {
    const Index k = depth * width;
    const auto [column, added] =
        basis.append_block(advance(basis.times(Small::Identity(k, k).rightCols(width))));
    h.conservativeResizeLike(Small::Zero(k + width, k));
    h.rightCols(width) = column;
    const bool is_invariant = added == 0;
    if (depth < std::min(next_look, most_depth) && !is_invariant) continue;

    const auto look = [&] {
      Small c = Small::Zero(k, width);
      c.topRows(width) = start;
      Small change = std::exchange(y, propagated(h.topRows(k), time * pole, c));
      change.conservativeResizeLike(Small::Zero(k, width));
      const Eigen::ArrayXd sizes = y.colwise().norm().transpose();
      const Eigen::ArrayXd changes = (y - change).colwise().norm().transpose();
      const Eigen::ArrayXd scales = sizes + noise / tolerance_ * start_sizes;
      if (last_look > 0) error = (changes == 0).select(0, changes / scales).maxCoeff();
      if (is_invariant) error = 0;
      if (!y.allFinite()) error = infinity;
    };
    space::lead(system_.layout().comm(), look, y, error);
    if (error <= tolerance_) first_look_ = std::max(least_depth, last_look - 1);
    if (error <= tolerance_ || is_invariant || should_stop_()) break;
    last_look = depth;
    next_look = depth + 3 + depth / 8;
  }
  return {basis.times(y), error};
}

}  // namespace rakes::amplification
