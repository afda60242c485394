// rakes with its defaults, but with no certificate, since the peers give none.
#include <rakes/rakes.hpp>

#include "contender.hpp"
#include "io/matrix_file.hpp"
#include "space/assembly.hpp"

namespace rakes::bench {
namespace {

std::optional<Answer> solve(const Question& question) {
  const space::Comm comm(MPI_COMM_SELF);
  const Pencil pencil = io::read_pencil(comm, question.a_path, question.b_path);
  Options options;
  options.target = question.target;
  options.count = question.count;
  options.tolerance = question.tolerance;
  options.certify = false;

  const Stopwatch stopwatch;
  const Result result = eigs(pencil, options);
  Answer answer{{}, stopwatch.seconds(), result.counts.factorizations, result.counts.solves};
  for (const auto& pair : result.pairs) {
    answer.pairs.push_back({pair.value, space::local_values(pair.vector)});
  }
  return answer;
}

}  // namespace
}  // namespace rakes::bench

int main(int argc, char** argv) {
  const rakes::space::Runtime runtime(argc, argv);
  return rakes::bench::run_contender(argc, argv, rakes::bench::solve);
}
