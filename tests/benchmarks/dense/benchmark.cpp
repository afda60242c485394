// rakes::dense beside LAPACK: the time and the memory for a Schur form with Q and Z.
//
//   dense_benchmark hessenberg|full|memory real|complex SIZE...
//
// Each run is checked for its backward error. Set OPENBLAS_NUM_THREADS=1 to compare on one thread.

#include <hwy/targets.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <functional>
#include <string>

#include "pairs.hpp"

namespace rakes::dense::testing {
namespace {

// The solvers take turns on a pair until this time has passed, and the best run of each counts.
constexpr double seconds_per_pair = 0.6;
// Hessenberg pairs of each size, whose times are added.
constexpr int pair_count = 3;

template <class T>
using Solver = std::function<void(const Pair<T>&)>;

template <class T>
Solver<T> lapack(Driver driver) {
  return [driver](const Pair<T>& pair) { lapack_schur(pair, driver); };
}

struct Timing {
  double seconds = 0.0;
  double error = 0.0;
};

// Adds each solver's best time on the pair to its timing.
template <class T>
void race(const Problem<T>& given, const std::vector<Solver<T>>& solvers,
          std::vector<Timing>& timings) {
  std::vector<double> best(solvers.size(), std::numeric_limits<double>::infinity());
  for (double spent = 0.0; spent < seconds_per_pair;) {
    const bool first_round = spent == 0.0;
    for (std::size_t k = 0; k < solvers.size(); ++k) {
      Problem<T> problem = given;
      const auto start = std::chrono::steady_clock::now();
      solvers[k](problem.pair());
      const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
      spent += time.count();
      best[k] = std::min(best[k], time.count());
      if (!first_round) continue;
      timings[k].error = std::max({timings[k].error, problem.error_in_a(), problem.error_in_b()});
    }
  }
  for (std::size_t k = 0; k < solvers.size(); ++k) timings[k].seconds += best[k];
}

void require_converged(const SchurReport& report) {
  if (report.status == Status::not_converged) throw Error("the iteration did not converge");
}

template <class T>
Problem<T> gaussian_hessenberg(Index n, Random& random) {
  Matrix<T> a = gaussian<T>(n, n, random);
  Matrix<T> b = gaussian<T>(n, n, random);
  for (Index j = 0; j < n; ++j) {
    for (Index i = j + 2; i < n; ++i) a(i, j) = b(i, j) = 0.0;
  }
  return {a, b};
}

template <class T>
void time_hessenberg(Index n) {
  const Solver<T> ours = [](const Pair<T>& pair) { require_converged(hessenberg_schur(pair)); };
  for (const bool krylov : {true, false}) {
    std::vector<Timing> t(3);
    Random random(1);
    for (int k = 0; k < pair_count; ++k) {
      race(krylov ? krylov_problem<T>(random_poles<T>(n - 1, random), random)
                  : gaussian_hessenberg<T>(n, random),
           {ours, lapack<T>(Driver::gges), lapack<T>(Driver::gges3)}, t);
    }
    const double to_milliseconds = 1e3 / pair_count;
    std::printf(
        "k = %4td  %-8s  rakes %8.3f ms  gges %8.3f ms  gges3 %8.3f ms  ratio %.2f  errors %.1e "
        "%.1e %.1e\n",
        n, krylov ? "Krylov" : "Gaussian", t[0].seconds * to_milliseconds,
        t[1].seconds * to_milliseconds, t[2].seconds * to_milliseconds,
        std::min(t[1].seconds, t[2].seconds) / t[0].seconds, t[0].error, t[1].error, t[2].error);
  }
}

template <class T>
void time_full(Index n) {
  const Solver<T> ours = [](const Pair<T>& pair) { require_converged(schur(pair)); };
  std::vector<Timing> t(2);
  race(make_problem<T>(Kind::random, n, 1), {ours, lapack<T>(Driver::gges3)}, t);
  std::printf("n = %4td  rakes %8.3f s  gges3 %8.3f s  ratio %.2f  errors %.1e %.1e\n", n,
              t[0].seconds, t[1].seconds, t[1].seconds / t[0].seconds, t[0].error, t[1].error);
}

// The peak resident size, in MB, of a process that holds A, B, Q and Z and runs the solver.
template <class T>
double peak_memory(Kind kind, Index n, const Solver<T>& solver) {
  const pid_t child = fork();
  if (child == 0) {
    Random random(1);
    Matrix<T> a = gaussian<T>(n, n, random);
    Matrix<T> b = gaussian<T>(n, n, random);
    if (kind == Kind::singular_b) scale(b.view().block(0, 0, n / 4, n), 0.0);
    Matrix<T> q = Matrix<T>::identity(n);
    Matrix<T> z = Matrix<T>::identity(n);
    solver({a.view(), b.view(), q.view(), z.view()});
    _exit(0);
  }
  int status = 1;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
    throw Error("the measured process failed");
  }
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

template <class T>
void measure_memory(Index n) {
  for (const Kind kind : {Kind::random, Kind::singular_b}) {
    const double ours = peak_memory<T>(kind, n, [](const Pair<T>& pair) { schur(pair); });
    const double theirs = peak_memory<T>(kind, n, lapack<T>(Driver::gges3));
    std::printf("n = %4td  %-10s  rakes %.1f MB  gges3 %.1f MB  ratio %.2f\n", n,
                kind == Kind::random ? "random" : "singular B", ours, theirs, ours / theirs);
  }
}

template <class T>
void measure(const std::string& what, Index n) {
  if (n < 1) throw InputError("a size must be positive");
  if (what == "hessenberg") return time_hessenberg<T>(n);
  if (what == "full") return time_full<T>(n);
  if (what == "memory") return measure_memory<T>(n);
  throw InputError("there is no benchmark '" + what + "'");
}

void run(const std::vector<std::string>& words) {
  if (words.size() < 3 || (words[1] != "real" && words[1] != "complex")) {
    throw InputError("usage: dense_benchmark hessenberg|full|memory real|complex SIZE...");
  }
  for (std::size_t k = 2; k < words.size(); ++k) {
    (words[1] == "real" ? measure<double> : measure<Complex>)(words[0], std::stol(words[k]));
    std::fflush(stdout);
  }
}

}  // namespace
}  // namespace rakes::dense::testing

int main(int argc, char** argv) {
  if (std::getenv("RAKES_BENCHMARK_AVX2") != nullptr) hwy::DisableTargets(HWY_AVX3 | HWY_AVX3_DL);
  try {
    rakes::dense::testing::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
