// The planted-eigenvalue study of docs/benchmarks.md: planted_study [FIRST_SEED LAST_SEED]

#include <fmt/format.h>

#include <cstdlib>

#include "analysis/planted.hpp"
#include "space/runtime.hpp"

int main(int argc, char** argv) try {
  const rakes::space::Runtime runtime;
  const std::uint64_t first = argc > 2 ? std::strtoull(argv[1], nullptr, 10) : 1;
  const std::uint64_t last = argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 200;
  int found = 0;
  int certified = 0;
  int wrongly_stable = 0;
  for (std::uint64_t seed = first; seed <= last; ++seed) {
    const rakes::test::Trial trial = rakes::test::run_planted_trial(seed);
    const rakes::Result& result = trial.result;
    found += trial.is_found() ? 1 : 0;
    certified += result.coverage.certified ? 1 : 0;
    wrongly_stable += trial.result.verdict == rakes::Verdict::stable ? 1 : 0;
    fmt::print("{:3} {:11} {:.1e}{:+.1e}i skew {:3.0f}: {}, {}, {} factorisations, {} solves\n",
               seed, trial.host, trial.planted.real(), trial.planted.imag(), trial.skew,
               trial.is_found()                                   ? "found"
               : trial.result.verdict == rakes::Verdict::marginal ? "marginal"
                                                                  : "NOT FOUND",
               result.coverage.certified ? "certified" : "not certified",
               result.counts.factorizations, result.counts.solves);
    std::fflush(stdout);
  }
  fmt::print("{} pencils: {} found, {} certified, {} wrongly called stable\n", last - first + 1,
             found, certified, wrongly_stable);
  return wrongly_stable == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
