// The assembly tree of an ordering: which nodes are eliminated together, and what that costs.
#pragma once

#include "frontal/graph.hpp"

namespace rakes::frontal {

/// The work of eliminating `pivots` unknowns from a front with `border` others.
struct FrontCost {
  FrontCost(double pivots, double border)
      : entries(pivots * (pivots + 2 * border)),
        flops(2 * pivots * (pivots * pivots / 3 + pivots * border + border * border)) {}

  double entries;
  double flops;
};

/// The fronts are numbered so that children come before their parents.
struct Tree {
  /// The nodes of the graph that each front eliminates.
  Lists nodes;
  std::vector<Id> parents;
  std::vector<FrontCost> costs;
  double entries = 0;
  double flops = 0;
};

Tree tree_of(const Graph& graph, const std::vector<Id>& order);

/// The members of a forest with children before parents, and each subtree in one piece.
std::vector<Id> postorder(const std::vector<Id>& parents);

}  // namespace rakes::frontal
