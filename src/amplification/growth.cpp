#include "amplification/growth.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "amplification/propagator.hpp"

namespace rakes::amplification {
namespace {

/// The pole of the projection over the estimate of the spectrum's size.
constexpr double far_beyond = 8;
/// Each solve removes one index of the infinite eigenvalues.
constexpr int most_index = 2;
/// The shares of the tolerance that the iteration and each product aim at.
constexpr double iteration_share = 0.1;
constexpr double product_share = 1e-3;
/// A mode counts unless it ends up this far below the optimal state, or below the least growth.
constexpr double negligible_share = 1e-3;
/// The norm of a gradient takes the fourth power of the amplitude.
constexpr double largest_amplitude = 1e70;

/// Maps onto the states that meet the constraints, and changes those little.
Block constrained(System& system, Block x, Form form) {
  const space::ScaledPencil& pencil = system.pencil();
  if (!system.has_constraints()) return x;
  const double pole = prepared_pole(system, far_beyond * pencil.row_ratio() * pencil.unit());
  for (int k = 0; k < most_index; ++k) {
    x = shift_and_invert(system, pole, x, form);
    x.scale(pole);
  }
  return x;
}

// With a projection K onto those states, K W^-1 K^H is definite on them. So it turns a residual
// into a state to try, and gives zero only at an optimum.
Triplets maximise(System& system, const Norm& norm, double time, int steps, double tolerance,
                  search::Job& job) {
  const auto should_stop = [&] { return job.should_stop(); };
  Propagator propagator(system, time, steps, product_share * tolerance, should_stop);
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
  if (triplets.inputs && triplets.errors.allFinite())
    triplets.errors +=
        propagator.error_of_solves(system.state_in(*triplets.inputs)) * triplets.values;
  if (triplets.values(0) > largest_amplitude) triplets.errors(0) = infinity;
  return triplets;
}

/// With steps that are short enough for every mode that counts.
Triplets maximise_over_all_modes(System& system, const Norm& norm, double time, double tolerance,
                                 FastModes& fast_modes, search::Job& job) {
  Triplets triplets = maximise(system, norm, time, 1, tolerance, job);
  if (job.was_stopped() || !triplets.values.allFinite()) return triplets;
  const double amplitude = negligible_share * std::max(triplets.values(0), std::sqrt(least_growth));
  const double fastest = fast_modes.fastest(time, amplitude);
  const double steps = std::ceil(fastest * time / Propagator::resolved_phase);
  if (steps <= 1 || job.was_stopped()) return triplets;
  if (steps <= Propagator::most_steps)
    return maximise(system, norm, time, static_cast<int>(steps), tolerance, job);
  job.warn(std::isinf(fastest)
               ? "The growth may be too low: fast modes with little damping could not be ruled out."
               : fmt::format("The growth may be too low: a mode with a frequency of {:.3g} has "
                             "little damping, and too many periods to follow.",
                             fastest));
  triplets.errors(0) = infinity;
  return triplets;
}

}  // namespace

Triplets leading_growth(System& system, const Norm& norm, double time, double tolerance,
                        FastModes& fast_modes, search::Job& job) {
  try {
    return maximise_over_all_modes(system, norm, time, tolerance, fast_modes, job);
  } catch (const shifted::SolveFailure& failure) {
    job.warn(fmt::format("The time {:g} has no value: {}.", time, failure.what()));
    return filled(1, not_a_number);
  }
}

}  // namespace rakes::amplification
