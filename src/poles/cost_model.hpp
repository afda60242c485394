// What steps, factorisations and extractions cost, in the unit of tuning::Costs.
#pragma once

#include <algorithm>
#include <complex>

#include "tuning/tuning.hpp"

namespace rakes::poles {

using Index = std::ptrdiff_t;

struct CostModel {
  /// n, and the entries and the flops of a real factorisation. An iterative solver has no flops.
  double order = 0;
  double entries = 0;
  double flops = 0;
  bool pencil_is_real = true;
  bool basis_is_real = true;
  /// The vectors that a step solves for.
  double width = 1;
  /// The columns of the basis in all, and those in the small pair.
  double columns = 0;
  double active = 0;

  double solve() const { return entries + tuning::costs.solve_per_row * order; }

  double factorization(bool pole_is_real) const {
    return (pole_is_real && pencil_is_real ? 1 : 2) *
           (tuning::costs.solves_per_factorization * solve() +
            tuning::costs.per_factorization_flop * flops);
  }

  double step(bool pole_is_real) const {
    const bool is_block = width > 1;
    const double parts = pole_is_real && pencil_is_real ? 1 : 2;
    double solves = std::max(parts, basis_is_real ? 1.0 : 1.5);
    if (is_block) solves = flops > 0 ? tuning::costs.block_solve + parts - 1 : 2 * width;
    // A block reads the basis twice, and a single vector four times.
    const double sweeps = (is_block ? 1 : 1.5) * (basis_is_real ? 1 : 2);
    return solves * solve() + sweeps * tuning::costs.per_basis_entry * order * columns;
  }

  /// The columns that a step adds.
  double growth(bool pole_is_real) const {
    return basis_is_real && !pole_is_real ? 2 * width : width;
  }

  double extraction() const {
    return tuning::costs.extraction_per_cube * active * active * active * (basis_is_real ? 1 : 3);
  }
  /// One term of the bound. Small matrices cost as if they had some 30 columns more.
  double term() const { return width * (active + 30) * (active + 30) / 2; }
};

}  // namespace rakes::poles
