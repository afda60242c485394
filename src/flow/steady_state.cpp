#include "flow/steady_state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <rakes/error.hpp>

#include "flow/equations.hpp"
#include "shifted/linear_system.hpp"

namespace rakes::flow {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

// Enough to bring both flows within reach of Newton's method at their default viscosities.
constexpr int picard_steps = 4;
// Quadratic convergence takes about five. More means that the start was too far away.
constexpr int max_newton_steps = 12;
// Old factors serve while each correction is at most this share of the last. Some thirty steps
// then reach rounding level, for less than a new Jacobian and its factors would cost.
constexpr double useful_contraction = 0.3;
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
State make_state(const space::Comm& comm, const Mesh& mesh, const Guess& guess) {
  const Range rows = own_rows(comm, mesh);
  State state;
  comm.together([&] {
    state.reserve(rows.size());
    for (const Node node : mesh.nodes(rows)) {
      for (int component = 0; component < unknowns_at(node); ++component) {
        if (!rows.holds(mesh.index(node, component))) continue;
        const auto fixed = mesh.fixed_value(node, component);
        state.push_back(fixed ? *fixed : guess(node, component));
      }
    }
  });
  return state;
}

State interpolate(const space::Comm& comm, const Mesh& coarse, const State& state,
                  const Mesh& fine) {
  const Range columns = own_columns(comm, fine);
  const Patch patch(comm, coarse, state, {columns.begin / 4 * 2, (columns.end + 2) / 4 * 2 + 1});
  return make_state(comm, fine, [&](Node node, int component) {
    const Node child = fine.element_at(node);
    const Node parent{child.i / 4 * 2, child.j / 4 * 2};
    return patch.interpolate(parent, component, node.i / 2.0, node.j / 2.0);
  });
}

/// Corrects states with the factors of one linearisation. Every member is collective.
class Corrector {
 public:
  Corrector(const space::Comm& comm, const Mesh& mesh, const State& state, double viscosity,
            Linearization kind)
      : comm_(comm),
        solver_(space::assemble(comm, linearize(comm, mesh, state, viscosity, kind))) {}

  /// Returns the 2-norm of the correction, and applies it if that is below the limit.
  double correct(const Residual& defect, State& state, double limit) {
    const std::vector<double> error = solver_.solve(defect.values);
    const double norm =
        std::sqrt(comm_.sum(std::inner_product(error.begin(), error.end(), error.begin(), 0.0)));
    if (norm < limit) {
      std::transform(state.begin(), state.end(), error.begin(), state.begin(), std::minus<>());
    }
    return norm;
  }

 private:
  const space::Comm& comm_;
  shifted::LinearSolver solver_;
};

/// Collective. Newton's method, with chord steps on each factorisation while they contract. Gives
/// up as soon as a Newton correction grows, so that it finds only a nearby solution.
std::optional<State> newton(const space::Comm& comm, const Mesh& mesh, State state,
                            double viscosity) {
  Residual defect = residual(comm, mesh, state, viscosity);
  double last_correction = infinity;
  for (int step = 0; step < max_newton_steps && std::isfinite(defect.relative_size); ++step) {
    Corrector corrector(comm, mesh, state, viscosity, Linearization::newton);
    double limit = last_correction;
    last_correction = corrector.correct(defect, state, limit);
    if (!(last_correction < limit)) break;
    for (double correction = last_correction; correction < limit;) {
      defect = residual(comm, mesh, state, viscosity);
      limit = useful_contraction * correction;
      correction = corrector.correct(defect, state, limit);
    }
    if (defect.relative_size <= rounding_level) return state;
  }
  return std::nullopt;
}

State from_rest(const space::Comm& comm, const Mesh& mesh, double viscosity) {
  State state = make_state(comm, mesh, [](Node, int) { return 0.0; });
  for (int step = 0; step < picard_steps; ++step) {
    Corrector(comm, mesh, state, viscosity, Linearization::picard)
        .correct(residual(comm, mesh, state, viscosity), state, infinity);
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
    if (auto state =
            newton(comm, mesh, interpolate(comm, coarse, guess.state, mesh), guess.viscosity)) {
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
