// All that a factorisation takes from the pattern alone. One analysis serves any values, real or
// complex, and any number of factorisations at once.
#pragma once

#include "frontal/pattern.hpp"

namespace rakes::frontal {

enum class Ordering {
  automatic,  ///< nested dissection where it saves more than it costs
  minimum_degree,
  nested_dissection,
};

struct Plan {
  int threads = 1;
  /// The work that the analysis is for, in real factorisations, and in solves with all of them.
  double factorizations = 1;
  double solves = 1;
  Ordering ordering = Ordering::automatic;
};

/// Unknowns are numbered by their place in the order of elimination.
struct Analysis {
  /// Throws Error if the pattern is too large for the integers of the orderings.
  Analysis(const Pattern& pattern, const Plan& plan);

  /// Its rows and columns are its own unknowns, and then those of its border.
  struct Front {
    Id first = 0;
    Id pivots = 0;
    /// Where its contribution block lies in the stack of its lane, counted in entries.
    std::size_t block = 0;
  };
  /// An entry of the matrix, and its place in the front that takes it in.
  struct Entry {
    Id source;
    Id row;
    Id column;
  };
  /// Whole subtrees, for one thread. The last lane is the top of the tree, for all threads at once.
  struct Lane {
    Id first_front = 0;
    Id end_front = 0;
    std::size_t stack_entries = 0;
  };

  Id order() const { return static_cast<Id>(unknowns.size()); }
  /// The first unknown of the top lane.
  Id top() const {
    const Id front = lanes.back().first_front;
    return front < fronts.size() ? fronts[front].first : order();
  }

  /// The caller's index of each unknown.
  std::vector<Id> unknowns;
  /// Children come before their parents.
  std::vector<Front> fronts;
  Lists children;
  /// The later unknowns that each front touches, in rising order, and their places in its parent.
  Lists borders;
  Lists places;
  std::vector<Entry> entries;
  std::vector<std::size_t> entry_starts;
  std::vector<Lane> lanes;
  /// Of L and U, if no pivot is delayed.
  double factor_entries = 0;
  double flops = 0;
};

}  // namespace rakes::frontal
