// rakes with its defaults.
#include <rakes/rakes.hpp>

#include "contender.hpp"
#include "io/matrix_file.hpp"
#include "space/assembly.hpp"
#include "space/runtime.hpp"

namespace rakes::bench {
namespace {

std::optional<Answer> solve(const Question& question) {
  const space::Comm comm(MPI_COMM_SELF);
  const Pencil pencil = io::read_pencil(comm, question.a_path, question.b_path);
  Options options;
  options.target = question.target;
  options.count = question.nev;
  options.tolerance = question.tol;
  options.certify = question.certify;
  options.radius = question.radius;
  options.cache_megabytes = question.cache_mb;
  options.seed = static_cast<std::uint64_t>(question.seed);

  const Stopwatch stopwatch;
  const Result result = question.stability ? stability(pencil, options) : eigs(pencil, options);
  Answer answer{{}, stopwatch.seconds(), result.counts.factorizations, result.counts.solves};
  if (result.status != Status::converged || result.coverage.certified != question.certify) {
    throw Error("not converged, or not certified");
  }
  for (const auto& pair : result.pairs) {
    answer.pairs.push_back({pair.value, space::local_values(pair.vector)});
  }
  return answer;
}

}  // namespace
}  // namespace rakes::bench

int main(int argc, char** argv) {
  const rakes::space::Runtime runtime;
  return rakes::bench::run_contender(argc, argv, rakes::bench::solve);
}
