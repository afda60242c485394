#include "flow/equations.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "flow/element.hpp"

namespace rakes::flow {
namespace {

// A little above the average over an unbounded grid, which is 37.6.
constexpr std::size_t entries_per_row = 38;

/// The integrals of one node with every node that shares an element with it.
class Stencil {
 public:
  /// An empty state stands for a fluid at rest.
  Stencil(const Mesh& mesh, const State& state, double viscosity, Node centre) : centre_(centre) {
    mesh.for_elements_at(centre, [&](Node element) {
      ElementFlow flow{};
      std::array<Integrals*, element_nodes> sums{};
      std::size_t test = 0;
      for (std::size_t k = 0; k < element_nodes; ++k) {
        const Node node = node_of(element, k);
        const auto first = static_cast<std::size_t>(mesh.index(node, 0));
        if (!state.empty()) flow[k] = {state[first], state[first + 1]};
        auto& neighbour = neighbours_[slot(node)];
        if (!neighbour) neighbour = {node, {}};
        sums[k] = &neighbour->integrals;
        if (slot(node) == slot(centre)) test = k;
      }
      integrate(mesh.extent(element), flow, viscosity, test, sums);
    });
  }

  /// Calls visit(node, integrals) in the order of the numbering.
  template <class Visit>
  void for_neighbours(const Visit& visit) const {
    for (const auto& neighbour : neighbours_) {
      if (neighbour) visit(neighbour->node, neighbour->integrals);
    }
  }

 private:
  static constexpr int reach = 2;
  static constexpr int width = 2 * reach + 1;

  struct Neighbour {
    Node node;
    Integrals integrals;
  };

  std::size_t slot(Node node) const {
    const int place = (node.i - centre_.i + reach) * width + (node.j - centre_.j + reach);
    return static_cast<std::size_t>(place);
  }

  Node centre_;
  std::array<std::optional<Neighbour>, std::size_t{width} * width> neighbours_;
};

/// One equation, and the matrix that it adds its entries to.
struct Row {
  Node node;
  int component;
  std::int64_t index;
  space::Triplets& matrix;

  void add(std::int64_t column, double value) const {
    matrix.rows.push_back(index);
    matrix.columns.push_back(column);
    matrix.real.push_back(value);
  }
};

/// Collective. Calls fill(row, stencil) for each of this rank's rows in turn.
template <class Fill>
space::Triplets assemble_rows(const space::Comm& comm, const Mesh& mesh, const State& state,
                              double viscosity, const Fill& fill) {
  const std::int64_t begin = space::first_row(mesh.size(), comm.size(), comm.rank());
  const std::int64_t end = space::first_row(mesh.size(), comm.size(), comm.rank() + 1);
  space::Triplets matrix;
  matrix.size = mesh.size();
  comm.together([&] {
    const std::size_t expected = entries_per_row * static_cast<std::size_t>(end - begin);
    matrix.rows.reserve(expected);
    matrix.columns.reserve(expected);
    matrix.real.reserve(expected);
    for (const Node node : mesh.nodes(begin, end)) {
      const Stencil stencil(mesh, state, viscosity, node);
      for (int component = 0; component < unknowns_at(node); ++component) {
        const std::int64_t index = mesh.index(node, component);
        if (begin <= index && index < end) fill(Row{node, component, index, matrix}, stencil);
      }
    }
  });
  return matrix;
}

struct Residual {
  double value = 0;
  double magnitude = 0;  ///< the sum of the absolute values of its terms
};

Residual fill_free_row(const Mesh& mesh, const State& state, Linearization kind, const Row& row,
                       const Stencil& stencil) {
  Residual residual;
  const auto equation = static_cast<std::size_t>(row.component);
  stencil.for_neighbours([&](Node node, const Integrals& integrals) {
    const int unknowns = row.component == pressure ? velocity_components : unknowns_at(node);
    for (int component = 0; component < unknowns; ++component) {
      const std::int64_t column = mesh.index(node, component);
      const auto unknown = static_cast<std::size_t>(component);
      double entry = integrals.oseen[equation][unknown];
      const double term = entry * state[static_cast<std::size_t>(column)];
      residual.value += term;
      residual.magnitude += std::abs(term);
      if (kind == Linearization::newton) entry += integrals.reaction[equation][unknown];
      if (!mesh.fixed_value(node, component)) row.add(column, entry);
    }
  });
  return residual;
}

}  // namespace

LinearSystem linearize(const space::Comm& comm, const Mesh& mesh, const State& state,
                       double viscosity, Linearization kind) {
  LinearSystem system;
  Residual largest;
  system.matrix =
      assemble_rows(comm, mesh, state, viscosity, [&](const Row& row, const Stencil& stencil) {
        Residual residual;
        if (mesh.fixed_value(row.node, row.component)) {
          row.add(row.index, 1);
        } else {
          residual = fill_free_row(mesh, state, kind, row, stencil);
        }
        system.rhs.push_back(-residual.value);
        // A maximum would pass over a NaN.
        if (std::isnan(residual.value)) residual.value = std::numeric_limits<double>::infinity();
        largest.value = std::max(largest.value, std::abs(residual.value));
        largest.magnitude = std::max(largest.magnitude, residual.magnitude);
      });
  const double value = comm.max(largest.value);
  system.relative_residual = value / comm.max(largest.magnitude);
  return system;
}

space::Triplets mass_matrix(const space::Comm& comm, const Mesh& mesh) {
  return assemble_rows(comm, mesh, {}, 0, [&](const Row& row, const Stencil& stencil) {
    if (row.component == pressure) return;
    stencil.for_neighbours([&](Node node, const Integrals& integrals) {
      row.add(mesh.index(node, row.component), integrals.mass);
    });
  });
}

}  // namespace rakes::flow
