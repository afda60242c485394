// What steps, factorisations and extractions cost.
#pragma once

#include "krylov/pole_plan.hpp"
#include "krylov/pole_rule.hpp"

namespace rakes::krylov {

class CostModel {
 public:
  /// The steps that a typical stretch of the iteration takes, for weighing extra steps against
  /// extra looks at the Ritz values.
  static constexpr double typical_steps = 30;

  CostModel(const Settings& settings, const shifted::FactorSize& size, const BasisState& basis)
      : settings_(settings), size_(size), basis_(basis) {}

  PoleCost pole(bool is_real) const {
    const auto n = static_cast<double>(settings_.order);
    const double solve = size_.entries + solve_cost_per_row * n;
    const double factorization =
        solves_per_factorization * solve + cost_per_factorization_flop * size_.flops;
    const double orthogonalization = cost_per_basis_entry * n * static_cast<double>(basis_.size) *
                                     (settings_.basis_is_real ? 1 : 2);
    // A real step is cheaper than a complex one, but the plan overrates its gain by about as much.
    return {2 * solve + 1.5 * orthogonalization,
            (is_real && settings_.pencil_is_real ? 1 : 2) * factorization};
  }

  double extraction() const {
    const auto k = static_cast<double>(basis_.active);
    return extraction_cost_per_cube * k * k * k * (settings_.basis_is_real ? 1 : 3) +
           (settings_.uses_bound() ? survey_cost : 0);
  }

  /// What a survey that leaves so many cells open adds to an extraction.
  double survey(double cells) const {
    const auto k = static_cast<double>(basis_.size);
    return cells * (cell_cost_per_column * k + cell_cost_per_square * k * k);
  }

  /// How many steps to take before the next extraction, if `expected` are needed in all.
  std::size_t batch(std::size_t expected) const {
    const auto k = static_cast<double>(basis_.active);
    const double ratio = extraction() / pole(false).step;
    const double least = 1 + std::min(ratio, k / 16);
    const double most =
        std::max(least, std::min(2 + k / 6, 1 + std::sqrt(2 * typical_steps * ratio)));
    return static_cast<std::size_t>(std::clamp(static_cast<double>(expected) / 2, least, most));
  }

 private:
  // Costs are operation counts, in units of the work that a real solve does per entry of the
  // factors. They were measured with MUMPS on two-dimensional flows, and need only be right within
  // a factor 2.
  static constexpr double solve_cost_per_row = 60;
  static constexpr double solves_per_factorization = 25;
  static constexpr double cost_per_factorization_flop = 1.0 / 30;
  static constexpr double cost_per_basis_entry = 0.7;
  static constexpr double extraction_cost_per_cube = 7;
  static constexpr double survey_cost = 2e6;
  static constexpr double cell_cost_per_column = 60;
  static constexpr double cell_cost_per_square = 0.5;

  const Settings& settings_;
  shifted::FactorSize size_;
  BasisState basis_;
};

}  // namespace rakes::krylov
