// rakes stability: is any eigenvalue in the right half-plane?
#include "cli/solver_run.hpp"

namespace rakes::cli {
namespace {

ExitCode run_stability(const space::Comm& comm, const Arguments& arguments) {
  SolverRun run(comm, arguments);
  const Pencil pencil = run.read_pencil();
  return run.report(stability(pencil, run.options()));
}

}  // namespace

Command stability_command() {
  return {"stability",
          "Decide whether B dx/dt = A x is stable",
          solver_parameters(Selection::fixed),
          {"rakes stability cavity_A.mtx cavity_B.mtx",
           "rakes stability A.mtx B.mtx --radius 20 --json verdict.json"},
          run_stability,
          /*can_stop_early=*/true};
}

}  // namespace rakes::cli
