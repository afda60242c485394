#include "flow/flow.hpp"

#include <fmt/format.h>

#include <cmath>
#include <rakes/error.hpp>

#include "flow/equations.hpp"
#include "flow/steady_state.hpp"

namespace rakes::flow {

double default_viscosity(Problem problem) {
  return problem == Problem::cavity ? 1.0 / 100 : 1.0 / 150;
}

std::int64_t unknown_count(Problem problem, int refine) { return Mesh(problem, refine).size(); }

Pencil generate(const space::Comm& comm, Problem problem, int refine,
                std::optional<double> viscosity) {
  const double nu = viscosity.value_or(default_viscosity(problem));
  if (!std::isfinite(nu) || nu <= 0) {
    throw InputError(fmt::format("the viscosity must be positive and finite, but is {}", nu));
  }
  const Mesh mesh(problem, refine);
  const State state = steady_state(comm, mesh, nu);

  auto jacobian = linearize(comm, mesh, state, nu, Linearization::newton);
  for (double& value : jacobian.real) value = -value;
  Matrix a = space::assemble(comm, std::move(jacobian));
  return {std::move(a), space::assemble(comm, mass_matrix(comm, mesh))};
}

}  // namespace rakes::flow
