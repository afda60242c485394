// Orderings that reduce the fill, from AMD and METIS. Each lists the nodes as they are eliminated.
#pragma once

#include "frontal/graph.hpp"

namespace rakes::frontal {

std::vector<Id> minimum_degree(const Graph& graph);
std::vector<Id> nested_dissection(const Graph& graph);

}  // namespace rakes::frontal
