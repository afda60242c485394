// rakes stability: is any eigenvalue in the right half-plane, or outside the unit circle?
#include <rakes/discrete.hpp>

#include "cli/solver_run.hpp"

namespace rakes::cli {
namespace {

ExitCode run_stability(const space::Comm& comm, const Arguments& arguments) {
  SolverRun run(comm, arguments);
  if (arguments.has("--polynomial")) {
    const Polynomial polynomial = run.read_polynomial();
    return run.report(stability(polynomial, run.options()));
  }
  const Pencil pencil = run.read_pencil();
  if (arguments.has("--discrete")) return run.report(discrete_stability(pencil, run.options()));
  return run.report(stability(pencil, run.options()));
}

std::vector<Parameter> stability_parameters() {
  std::vector<Parameter> parameters = solver_parameters(Selection::fixed);
  parameters.push_back(
      {"--discrete", "", "Take the map B x' = A x: is any eigenvalue outside the unit circle?"});
  return parameters;
}

}  // namespace

Command stability_command() {
  return {"stability",
          "Decide whether B dx/dt = A x is stable",
          stability_parameters(),
          {"rakes stability cavity_A.mtx cavity_B.mtx",
           "rakes stability A.mtx B.mtx --radius 20 --json verdict.json",
           "rakes stability monodromy.mtx --discrete"},
          run_stability,
          /*can_stop_early=*/true};
}

}  // namespace rakes::cli
