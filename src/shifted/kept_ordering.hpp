// The analysis of the frontal LU, kept from one pencil to the next along a parameter.
#pragma once

#include <memory>

#include "frontal/lu.hpp"

namespace rakes::shifted {

/// Not collective. It holds the latest pattern alone.
class KeptOrdering {
 public:
  /// For so many pencils, over which a slow but better ordering has time to pay.
  explicit KeptOrdering(std::size_t pencils) : pencils_(static_cast<double>(pencils)) {}

  /// The solver of the last call, with its threads and its memory, if the pattern is the same.
  std::shared_ptr<frontal::Solver> solver_for(const frontal::Pattern& pattern, frontal::Plan plan) {
    if (solver_ && pattern.offsets == offsets_ && pattern.columns == columns_) return solver_;
    // A pattern that has changed once may do so again.
    if (!solver_) {
      plan.factorizations *= pencils_;
      plan.solves *= pencils_;
    }
    solver_.reset();
    offsets_ = pattern.offsets;
    columns_ = pattern.columns;
    return solver_ = std::make_shared<frontal::Solver>(pattern, plan);
  }

 private:
  double pencils_;
  std::vector<std::size_t> offsets_;
  std::vector<frontal::Id> columns_;
  std::shared_ptr<frontal::Solver> solver_;
};

}  // namespace rakes::shifted
