#include "krylov/budget.hpp"

namespace rakes::krylov {
namespace {

/// Without a limit on restarts, a run gives up after adding this many columns.
constexpr Index most_columns = 10000;
/// It also gives up after this many passes in a row that achieve nothing.
constexpr int most_failures = 4;
/// A pass that finds no value must cut the cells left to this share to count as progress.
constexpr double real_gain = 0.8;
/// A pass may find just one copy of a value; beyond one for each wanted value, this many are
/// allowed.
constexpr Index spare_passes = 12;
/// A later pass that takes this many times the columns of the first has lost its way.
constexpr Index later_pass_length = 3;

}  // namespace

void Budget::note_pass(bool found_new_value, std::size_t cells_left) {
  if (passes_++ == 0) first_pass_columns_ = columns_;
  pass_limit_ = columns_ + later_pass_length * (first_pass_columns_ + settings_.basis_size);
  const auto cells = static_cast<double>(cells_left);
  const bool has_gained = cells > 0 && cells < real_gain * fewest_cells_;
  if (has_gained) fewest_cells_ = cells;
  failures_ = found_new_value || has_gained ? 0 : failures_ + 1;
}

bool Budget::allows_step(bool needs_restart) const {
  if (!settings_.max_restarts) return columns_ < most_columns;
  return !needs_restart || restarts_ < *settings_.max_restarts;
}

bool Budget::is_stuck() const {
  return failures_ >= most_failures || passes_ > settings_.count + spare_passes;
}

void Budget::renew() {
  failures_ = 0;
  pass_limit_ -= columns_;
  columns_ = 0;
}

}  // namespace rakes::krylov
