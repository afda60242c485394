#include "io/contours.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace rakes::io {
namespace {

using Values = std::vector<std::vector<double>>;
/// Its indices i and j.
using Node = std::pair<std::size_t, std::size_t>;
/// Two neighbours, the lesser first, so that both cells beside it name it alike.
using Edge = std::pair<Node, Node>;
/// For each edge that the level crosses, those to which its line goes on: at most two.
using Links = std::map<Edge, std::vector<Edge>>;

double at(const Values& values, Node node) { return values[node.second][node.first]; }

void link_cell(const Values& values, double level, std::size_t i, std::size_t j, Links& links) {
  const std::array<Node, 4> corners{{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}};
  const auto is_above = [&](Node node) { return at(values, node) > level; };
  double mean = 0;
  std::vector<Edge> crossed;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Node from = corners[k];
    const Node to = corners[(k + 1) % corners.size()];
    mean += at(values, from) / 4;
    if (is_above(from) != is_above(to)) crossed.emplace_back(std::minmax(from, to));
  }
  if (std::isnan(mean)) return;
  // At a saddle, the lines cut off the two corners that differ from the centre.
  if (crossed.size() == 4 && is_above(corners[0]) != (mean > level)) {
    std::rotate(crossed.begin(), crossed.begin() + 1, crossed.end());
  }
  for (std::size_t k = 0; k < crossed.size(); ++k) links[crossed[k]].push_back(crossed[k ^ 1U]);
}

Point crossing(const Values& values, double level, const Edge& edge) {
  const auto [from, to] = edge;
  const double share = (level - at(values, from)) / (at(values, to) - at(values, from));
  const auto between = [&](std::size_t first, std::size_t second) {
    return static_cast<double>(first) + share * static_cast<double>(second - first);
  };
  return {between(from.first, to.first), between(from.second, to.second)};
}

/// Uses up the links of the line that starts at the edge.
std::vector<Point> follow(const Values& values, double level, Edge edge, Links& links) {
  std::vector<Point> line{crossing(values, level, edge)};
  while (!links.at(edge).empty()) {
    const Edge next = links.at(edge).back();
    links.at(edge).pop_back();
    std::vector<Edge>& onward = links.at(next);
    onward.erase(std::find(onward.begin(), onward.end(), edge));
    edge = next;
    line.push_back(crossing(values, level, edge));
  }
  return line;
}

}  // namespace

std::vector<std::vector<Point>> contours(const Values& values, double level) {
  Links links;
  for (std::size_t j = 0; j + 1 < values.size(); ++j) {
    for (std::size_t i = 0; i + 1 < values[j].size(); ++i) link_cell(values, level, i, j, links);
  }
  std::vector<std::vector<Point>> lines;
  // Open lines come first, from one of their ends. What is left is closed.
  for (const std::size_t neighbours : {1U, 2U}) {
    for (const auto& [edge, onward] : links) {
      if (onward.size() == neighbours) lines.push_back(follow(values, level, edge, links));
    }
  }
  return lines;
}

}  // namespace rakes::io
