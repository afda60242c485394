// The numbers that steer a run. They change its cost, and how often it ends without a certificate,
// but not whether one is true: those numbers are in certificate/safety.hpp.
//
// Moduli refer to the scaled pencil. "The estimate" is that of the largest modulus in its spectrum.
#pragma once

#include <cstddef>

namespace rakes::tuning {

using Index = std::ptrdiff_t;

struct Radius {
  /// The default over the estimate: if that may be too low, and at least.
  double generous = 32;
  double modest = 10;
  /// Rounding errors blur infinite eigenvalues of index 2 too much for a generous radius beyond
  /// this.
  double generous_up_to = 2e3;
  /// The first pole over the estimate. No default radius is narrowed to less.
  double first_pole = 1.25;
  /// The look beyond the radius reaches this many times the first pole.
  double look_ahead = 1e8;
  /// Within this multiple of the estimate, a value is taken to be finite.
  double doubtful = 3;
  /// Further out, rounding must move it by less than this share of itself,
  double finite_within = 1e-5;
  /// and purifying its vector must change that by less than this.
  double purifying_change = 0.1;
};

/// In columns. A roomy basis saves solves, but each column slows orthogonalisation.
struct Basis {
  Index roomy = 160;
  Index for_given_poles = 100;
  Index for_target = 64;
  /// Free columns beyond twice the needed values.
  Index working_room = 40;
  /// Of the certifier, whose columns are complex.
  Index sweep = 260;
  double share_of_memory = 0.3;
  /// What values that are locked only to help may take of it.
  double helper_share = 0.3;
};

struct Convergence {
  /// A value with a larger condition number is converged further than the tolerance asks.
  double accepted_condition = 10;
  /// On error estimates, since the projected pair sees only part of a left vector.
  double error_margin = 10;
  /// A Ritz value is resolved once its error is below this share of the distance to its neighbours.
  double resolved_share = 0.05;
  /// The share of its relative residual that a wanted vector may lose to the filter.
  double tolerable_leak = 0.1;
};

struct Survey {
  /// A disc is sought about a point at which the bound is below this share of the threshold.
  double passing_share = 0.6;
  /// Of the Taylor series. More give larger discs, at more cost for each.
  int terms = 14;
  /// The hole around a resolved value, as a share of the distance to its neighbours.
  double hole_share = 0.15;
  /// How near to an eigenvalue that is not locked the region may reach, relative to its modulus.
  double resolution = 1e-6;
  /// The miss probability that steers a run which seeks no certificate.
  double loose_probability = 1e-2;
  /// The relative residual at which iterative solves of the certifier stop at first.
  double rough_solves = 1e-7;
  /// A larger error is worth more solves, to leave out its part along infinite eigenvalues.
  double negligible_error = 1e-10;
  /// A survey gives up after so many cells.
  Index cells = 1000000;
};

struct Poles {
  /// A new pole keeps this share of a place's distance to the spectrum away from that place.
  double standoff = 0.15;
  /// The distance to the spectrum is that to the last of so many nearest values.
  std::size_t nearest_values = 6;
  /// A new pole may lose this factor in accuracy to non-normality.
  double amplification = 100;
  /// It waits until steps have cost this share of its factorisation,
  double patience = 0.15;
  /// or this at a target, which as a rule finishes before a second pole has paid.
  double patience_at_target = 6;
  /// The model is believed until steps have cost this many factorisations.
  double trusted_spending = 2;
  /// The share of its gain that a step achieves, for pencils far from normal.
  double efficiency = 0.85;
  /// Convergence is superlinear: after so many columns its rate has doubled.
  double doubling_columns = 300;
  /// A pole this near the real axis, relative to its modulus, gives a real basis one direction.
  double nearly_real = 1e-4;
  /// One nearer to a value than this share of the distance to the next loses that many digits.
  double too_close = 1e-3;
  /// If an iterative solve fails, the pole first retreats by this share of the pencil's scale.
  double first_retreat = 2e-3;
};

/// In units of the work that a real solve of MUMPS does for one entry of the factors, which takes
/// about a nanosecond. They need only be right within a factor 2.
struct Costs {
  double solve_per_row = 40;
  double solves_per_factorization = 40;
  double per_factorization_flop = 1.0 / 30;
  /// A direct solve with a block, over one with a vector.
  double block_solve = 2.5;
  double per_basis_entry = 1.8;
  double extraction_per_cube = 5;
};

struct Limits {
  /// Without a limit on restarts, a run ends after so many new columns of the search, or steps of
  /// the certifier, or at a cost of half as many solves and this.
  Index columns = 10000;
  double least_cost = 5e9;
  double most_cost = 6e10;
  /// It also ends after so many passes or sweeps in a row that achieve nothing.
  int failures = 4;
  /// A search that was told where to look ends after so many columns without progress.
  Index stall = 40;
  /// So many converged values on the axis suggest that a verdict must list many more.
  int many_on_axis = 12;
};

inline constexpr Radius radius;
inline constexpr Basis basis;
inline constexpr Convergence convergence;
inline constexpr Survey survey;
inline constexpr Poles poles;
inline constexpr Costs costs;
inline constexpr Limits limits;

}  // namespace rakes::tuning
