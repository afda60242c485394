#include "amplification/growth.hpp"

#include "amplification/propagator.hpp"

namespace rakes::amplification {
namespace {

/// The pole of the projection over the estimate of the spectrum's size.
constexpr double far_beyond = 8;
/// Each solve removes one index of the infinite eigenvalues.
constexpr int most_index = 3;
/// The shares of the tolerance that the iteration and each product aim at.
constexpr double iteration_share = 0.1;
constexpr double product_share = 1e-3;

/// Maps onto the states that meet the constraints, and changes those little.
Block constrained(System& system, Block x, Form form) {
  const space::ScaledPencil& pencil = system.pencil();
  if (pencil.b_is_diagonal()) return x;
  const double pole = prepared_pole(system, far_beyond * pencil.row_ratio() * pencil.unit());
  for (int k = 0; k < most_index; ++k) {
    x = shift_and_invert(system, pole, x, form);
    x.scale(pole);
  }
  return x;
}

}  // namespace

// With a projection K onto those states, K W^-1 K^H is definite on them. So it turns a residual
// into a state to try, and gives zero only at an optimum.
Triplets leading_growth(System& system, const Norm& norm, double time, double tolerance,
                        const std::function<bool()>& should_stop) {
  Propagator propagator(system, time, product_share * tolerance, should_stop);
  const auto admissible = [&](Block x) {
    return system.columns_out(constrained(system, std::move(x), Form::plain));
  };
  const Map map{
      norm,
      norm,
      [&](const Block& q) {
        return system.columns_out(propagator.apply(system.state_in(q), Form::plain));
      },
      [&](const Block& y) { return propagator.apply(system.columns_in(y), Form::adjoint); },
      [&](Block residual, const Block& multiple) {
        residual.add(-1, system.columns_in(norm.weigh(multiple)));
        residual = system.state_out(constrained(system, std::move(residual), Form::adjoint));
        return admissible(system.state_in(norm.unweigh(residual)));
      },
      [&] { return should_stop() || !(propagator.error() < 1); }};
  const bool stays_real = system.pencil().is_real() && is_real(norm.matrix());
  Triplets triplets = leading_triplets(map, admissible(system.random(2, stays_real)), 1,
                                       iteration_share * tolerance);
  triplets.errors += propagator.error() * triplets.values;
  return triplets;
}

}  // namespace rakes::amplification
