// rakes eigs: selected eigenvalues.
#include "cli/solver_run.hpp"
#include "cli/summary.hpp"
#include "io/result_json.hpp"

namespace rakes::cli {
namespace {

ExitCode run_eigs(const space::Comm& comm, const Arguments& arguments) {
  SolverRun run(comm, arguments);
  const Result result = eigs(run.read_pencil(), run.options());
  return run.report(result, headline(result, run.options()),
                    io::result_json(result, run.read_seconds()));
}

}  // namespace

Command eigs_command() {
  return {"eigs",
          "Compute selected eigenvalues, by default the rightmost",
          solver_parameters(Selection::by_options),
          {"rakes eigs cavity_A.mtx cavity_B.mtx",
           "rakes eigs A.mtx B.mtx --target -0.1+2.2i --nev 8 --vectors modes.mtx",
           "rakes eigs A.mtx B.mtx --region -1.2,0.5,-3,3 --json -",
           "mpirun -n 4 rakes eigs A.mtx.gz B.mtx.gz --poles=-20i:2i:20i"},
          run_eigs};
}

}  // namespace rakes::cli
