#include "gauntlet/blocks.hpp"

#include <algorithm>

namespace rakes::gauntlet {
namespace {

Real real_of(Index count) { return static_cast<Real>(count); }

/// With A = 0 and B = I.
Block standard(Index size) {
  Block block;
  block.unknowns.resize(size);
  for (Index i = 0; i < size; ++i) block.b.push_back({i, i, 1});
  return block;
}

Real jordan_gain(Index order, double coupling) {
  return real_of(order) * std::pow(Real{coupling}, real_of(order - 1));
}

/// cos((k + 1) pi / (points + 1)), and exactly zero in the middle.
Real cosine(Index k, Index points) {
  return std::sin(pi * (real_of(points) - 2 * real_of(k) - 1) / (2 * real_of(points + 1)));
}

Wide stencil_value(const Stencil& stencil, Index k) {
  return 2 * cosine(k, stencil.points) * std::sqrt(Wide(stencil.below) * Wide(stencil.above));
}

/// The grading without which the stencil is normal.
Real grading_of(const Stencil& stencil) {
  return stencil.points == 1 ? 1 : std::sqrt(std::abs(Wide(stencil.below) / Wide(stencil.above)));
}

std::vector<Index> digits(Index number, Index base, Index count) {
  std::vector<Index> all(count);
  for (Index& digit : all) {
    digit = number % base;
    number /= base;
  }
  return all;
}

/// The entries of the stiffness and mass matrices between two nodes; zero unless they are adjacent.
std::pair<Real, Real> element_entries(const std::vector<Index>& p, const std::vector<Index>& q,
                                      Index nodes) {
  const Real h = 1 / real_of(nodes - 1);
  Real stiffness = 0;
  Real mass = 1;
  for (Index d = 0; d < p.size(); ++d) {
    if (p[d] > q[d] + 1 || q[d] > p[d] + 1) return {0, 0};
    const Real elements = p[d] == 0 || p[d] == nodes - 1 ? 1 : 2;
    const Real k = p[d] == q[d] ? elements / h : -1 / h;
    const Real m = p[d] == q[d] ? elements * h / 3 : h / 6;
    stiffness = stiffness * m + mass * k;
    mass *= m;
  }
  return {stiffness, mass};
}

}  // namespace

Block jordan(Complex z, Index order, double coupling) {
  Block block = standard(order);
  for (Index i = 0; i < order; ++i) {
    block.a.push_back({i, i, z});
    if (i > 0) block.a.push_back({i - 1, i, coupling});
    block.values.push_back({z, jordan_gain(order, coupling), order});
  }
  return block;
}

Block jordan_pair(Complex z, Index order, double coupling, double skew) {
  Block block = standard(2 * order);
  const Real gain = jordan_gain(order, coupling) * (skew + 1 / skew);
  for (Index i = 0; i < 2 * order; ++i) {
    const bool is_upper = i % 2 == 0;
    block.a.push_back({i, i, z.real()});
    block.a.push_back({i, i ^ 1U, is_upper ? Real{z.imag()} * skew : -Real{z.imag()} / skew});
    if (i > 1) block.a.push_back({i - 2, i, coupling});
    block.values.push_back({is_upper ? z : std::conj(z), gain, order});
  }
  return block;
}

Block bidiagonal(const std::vector<Complex>& values, double coupling) {
  Block block = standard(values.size());
  for (Index k = 0; k < values.size(); ++k) {
    block.a.push_back({k, k, values[k]});
    if (k > 0) block.a.push_back({k - 1, k, coupling});
    // The 1-norms of the right and left vectors, which overlap only in their entry k.
    Real right = 1;
    Real left = 1;
    for (Index j = 0; j < k; ++j) right = 1 + right * coupling / std::abs(values[k] - values[j]);
    for (Index j = values.size() - 1; j > k; --j) {
      left = 1 + left * coupling / std::abs(values[k] - values[j]);
    }
    block.values.push_back({values[k], right * left});
  }
  return block;
}

Block nilpotent(Index index) {
  Block block;
  block.unknowns.resize(index);
  block.blurred_index = index;
  for (Index i = 0; i < index; ++i) {
    block.a.push_back({i, i, 1});
    if (i > 0) block.b.push_back({i - 1, i, 1});
  }
  return block;
}

Block constraint(Index index) {
  Block block = standard(index - 1);
  block.unknowns.push_back({multiplier_group(index)});
  if (index == 1) {
    block.a = {{0, 0, 1}};
  } else if (index == 2) {
    block.a = {{0, 0, -3}, {0, 1, 1}, {1, 0, 1}};
  } else {
    block.unknowns[1].group = velocity_group;
    block.a = {{0, 1, 1}, {1, 0, -2}, {1, 1, -1}, {1, 2, 1}, {2, 0, 1}};
  }
  return block;
}

Block soft_constraint(double compliance) {
  Block block = standard(1);
  block.unknowns.resize(2);
  block.a = {{0, 0, -1}, {0, 1, 1}, {1, 0, 1}, {1, 1, -compliance}};
  const Real multiplier = 1 / Real{compliance};
  block.values = {{multiplier - 1, std::pow(1 + std::abs(multiplier), 2)}};
  block.blurred_index = 1;
  return block;
}

Block grid(Complex diagonal, const Stencil& x, const Stencil& y) {
  Block block = standard(x.points * y.points);
  const auto join = [&](Index i, Index before, const Stencil& stencil) {
    block.a.push_back({i, before, Wide(stencil.below) / grading_of(stencil)});
    block.a.push_back({before, i, Wide(stencil.above) * grading_of(stencil)});
  };
  for (Index i = 0; i < block.unknowns.size(); ++i) {
    const Index place = i % x.points;
    const Index line = i / x.points;
    block.unknowns[i] = {line_group(line),
                         place > 0 ? grading_of(x) : std::pow(grading_of(y), real_of(line))};
    block.a.push_back({i, i, diagonal});
    if (place > 0) join(i, i - 1, x);
    if (line > 0) join(i, i - x.points, y);
    block.values.push_back({Wide(diagonal) + stencil_value(x, place) + stencil_value(y, line)});
  }
  return block;
}

Block ungraded_toeplitz(Complex diagonal, const Stencil& x) {
  Block block = grid(diagonal, x);
  for (Block::Term& term : block.a) {
    if (term.row != term.column) term.value = term.row > term.column ? x.below : x.above;
  }
  for (Block::Unknown& unknown : block.unknowns) unknown.grading = 1;
  const Real span = std::pow(grading_of(x), real_of(x.points - 1));
  for (Block::Value& value : block.values) value.gain = std::max(span, 1 / span);
  return block;
}

// K = (s T)^2 with T = tridiag(-1, 2, -1) and s = 1 / h^2. The block holds [0 s I; -s T^2 0], whose
// rows are of one scale, and the grading of the velocities turns that into [0 I; -K 0].
Block beam(Index points) {
  Block block = standard(2 * points);
  const Real s = std::pow(real_of(points + 1), 2);
  for (Index i = 0; i < points; ++i) {
    block.unknowns[points + i] = {velocity_group, i == 0 ? s : 1};
    block.a.push_back({i, points + i, s});
    for (Index k = std::max<Index>(i, 1) - 1; k < std::min(i + 2, points); ++k) {
      for (Index j = std::max<Index>(k, 1) - 1; j < std::min(k + 2, points); ++j) {
        block.a.push_back({points + i, j, -s * (k == i ? 2 : -1) * (k == j ? 2 : -1)});
      }
    }
    const Real t = 2 - 2 * cosine(i, points);
    for (const Real side : {1, -1}) block.values.push_back({{0, side * s * t}, t + 1 / t});
  }
  return block;
}

Block heat(Index nodes, Index dimension, double growth, double penalty) {
  Index size = 1;
  for (Index d = 0; d < dimension; ++d) size *= nodes;
  std::vector<std::vector<Index>> places(size);
  for (Index i = 0; i < size; ++i) places[i] = digits(i, nodes, dimension);
  const Real h = 1 / real_of(nodes - 1);
  const Index reach = (size - 1) / (nodes - 1);  // 1 + nodes + ..., to the farthest neighbour
  Block block;
  for (Index i = 0; i < size; ++i) {
    const bool is_inner = std::all_of(places[i].begin(), places[i].end(),
                                      [&](Index digit) { return digit > 0 && digit < nodes - 1; });
    block.unknowns.push_back({is_inner ? main_group : boundary_group});
    for (Index j = i - std::min(i, reach); j < std::min(i + reach + 1, size); ++j) {
      const auto [stiffness, mass] = element_entries(places[i], places[j], nodes);
      if (mass == 0) continue;
      block.a.push_back({i, j, i == j && !is_inner ? penalty : growth * mass - stiffness});
      block.b.push_back({i, j, mass});
    }
    if (!is_inner) continue;
    Real value = growth;
    Real modal_mass = 1;
    for (const Index digit : places[i]) {
      const Real c = cosine(digit - 1, nodes - 2);
      value -= 6 * (1 - c) / (h * h * (2 + c));
      modal_mass *= h * (2 + c) / 3;
    }
    block.values.push_back({value, 1 / modal_mass});
  }
  return block;
}

Block with_mass(Block block, double mass) {
  for (Block::Term& term : block.a) term.value *= mass;
  for (Block::Term& term : block.b) term.value *= mass;
  for (Block::Value& value : block.values) value.gain /= std::abs(mass);
  return block;
}

Block in_group(Block block, Group group) {
  for (Block::Unknown& unknown : block.unknowns) unknown.group = group;
  return block;
}

}  // namespace rakes::gauntlet
