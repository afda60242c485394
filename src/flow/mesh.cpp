#include "flow/mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <rakes/error.hpp>

namespace rakes::flow {
namespace {

// Level 12 has 4e10 unknowns, which is beyond any direct solver.
constexpr int max_refine = 12;

constexpr double channel_length = 8;
constexpr double channel_element_side = 0.25;
// [1.75, 2.25] x [-0.25, 0.25], in elements of level 0 from the lower left of the channel.
constexpr Node obstacle_low{7, 3};
constexpr Node obstacle_high{9, 5};

constexpr int cavity_elements_to_centre = 8;
constexpr double cavity_stretch = 1.361655317192;

std::vector<double> uniform_edges(double low, double high) {
  std::vector<double> edges;
  for (int k = 0; low + k * channel_element_side <= high; ++k) {
    edges.push_back(low + k * channel_element_side);
  }
  return edges;
}

/// Edges in [-1, 1] whose spacing grows geometrically from each end to the centre.
std::vector<double> stretched_edges() {
  constexpr int half = cavity_elements_to_centre;
  std::vector<double> edges;
  for (int k = -half; k <= half; ++k) {
    const double from_wall =
        (std::pow(cavity_stretch, half - std::abs(k)) - 1) / (std::pow(cavity_stretch, half) - 1);
    edges.push_back(std::copysign(1 - from_wall, k));
  }
  return edges;
}

/// Divides each interval into equal parts.
std::vector<double> subdivide(const std::vector<double>& edges, int parts) {
  std::vector<double> points;
  for (std::size_t k = 0; k + 1 < edges.size(); ++k) {
    for (int part = 0; part < parts; ++part) {
      points.push_back(edges[k] + (edges[k + 1] - edges[k]) * part / parts);
    }
  }
  points.push_back(edges.back());
  return points;
}

double at(const std::vector<double>& points, int k) { return points[static_cast<std::size_t>(k)]; }

}  // namespace

Mesh::Mesh(Problem problem, int refine) : problem_(problem), refine_(refine) {
  if (refine < 0 || refine > max_refine) {
    throw InputError(
        fmt::format("the refinement must be from 0 to {}, but is {}", max_refine, refine));
  }
  const int steps = 2 << refine;  // of the lattice, across an element of level 0
  if (problem == Problem::cavity) {
    x_ = y_ = subdivide(stretched_edges(), steps);
  } else {
    x_ = subdivide(uniform_edges(0, channel_length), steps);
    y_ = subdivide(uniform_edges(-1, 1), steps);
    obstacle_ = {{obstacle_low.i * steps, obstacle_low.j * steps},
                 {obstacle_high.i * steps, obstacle_high.j * steps}};
  }
  last_ = {static_cast<int>(x_.size()) - 1, static_cast<int>(y_.size()) - 1};
  column_starts_.push_back(0);
  for (int i = 0; i <= last_.i; ++i) {
    column_starts_.push_back(column_starts_.back() + unknowns_below({i, last_.j + 1}));
  }
}

bool Mesh::inside_obstacle(Node node) const {
  return obstacle_ && obstacle_->low.i < node.i && node.i < obstacle_->high.i &&
         obstacle_->low.j < node.j && node.j < obstacle_->high.j;
}

bool Mesh::touches_obstacle(Node node) const {
  return obstacle_ && obstacle_->low.i <= node.i && node.i <= obstacle_->high.i &&
         obstacle_->low.j <= node.j && node.j <= obstacle_->high.j;
}

bool Mesh::has_element(Node element) const {
  return element.i >= 0 && element.i < last_.i && element.j >= 0 && element.j < last_.j &&
         !inside_obstacle({element.i + 1, element.j + 1});
}

Node Mesh::element_at(Node node) const {
  Node last;
  for_elements_at(node, [&](Node element) { last = element; });
  return last;
}

std::vector<Node> Mesh::elements(Range columns) const {
  std::vector<Node> found;
  for (auto i = static_cast<int>(columns.begin + columns.begin % 2); i + 2 < columns.end; i += 2) {
    for (int j = 0; j < last_.j; j += 2) {
      if (has_element({i, j})) found.push_back({i, j});
    }
  }
  return found;
}

std::array<double, 2> Mesh::position(Node node) const { return {at(x_, node.i), at(y_, node.j)}; }

std::array<double, 2> Mesh::extent(Node element) const {
  return {at(x_, element.i + 2) - at(x_, element.i), at(y_, element.j + 2) - at(y_, element.j)};
}

int Mesh::unknowns_below(Node node) const {
  const auto in_full_column = [&](int j) {
    return velocity_components * j + (node.i % 2 == 0 ? (j + 1) / 2 : 0);
  };
  int count = in_full_column(node.j);
  if (obstacle_ && node.j >= obstacle_->high.j && inside_obstacle({node.i, obstacle_->low.j + 1})) {
    count -= in_full_column(obstacle_->high.j) - in_full_column(obstacle_->low.j + 1);
  }
  return count;
}

std::int64_t Mesh::index(Node node, int component) const {
  return column_starts_[static_cast<std::size_t>(node.i)] + unknowns_below(node) + component;
}

std::int64_t Mesh::number(Node node) const {
  const std::int64_t in_lattice = std::int64_t{node.i} * (last_.j + 1) + node.j;
  if (!obstacle_) return in_lattice;
  const auto [low, high] = *obstacle_;
  const int columns_passed = node.i - low.i - (node.j >= high.j ? 0 : 1);
  return in_lattice -
         std::int64_t{std::clamp(columns_passed, 0, high.i - low.i - 1)} * (high.j - low.j - 1);
}

Range Mesh::columns_around(Range rows) const {
  if (rows.size() == 0) return {};
  const auto column_of = [&](std::int64_t row) -> std::int64_t {
    return std::upper_bound(column_starts_.begin(), column_starts_.end(), row) -
           column_starts_.begin() - 1;
  };
  const std::int64_t first = column_of(rows.begin);
  const std::int64_t last = column_of(rows.end - 1);
  return {std::max<std::int64_t>(0, first - 2 + first % 2),
          std::min<std::int64_t>(last_.i, last + 2 - last % 2) + 1};
}

Range Mesh::rows_in(Range columns) const {
  return {column_starts_[static_cast<std::size_t>(columns.begin)],
          column_starts_[static_cast<std::size_t>(columns.end)]};
}

std::vector<Node> Mesh::nodes(Range rows) const {
  const auto [begin, end] = rows;
  std::vector<Node> found;
  for (int i = 0; i <= last_.i && index({i, 0}, 0) < end; ++i) {
    if (column_starts_[static_cast<std::size_t>(i) + 1] <= begin) continue;
    for (int j = 0; j <= last_.j; ++j) {
      const Node node{i, j};
      if (inside_obstacle(node)) continue;
      if (index(node, 0) < end && index(node, unknowns_at(node)) > begin) found.push_back(node);
    }
  }
  return found;
}

std::optional<double> Mesh::fixed_value(Node node, int component) const {
  const bool is_cavity = problem_ == Problem::cavity;
  if (component == pressure) {
    // With no outflow, the equations leave a constant in the pressure open.
    const bool pinned = is_cavity && node.i == last_.i / 2 && node.j == last_.j / 2;
    return pinned ? std::optional(0.0) : std::nullopt;
  }
  const bool on_boundary = node.i == 0 || node.j == 0 || node.j == last_.j ||
                           (is_cavity && node.i == last_.i) || touches_obstacle(node);
  if (!on_boundary) return std::nullopt;
  if (component == 0 && is_cavity && node.j == last_.j) return 1 - std::pow(at(x_, node.i), 4);
  if (component == 0 && !is_cavity && node.i == 0) return 1 - std::pow(at(y_, node.j), 2);
  return 0.0;
}

}  // namespace rakes::flow
