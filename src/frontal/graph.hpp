// The graph of A + A^T, with the unknowns of one mesh point merged into one node.
#pragma once

#include "frontal/pattern.hpp"

namespace rakes::frontal {

struct Graph {
  /// No node is its own neighbour.
  Lists neighbours;
  /// The unknowns of each node.
  Lists members;

  Id size() const { return neighbours.size(); }
  Id weight(Id node) const { return static_cast<Id>(members[node].size()); }
};

Graph graph_of(const Pattern& pattern);

}  // namespace rakes::frontal
