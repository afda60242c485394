#include "flow/steady_state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <rakes/error.hpp>

#include "flow/element.hpp"
#include "flow/equations.hpp"
#include "shifted/linear_system.hpp"

namespace rakes::flow {
namespace {

// Enough to bring both flows within reach of Newton's method at their default viscosities.
constexpr int picard_steps = 4;
// Quadratic convergence takes about five. More means that the start was too far away.
constexpr int max_newton_steps = 12;
// Evaluating a residual of some fifty terms leaves a few units of rounding in it.
constexpr double rounding_level = 16 * std::numeric_limits<double>::epsilon();
// The factor by which a step of continuation lowers the viscosity. Larger steps seldom converge,
// and might change branch; a need for smaller ones than the least means that the branch folds.
constexpr double largest_factor = 1.5;
constexpr double least_factor = 1.005;
// Ends the search where steps go on succeeding although the mesh resolves nothing any more.
constexpr int max_continuation_steps = 100;

/// A steady state and its viscosity.
struct Solution {
  State state;
  double viscosity = 0;
};

/// The fixed values, and guess(node, component) for every other unknown.
template <class Guess>
State make_state(const Mesh& mesh, const Guess& guess) {
  State state;
  state.reserve(static_cast<std::size_t>(mesh.size()));
  for (const Node node : mesh.nodes(0, mesh.size())) {
    for (int component = 0; component < unknowns_at(node); ++component) {
      const auto fixed = mesh.fixed_value(node, component);
      state.push_back(fixed ? *fixed : guess(node, component));
    }
  }
  return state;
}

State interpolate(const Mesh& coarse, const State& state, const Mesh& fine) {
  return make_state(fine, [&](Node node, int component) {
    Node parent;
    fine.for_elements_at(node, [&](Node child) { parent = {child.i / 4 * 2, child.j / 4 * 2}; });
    const double s = node.i / 2.0 - parent.i - 1;
    const double t = node.j / 2.0 - parent.j - 1;
    double value = 0;
    for (std::size_t k = 0; k < element_nodes; ++k) {
      const Node source = node_of(parent, k);
      if (component >= unknowns_at(source)) continue;
      value += shape(component, k, s, t) *
               state[static_cast<std::size_t>(coarse.index(source, component))];
    }
    return value;
  });
}

/// Collective. Solves for the correction, adds it to the state, and returns its 2-norm.
double correct(const space::Comm& comm, LinearSystem system, State& state) {
  const std::int64_t size = system.matrix.size;
  const auto own =
      shifted::solve_linear_system(space::assemble(comm, std::move(system.matrix)), system.rhs);
  double squares = 0;
  for (int rank = 0; rank < comm.size(); ++rank) {
    const auto begin = static_cast<std::size_t>(space::first_row(size, comm.size(), rank));
    const auto end = static_cast<std::size_t>(space::first_row(size, comm.size(), rank + 1));
    auto part = rank == comm.rank() ? own : std::vector<double>(end - begin);
    comm.broadcast(part.data(), part.size(), rank);
    for (std::size_t k = 0; k < part.size(); ++k) {
      state[begin + k] += part[k];
      squares += part[k] * part[k];
    }
  }
  return std::sqrt(squares);
}

/// Collective. Gives up as soon as a correction grows, so that it finds only a nearby solution.
std::optional<State> newton(const space::Comm& comm, const Mesh& mesh, State state,
                            double viscosity) {
  double last_correction = std::numeric_limits<double>::infinity();
  for (int step = 0; step < max_newton_steps; ++step) {
    auto system = linearize(comm, mesh, state, viscosity, Linearization::newton);
    if (!std::isfinite(system.relative_residual)) break;
    if (step > 0 && system.relative_residual <= rounding_level) return state;
    const double correction = correct(comm, std::move(system), state);
    if (!(correction < last_correction)) break;
    last_correction = correction;
  }
  return std::nullopt;
}

State from_rest(const space::Comm& comm, const Mesh& mesh, double viscosity) {
  State state = make_state(mesh, [](Node, int) { return 0.0; });
  for (int step = 0; step < picard_steps; ++step) {
    correct(comm, linearize(comm, mesh, state, viscosity, Linearization::picard), state);
  }
  auto steady = newton(comm, mesh, std::move(state), viscosity);
  if (!steady) {
    throw Error(fmt::format("Newton's method found no steady flow at viscosity {:.6g} on level {}",
                            viscosity, mesh.refine()));
  }
  return *std::move(steady);
}

/// Collective. Lowers the viscosity towards the target, as far as the branch can be followed.
Solution continue_to(const space::Comm& comm, const Mesh& mesh, Solution solution, double target) {
  double factor = largest_factor;
  for (int step = 0; step < max_continuation_steps && solution.viscosity > target; ++step) {
    const double viscosity = std::max(target, solution.viscosity / factor);
    if (auto state = newton(comm, mesh, solution.state, viscosity)) {
      solution = {*std::move(state), viscosity};
      factor = std::min(largest_factor, factor * std::sqrt(factor));
    } else {
      factor = std::sqrt(solution.viscosity / viscosity);
      if (factor < least_factor) break;
    }
  }
  return solution;
}

/// Collective. The steady state at the target viscosity, or at the lowest one within reach.
Solution follow_branch(const space::Comm& comm, const Mesh& mesh, double target, Start start) {
  const double easy = std::max(target, default_viscosity(mesh.problem()));
  if (start == Start::coarser_mesh && mesh.refine() > 0) {
    const Mesh coarse(mesh.problem(), mesh.refine() - 1);
    const Solution guess = follow_branch(comm, coarse, target, start);
    if (auto state = newton(comm, mesh, interpolate(coarse, guess.state, mesh), guess.viscosity)) {
      return continue_to(comm, mesh, {*std::move(state), guess.viscosity}, target);
    }
  }
  return continue_to(comm, mesh, {from_rest(comm, mesh, easy), easy}, target);
}

}  // namespace

State steady_state(const space::Comm& comm, const Mesh& mesh, double viscosity, Start start) {
  Solution solution = follow_branch(comm, mesh, viscosity, start);
  if (solution.viscosity > viscosity) {
    throw Error(fmt::format(
        "no steady flow was found at viscosity 1/{:.6g}: continuation stalled at 1/{:.6g} on level "
        "{}; a finer level may reach further",
        1 / viscosity, 1 / solution.viscosity, mesh.refine()));
  }
  return std::move(solution.state);
}

}  // namespace rakes::flow
