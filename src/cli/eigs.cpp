// rakes eigs: selected eigenvalues.
#include "cli/solver_run.hpp"

namespace rakes::cli {
namespace {

ExitCode run_eigs(const space::Comm& comm, const Arguments& arguments) {
  SolverRun run(comm, arguments);
  if (arguments.has("--polynomial")) {
    const Polynomial polynomial = run.read_polynomial();
    return run.report(eigs(polynomial, run.options()));
  }
  const Pencil pencil = run.read_pencil();
  return run.report(eigs(pencil, run.options()));
}

}  // namespace

Command eigs_command() {
  return {"eigs",
          "Compute selected eigenvalues, by default the rightmost",
          solver_parameters(Selection::by_options),
          {"rakes eigs cavity_A.mtx cavity_B.mtx",
           "rakes eigs A.mtx B.mtx --target -0.1+2.2i --nev 8 --vectors modes.mtx",
           "rakes eigs A.mtx B.mtx --region -1.2,0.5,-3,3 --json -",
           "rakes eigs A.petsc B.petsc --nev 8 --left --plot spectrum.svg",
           "rakes eigs --polynomial K.mtx C.mtx M.mtx --target 50i",
           "mpirun -n 4 rakes eigs A.mtx.gz B.mtx.gz --poles=-20i:2i:20i"},
          run_eigs,
          /*can_stop_early=*/true};
}

}  // namespace rakes::cli
