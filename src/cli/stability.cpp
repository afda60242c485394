// rakes stability: is any eigenvalue in the right half-plane?
#include "cli/solver_run.hpp"
#include "cli/summary.hpp"
#include "io/result_json.hpp"

namespace rakes::cli {
namespace {

ExitCode run_stability(const space::Comm& comm, const Arguments& arguments) {
  SolverRun run(comm, arguments);
  const StabilityResult result = stability(run.read_pencil(), run.options());
  // One unstable eigenvalue answers the question, whatever else there may be.
  return run.report(result, headline(result), io::result_json(result, run.read_seconds()),
                    result.verdict != Verdict::unstable);
}

}  // namespace

Command stability_command() {
  return {"stability",
          "Decide whether B dx/dt = A x is stable",
          solver_parameters(Selection::fixed),
          {"rakes stability cavity_A.mtx cavity_B.mtx",
           "rakes stability A.mtx B.mtx --radius 20 --json verdict.json"},
          run_stability};
}

}  // namespace rakes::cli
