// An unknown joins a neighbour that has all of its neighbours and few more. Unlike the exact twins
// of Ashcraft (SIAM J. Sci. Comput. 16, 1995), that takes in a pressure, which then also has a
// velocity in its front to pivot with.
#include "frontal/graph.hpp"

#include <algorithm>
#include <numeric>

namespace rakes::frontal {
namespace {

/// An unknown must have this share of the neighbours of the one that it joins.
constexpr double least_likeness = 0.8;

Lists symmetrised(const Pattern& pattern) {
  const Id n = pattern.order();
  std::vector<std::size_t> ends(std::size_t{n} + 1);
  for (const Id j : pattern.columns) ++ends[j + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Id> rows(pattern.columns.size());
  for (Id i = 0; i < n; ++i) {
    for (std::size_t k = pattern.offsets[i]; k < pattern.offsets[i + 1]; ++k) {
      rows[ends[pattern.columns[k]]++] = i;
    }
  }
  Lists lists;
  lists.items.reserve(rows.size());
  std::vector<Id> seen_by(n, none);
  for (Id i = 0; i < n; ++i) {
    const auto add = [&](Id j) {
      if (seen_by[j] != i) lists.items.push_back(j);
      seen_by[j] = i;
    };
    seen_by[i] = i;
    for (std::size_t k = pattern.offsets[i]; k < pattern.offsets[i + 1]; ++k)
      add(pattern.columns[k]);
    for (std::size_t k = i == 0 ? 0 : ends[i - 1]; k < ends[i]; ++k) add(rows[k]);
    lists.close();
  }
  return lists;
}

/// For each unknown, the one that stands for its node.
std::vector<Id> leaders_of(const Lists& neighbours) {
  const Id n = neighbours.size();
  std::vector<Id> degrees(n);
  for (Id i = 0; i < n; ++i) degrees[i] = n - 1 - static_cast<Id>(neighbours[i].size());
  std::vector<Id> leaders(n, none);
  std::vector<Id> seen_by(n, none);
  for (const Id leader : grouped(degrees, n).items) {
    if (leaders[leader] != none) continue;
    leaders[leader] = seen_by[leader] = leader;
    for (const Id j : neighbours[leader]) seen_by[j] = leader;
    const double least = least_likeness * static_cast<double>(neighbours[leader].size());
    const auto is_shared = [&](Id k) { return seen_by[k] == leader; };
    for (const Id j : neighbours[leader]) {
      const Lists::Range own = neighbours[j];
      if (leaders[j] == none && static_cast<double>(own.size()) >= least &&
          is_shared(own[own.size() - 1]) && std::all_of(own.begin(), own.end(), is_shared)) {
        leaders[j] = leader;
      }
    }
  }
  return leaders;
}

}  // namespace

Graph graph_of(const Pattern& pattern) {
  const Lists neighbours = symmetrised(pattern);
  const std::vector<Id> leaders = leaders_of(neighbours);
  const Id n = pattern.order();
  std::vector<Id> nodes(n);
  Id count = 0;
  for (Id i = 0; i < n; ++i) {
    if (leaders[i] == i) nodes[i] = count++;
  }
  for (Id i = 0; i < n; ++i) nodes[i] = nodes[leaders[i]];

  Graph graph{{}, grouped(nodes, count)};
  std::vector<Id> seen_by(count, none);
  for (Id i = 0; i < n; ++i) {
    if (leaders[i] != i) continue;
    seen_by[nodes[i]] = i;
    for (const Id j : neighbours[i]) {
      if (seen_by[nodes[j]] != i) graph.neighbours.items.push_back(nodes[j]);
      seen_by[nodes[j]] = i;
    }
    graph.neighbours.close();
  }
  return graph;
}

}  // namespace rakes::frontal
