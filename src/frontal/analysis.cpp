#include "frontal/analysis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <rakes/error.hpp>

#include "frontal/ordering.hpp"
#include "frontal/tree.hpp"

namespace rakes::frontal {
namespace {

// Costs are in flops of a matrix product.
/// An entry of the factors, when it is assembled and stored, and when a solve reads it.
constexpr double storing_cost = 150;
constexpr double reading_cost = 15;
/// Nested dissection, for each node and level, and for each edge and level.
constexpr double dissection_node_cost = 15000;
constexpr double dissection_edge_cost = 900;
/// The shares of the flops and of the entries that it usually saves.
constexpr double flops_saved = 0.4;
constexpr double entries_saved = 0.15;
/// With fewer entries in the factors, waking a thread costs more than it gains.
constexpr double least_entries_per_thread = 1e5;
/// Subtrees are split until no thread has this much more work than the mean, or so many times.
constexpr double even_within = 1.03;
constexpr std::size_t splits_per_thread = 24;

double cost_of(double flops, double entries, const Plan& plan) {
  return plan.factorizations * (flops + storing_cost * entries) +
         plan.solves * reading_cost * entries;
}

Tree best_tree(const Graph& graph, const Plan& plan) {
  if (plan.ordering == Ordering::nested_dissection) return tree_of(graph, nested_dissection(graph));
  Tree first = tree_of(graph, minimum_degree(graph));
  const double price = std::log2(graph.size() + 1.0) *
                       (dissection_node_cost * graph.size() +
                        dissection_edge_cost * static_cast<double>(graph.neighbours.items.size()));
  if (plan.ordering == Ordering::minimum_degree ||
      cost_of(flops_saved * first.flops, entries_saved * first.entries, plan) <= price) {
    return first;
  }
  Tree second = tree_of(graph, nested_dissection(graph));
  const bool is_better =
      cost_of(second.flops, second.entries, plan) < cost_of(first.flops, first.entries, plan);
  return is_better ? std::move(second) : std::move(first);
}

/// The lane of each front: one for each thread, and then the top. After Geist and Ng (Int. J.
/// Parallel Program. 18, 1989), the heaviest subtree is split until the rest can be shared evenly.
std::vector<Id> lanes_of(const Tree& tree, Id threads) {
  const std::size_t count = tree.parents.size();
  std::vector<Id> lanes(count, threads == 1 ? 0 : threads);
  if (threads == 1) return lanes;
  std::vector<double> work(count);
  std::vector<Id> roots;
  for (Id f = 0; f < count; ++f) {
    work[f] += tree.costs[f].flops + 4 * storing_cost * tree.costs[f].entries;
    if (tree.parents[f] == none) roots.push_back(f);
    if (tree.parents[f] != none) work[tree.parents[f]] += work[f];
  }
  const Lists children = grouped(tree.parents, count);
  for (std::size_t split = 0;; ++split) {
    std::stable_sort(roots.begin(), roots.end(), [&](Id x, Id y) { return work[x] > work[y]; });
    std::vector<double> loads(threads);
    for (const Id root : roots) {
      const auto idlest = std::min_element(loads.begin(), loads.end());
      *idlest += work[root];
      lanes[root] = static_cast<Id>(idlest - loads.begin());
    }
    const double mean = std::accumulate(loads.begin(), loads.end(), 0.0) / threads;
    if (*std::max_element(loads.begin(), loads.end()) <= even_within * mean ||
        split == splits_per_thread * threads) {
      break;
    }
    const Id heaviest = roots.front();
    lanes[heaviest] = threads;
    roots.erase(roots.begin());
    roots.insert(roots.end(), children[heaviest].begin(), children[heaviest].end());
  }
  for (std::size_t f = count; f-- > 0;) {
    const Id parent = tree.parents[f];
    if (parent != none && lanes[parent] != threads) lanes[f] = lanes[parent];
  }
  return lanes;
}

/// Numbers the fronts lane by lane, and the unknowns front by front. Returns each front's nodes.
Lists number(const Graph& graph, const Tree& tree, const Lists& by_lane, Analysis& analysis) {
  std::vector<Id> numbers(tree.parents.size());
  for (Id f = 0; f < numbers.size(); ++f) numbers[by_lane.items[f]] = f;
  Lists nodes;
  std::vector<Id> parents;
  for (const Id old : by_lane.items) {
    const Id first = analysis.order();
    for (const Id node : tree.nodes[old]) {
      nodes.items.push_back(node);
      const Lists::Range members = graph.members[node];
      analysis.unknowns.insert(analysis.unknowns.end(), members.begin(), members.end());
    }
    nodes.close();
    analysis.fronts.push_back({first, analysis.order() - first});
    parents.push_back(tree.parents[old] == none ? none : numbers[tree.parents[old]]);
  }
  analysis.children = grouped(parents, parents.size());
  for (Id lane = 0; lane < by_lane.size(); ++lane) {
    analysis.lanes.push_back(
        {static_cast<Id>(by_lane.starts[lane]), static_cast<Id>(by_lane.starts[lane + 1])});
  }
  return nodes;
}

/// `positions` is the inverse of the unknowns.
void find_borders(const Graph& graph, const Lists& nodes, const std::vector<Id>& positions,
                  Analysis& analysis) {
  std::vector<Id> ranks(graph.size());
  for (Id k = 0; k < graph.size(); ++k) ranks[nodes.items[k]] = k;
  Lists borders;  // of nodes, by their ranks
  std::vector<Id> seen_by(graph.size(), none);
  std::vector<Id> border;
  for (Id f = 0; f < nodes.size(); ++f) {
    border.clear();
    const auto add = [&](Id rank) {
      if (rank >= nodes.starts[f + 1] && seen_by[rank] != f) border.push_back(rank);
      seen_by[rank] = f;
    };
    for (const Id child : analysis.children[f]) {
      for (const Id rank : borders[child]) add(rank);
    }
    for (const Id node : nodes[f]) {
      for (const Id other : graph.neighbours[node]) add(ranks[other]);
    }
    std::sort(border.begin(), border.end());
    borders.items.insert(borders.items.end(), border.begin(), border.end());
    borders.close();
    for (const Id rank : border) {
      for (const Id unknown : graph.members[nodes.items[rank]]) {
        analysis.borders.items.push_back(positions[unknown]);
      }
    }
    analysis.borders.close();
  }
}

/// Gives each entry to the front of its row or column, whichever comes first.
void sort_entries(const Pattern& pattern, const std::vector<Id>& positions, Analysis& analysis) {
  std::vector<Id> owners(analysis.order());
  for (Id f = 0; f < analysis.fronts.size(); ++f) {
    std::fill_n(owners.begin() + analysis.fronts[f].first, analysis.fronts[f].pivots, f);
  }
  const auto for_each_entry = [&](auto&& visit) {
    for (Id row = 0; row < analysis.order(); ++row) {
      const Id i = analysis.unknowns[row];
      for (std::size_t k = pattern.offsets[i]; k < pattern.offsets[i + 1]; ++k) {
        const Id column = positions[pattern.columns[k]];
        visit(owners[std::min(row, column)], Analysis::Entry{static_cast<Id>(k), row, column});
      }
    }
  };
  std::vector<std::size_t>& starts = analysis.entry_starts;
  starts.assign(analysis.fronts.size() + 2, 0);
  for_each_entry([&](Id front, const Analysis::Entry&) { ++starts[front + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  analysis.entries.resize(pattern.columns.size());
  for_each_entry([&](Id front, const Analysis::Entry& entry) {
    analysis.entries[starts[front + 1]++] = entry;
  });
  starts.pop_back();
}

/// Turns the unknowns of the entries, and of the children's borders, into places in each front.
void find_places(Analysis& analysis) {
  analysis.places = analysis.borders;
  std::vector<Id> places(analysis.order());
  for (Id f = 0; f < analysis.fronts.size(); ++f) {
    const Analysis::Front& front = analysis.fronts[f];
    Id place = 0;
    for (; place < front.pivots; ++place) places[front.first + place] = place;
    for (const Id unknown : analysis.borders[f]) places[unknown] = place++;
    for (std::size_t k = analysis.entry_starts[f]; k < analysis.entry_starts[f + 1]; ++k) {
      Analysis::Entry& entry = analysis.entries[k];
      entry = {entry.source, places[entry.row], places[entry.column]};
    }
    for (const Id child : analysis.children[f]) {
      Lists& all = analysis.places;
      for (std::size_t k = all.starts[child]; k < all.starts[child + 1]; ++k) {
        all.items[k] = places[all.items[k]];
      }
    }
  }
}

/// A stack grows from each end of a lane's memory. A front writes its block to one while it reads
/// those of its children from the other, so no block is ever moved.
void lay_out_stacks(Analysis& analysis) {
  std::vector<bool> is_odd(analysis.fronts.size());
  for (std::size_t f = is_odd.size(); f-- > 0;) {
    for (const Id child : analysis.children[f]) is_odd[child] = !is_odd[f];
  }
  const auto size_of = [&](Id f) {
    return analysis.borders[f].size() * analysis.borders[f].size();
  };
  for (Analysis::Lane& lane : analysis.lanes) {
    std::array<std::size_t, 2> heights{};
    for (Id f = lane.first_front; f < lane.end_front; ++f) {
      const std::size_t side = is_odd[f] ? 1 : 0;
      analysis.fronts[f].block = heights[side];
      heights[side] += size_of(f);
      lane.stack_entries = std::max(lane.stack_entries, heights[0] + heights[1]);
      for (const Id child : analysis.children[f]) {
        if (child >= lane.first_front) heights[1 - side] -= size_of(child);
      }
    }
    for (Id f = lane.first_front; f < lane.end_front; ++f) {
      std::size_t& block = analysis.fronts[f].block;
      if (is_odd[f]) block = lane.stack_entries - block - size_of(f);
    }
  }
}

}  // namespace

Analysis::Analysis(const Pattern& pattern, const Plan& plan) {
  // A + A^T has up to twice the entries, and AMD takes room for a fifth more.
  constexpr std::size_t most = std::numeric_limits<int>::max() / 3;
  if (pattern.columns.size() + 3 * pattern.offsets.size() > most) {
    throw Error("the matrix has too many entries for the integers of the frontal LU");
  }
  const Graph graph = graph_of(pattern);
  const Tree tree = best_tree(graph, plan);
  factor_entries = tree.entries;
  flops = tree.flops;
  const auto threads = static_cast<Id>(
      std::clamp(tree.entries / least_entries_per_thread, 1.0, std::max<double>(plan.threads, 1)));
  const Lists nodes = number(graph, tree, grouped(lanes_of(tree, threads), threads + 1), *this);
  std::vector<Id> positions(order());
  for (Id k = 0; k < order(); ++k) positions[unknowns[k]] = k;
  find_borders(graph, nodes, positions, *this);
  sort_entries(pattern, positions, *this);
  find_places(*this);
  lay_out_stacks(*this);
}

}  // namespace rakes::frontal
