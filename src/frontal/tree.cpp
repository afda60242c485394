// The elimination tree is Liu's (SIAM J. Matrix Anal. Appl. 11, 1990), the column counts are those
// of Gilbert, Ng and Peyton (ibid. 15, 1994), and fronts are merged as by Ashcraft and Grimes (ACM
// Trans. Math. Software 15, 1989).
#include "frontal/tree.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rakes::frontal {
namespace {

/// A merged front may hold this share of zeros, or as many as a front of its own would cost: so
/// many for each row of its border, and so many in any case.
constexpr double share_of_zeros = 0.02;
constexpr double zeros_per_row = 3;
constexpr double zeros_per_front = 24;

std::vector<Id> elimination_tree(const Graph& graph, const std::vector<Id>& order) {
  std::vector<Id> parents(graph.size(), none);
  std::vector<Id> ancestors(graph.size(), none);
  std::vector<bool> is_eliminated(graph.size());
  for (const Id node : order) {
    for (Id below : graph.neighbours[node]) {
      if (!is_eliminated[below]) continue;
      while (ancestors[below] != none && ancestors[below] != node) {
        below = std::exchange(ancestors[below], node);
      }
      if (ancestors[below] == none) parents[below] = ancestors[below] = node;
    }
    is_eliminated[node] = true;
  }
  return parents;
}

/// The unknowns below each node in its column of L. A row adds its weight at each of its entries,
/// and takes it off where the paths from two of them meet.
std::vector<double> border_sizes(const Graph& graph, const std::vector<Id>& parents,
                                 const std::vector<Id>& order) {
  std::vector<double> sizes(graph.size());
  std::vector<Id> last_entries(graph.size(), none);
  std::vector<Id> sets(graph.size(), none);
  const auto root_of = [&](Id node) {
    Id root = node;
    while (sets[root] != none) root = sets[root];
    while (node != root) node = std::exchange(sets[node], root);
    return root;
  };
  for (const Id node : order) {
    for (const Id row : graph.neighbours[node]) {
      if (sets[row] != none) continue;
      const Id last = std::exchange(last_entries[row], node);
      sizes[node] += graph.weight(row);
      sizes[last == none ? row : root_of(last)] -= graph.weight(row);
    }
    sets[node] = parents[node];
  }
  for (const Id node : order) {
    if (parents[node] != none) sizes[parents[node]] += sizes[node];
  }
  return sizes;
}

}  // namespace

std::vector<Id> postorder(const std::vector<Id>& parents) {
  const Lists children = grouped(parents, parents.size());
  std::vector<Id> order;
  std::vector<Id> waiting;
  for (Id i = 0; i < parents.size(); ++i) {
    if (parents[i] == none) waiting.push_back(i);
  }
  while (!waiting.empty()) {
    order.push_back(waiting.back());
    waiting.pop_back();
    waiting.insert(waiting.end(), children[order.back()].begin(), children[order.back()].end());
  }
  std::reverse(order.begin(), order.end());
  return order;
}

Tree tree_of(const Graph& graph, const std::vector<Id>& elimination_order) {
  const Id n = graph.size();
  const std::vector<Id> parents = elimination_tree(graph, elimination_order);
  const std::vector<Id> order = postorder(parents);
  const std::vector<double> borders = border_sizes(graph, parents, order);

  const Lists children = grouped(parents, n);
  std::vector<double> pivots(n);
  std::vector<double> zeros(n);
  std::vector<bool> is_merged(n);
  std::vector<Id> sorted;
  for (const Id node : order) {
    pivots[node] = graph.weight(node);
    sorted.assign(children[node].begin(), children[node].end());
    std::sort(sorted.begin(), sorted.end(),
              [&](Id x, Id y) { return std::pair(borders[x], x) > std::pair(borders[y], y); });
    for (const Id child : sorted) {
      const double both = pivots[node] + pivots[child];
      const double added = pivots[child] * (pivots[node] + borders[node] - borders[child]);
      const double all = zeros[node] + zeros[child] + added;
      if (added > 0 && all > share_of_zeros * both * (both / 2 + borders[node]) +
                                 zeros_per_row * borders[child] + zeros_per_front) {
        continue;
      }
      pivots[node] = both;
      zeros[node] = all;
      is_merged[child] = true;
    }
  }

  Tree tree;
  std::vector<Id> fronts(n);
  for (const Id node : order) {
    if (is_merged[node]) continue;
    fronts[node] = static_cast<Id>(tree.costs.size());
    tree.entries += tree.costs.emplace_back(pivots[node], borders[node]).entries;
    tree.flops += tree.costs.back().flops;
  }
  tree.parents.assign(tree.costs.size(), none);
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    if (parents[*node] == none) continue;
    (is_merged[*node] ? fronts[*node] : tree.parents[fronts[*node]]) = fronts[parents[*node]];
  }
  // Within a front the nodes keep their order, which keeps the borders of its children in runs.
  std::vector<Id> keys(n);
  for (Id k = 0; k < n; ++k) keys[k] = fronts[order[k]];
  tree.nodes = grouped(keys, tree.costs.size());
  for (Id& item : tree.nodes.items) item = order[item];
  return tree;
}

}  // namespace rakes::frontal
