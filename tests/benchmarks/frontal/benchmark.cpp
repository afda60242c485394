// Times one solver on one shifted matrix, and prints a line of JSON. run.sh compares the lines.
#include <dmumps_c.h>
#include <fmt/format.h>
#include <hwy/targets.h>
#include <malloc.h>
#include <zmumps_c.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <numeric>
#include <rakes/error.hpp>
#include <random>

#include "frontal/lu.hpp"
#include "io/matrix_file.hpp"
#include "problem/boundary_rows.hpp"
#include "problem/reduction.hpp"
#include "shifted/shifted_entry.hpp"
#include "space/runtime.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::bench {
namespace {

using frontal::Complex;
using frontal::parts;

template <class Work>
double seconds_of(Work&& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The median of at least three runs, and of as many as fit half a second.
template <class Work>
double median_seconds(Work&& work) {
  std::vector<double> times;
  while (times.size() < 3 || std::accumulate(times.begin(), times.end(), 0.0) < 0.5) {
    times.push_back(seconds_of(work));
  }
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

double megabytes_of(const std::string& key) {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == key) status >> kilobytes;
  }
  return kilobytes * 1024e-6;
}

/// Gigabytes a second that one thread reads from an array of this size.
double bandwidth(std::size_t bytes) {
  frontal::Storage storage;
  const std::size_t count = bytes / sizeof(double);
  const frontal::Storage::Buffer data = storage.take(count);
  std::fill_n(data.get(), count, 1.0);
  const auto largest = frontal::best_kernels<double>().largest;
  return 1e-9 * static_cast<double>(bytes) / median_seconds([&] { largest(data.get(), count); });
}

template <class T>
struct System {
  frontal::Pattern pattern;
  std::vector<T> values;

  std::size_t order() const { return pattern.order(); }

  /// |b - A x| / (|A| |x| + |b|), in the infinity norm.
  double backward_error(const std::vector<T>& b, const std::vector<T>& x) const {
    double residual = 0;
    double norm = 0;
    double x_norm = 0;
    double b_norm = 0;
    for (std::size_t i = 0; i < order(); ++i) {
      T r = b[i];
      double sum = 0;
      for (std::size_t k = pattern.offsets[i]; k < pattern.offsets[i + 1]; ++k) {
        r -= values[k] * x[pattern.columns[k]];
        sum += std::abs(values[k]);
      }
      residual = std::max(residual, std::abs(r));
      norm = std::max(norm, sum);
      x_norm = std::max(x_norm, std::abs(x[i]));
      b_norm = std::max(b_norm, std::abs(b[i]));
    }
    return residual / (norm * x_norm + b_norm);
  }
};

template <class T>
class Frontal {
 public:
  Frontal(const System<T>& system, int threads)
      : system_(system),
        solver_(std::make_shared<frontal::Solver>(
            system.pattern, frontal::Plan{threads, 6 * (2 * parts<T> - 1), 360 * parts<T>})) {}

  bool factorize() {
    lu_.reset();
    return lu_.emplace(solver_, system_.pattern, system_.values.data()).status() ==
           frontal::Status::factorized;
  }
  void load(const std::vector<T>& rhs) {
    const std::size_t n = system_.order();
    rhs_.resize(parts<T> * rhs.size());
    x_.resize(rhs_.size());
    for (std::size_t k = 0; k < rhs.size(); ++k) {
      rhs_[k / n * n * parts<T> + k % n] = std::real(rhs[k]);
      if (parts<T> == 2) rhs_[k / n * n * 2 + n + k % n] = std::imag(rhs[k]);
    }
  }
  void solve() {
    const std::size_t n = system_.order();
    lu_->solve(frontal::Operation::plain, {rhs_.data(), n, rhs_.size() / n, n},
               {x_.data(), n, x_.size() / n, n});
  }
  std::vector<T> solution() const {
    std::vector<T> x(x_.begin(), x_.begin() + static_cast<std::ptrdiff_t>(system_.order()));
    if constexpr (parts<T> == 2) {
      for (std::size_t i = 0; i < x.size(); ++i) x[i].imag(x_[x.size() + i]);
    }
    return x;
  }
  std::size_t bytes() const { return lu_->bytes(); }
  double flops() const { return solver_->analysis.flops; }
  std::size_t delayed() const { return lu_->delayed_pivots(); }

 private:
  const System<T>& system_;
  std::shared_ptr<frontal::Solver> solver_;
  std::optional<frontal::Lu<T>> lu_;
  std::vector<double> rhs_;
  std::vector<double> x_;
};

template <class T>
class Mumps {
  using Entry = std::conditional_t<parts<T> == 1, double, ZMUMPS_COMPLEX>;

 public:
  /// The ordering is a value of ICNTL(7).
  Mumps(System<T>& system, int ordering) {
    for (std::size_t i = 0; i < system.order(); ++i) {
      rows_.resize(system.pattern.offsets[i + 1], static_cast<MUMPS_INT>(i + 1));
    }
    for (const auto j : system.pattern.columns) columns_.push_back(static_cast<MUMPS_INT>(j + 1));
    state_.par = 1;
    state_.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(MPI_COMM_SELF));
    run(-1);
    std::fill_n(state_.icntl, 4, -1);
    state_.icntl[5] = 0;
    state_.icntl[6] = ordering;
    state_.lrhs = state_.n = static_cast<MUMPS_INT>(system.order());
    state_.nnz = static_cast<MUMPS_INT8>(rows_.size());
    state_.irn = rows_.data();
    state_.jcn = columns_.data();
    state_.a = reinterpret_cast<Entry*>(system.values.data());
    run(1);
  }
  ~Mumps() { run(-2); }
  Mumps(const Mumps&) = delete;
  Mumps& operator=(const Mumps&) = delete;

  bool factorize() {
    constexpr MUMPS_INT most_workspace = 100000;
    while (run(2) < 0 && state_.infog[0] != -10 && state_.icntl[13] < most_workspace)
      state_.icntl[13] *= 2;
    return state_.infog[0] >= 0;
  }
  void load(const std::vector<T>& rhs) { rhs_ = rhs; }
  void solve() {
    x_ = rhs_;
    state_.rhs = reinterpret_cast<Entry*>(x_.data());
    state_.nrhs = static_cast<MUMPS_INT>(x_.size()) / state_.n;
    run(3);
  }
  std::vector<T> solution() const { return x_; }
  std::size_t bytes() const { return sizeof(T) * static_cast<std::size_t>(state_.infog[28]); }
  double flops() const { return state_.rinfog[2]; }
  std::size_t delayed() const { return static_cast<std::size_t>(state_.infog[12]); }

 private:
  MUMPS_INT run(MUMPS_INT job) {
    state_.job = job;
    if constexpr (parts<T> == 1) {
      dmumps_c(&state_);
    } else {
      zmumps_c(&state_);
    }
    return state_.infog[0];
  }

  std::conditional_t<parts<T> == 1, DMUMPS_STRUC_C, ZMUMPS_STRUC_C> state_{};
  std::vector<MUMPS_INT> rows_;
  std::vector<MUMPS_INT> columns_;
  std::vector<T> rhs_;
  std::vector<T> x_;
};

template <class Solver, class T>
void measure(System<T>& system, int setting, bool is_timed) {
  ::malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // resets the peak
  const double before = megabytes_of("VmRSS:");
  std::optional<Solver> solver;
  const double analysis = seconds_of([&] { solver.emplace(system, setting); });
  bool is_factorized = false;
  const double first = seconds_of([&] { is_factorized = solver->factorize(); });
  if (!is_factorized) return fmt::print("{{\"failed\": true}}\n");

  std::mt19937_64 random(1);
  std::vector<T> rhs(4 * system.order());
  std::generate(rhs.begin(), rhs.end(), [&] { return std::normal_distribution<>()(random); });
  solver->load({rhs.begin(), rhs.begin() + static_cast<std::ptrdiff_t>(system.order())});
  solver->solve();
  fmt::print(
      R"({{"backward_error": {:.2g}, "delayed": {}, "flops": {:.3g}, "bytes": {}, "peak_mb": {:.1f})",
      system.backward_error(rhs, solver->solution()), solver->delayed(), solver->flops(),
      solver->bytes(), megabytes_of("VmHWM:") - before);
  if (is_timed) {
    const double one = median_seconds([&] { solver->solve(); });
    solver->load(rhs);
    const double four = median_seconds([&] { solver->solve(); });
    const double again = std::min(seconds_of([&] { solver->factorize(); }),
                                  seconds_of([&] { solver->factorize(); }));
    fmt::print(
        R"(, "analysis": {:.3g}, "first_lu": {:.3g}, "lu": {:.3g}, "solve1": {:.3g}, "solve4": {:.3g}, "bandwidth": {:.3g})",
        analysis, first, again, one, four, bandwidth(solver->bytes()));
  }
  fmt::print("}}\n");
}

template <class T>
void run_as(const space::MergedPencil& entries, const shifted::Pole& pole,
            const std::vector<std::string>& words) {
  System<T> system{{entries.offsets, entries.columns}, {}};
  for (std::size_t k = 0; k < entries.columns.size(); ++k) {
    const Complex entry = shifted::shifted_entry(entries, pole, k);
    if constexpr (parts<T> == 1) {
      system.values.push_back(entry.real());
    } else {
      system.values.push_back(entry);
    }
  }
  const bool is_timed = words[6] == "time";
  if (words[4] == "mumps") return measure<Mumps<T>>(system, std::stoi(words[5]), is_timed);
  measure<Frontal<T>>(system, std::stoi(words[5]), is_timed);
}

void run(const std::vector<std::string>& words) {
  if (words.size() != 7) {
    throw InputError(
        "usage: frontal_benchmark A B|- RE IM (frontal THREADS | mumps ORDERING) time|check");
  }
  Pencil pencil =
      space::checked(io::read_pencil(space::Comm(MPI_COMM_SELF), words[0],
                                     words[1] == "-" ? std::nullopt : std::optional(words[1])));
  {
    const space::MergedPencil entries = space::merge(pencil);
    const problem::Boundary boundary = problem::find_boundary(entries, BoundaryRows::automatic);
    if (boundary.dropped() > 0)
      pencil = problem::Reduction(entries.layout, boundary.is_kept).apply(entries);
  }
  const space::ScaledPencil scaled(pencil);
  const shifted::Pole pole(Complex(std::stod(words[2]), std::stod(words[3])) / scaled.unit());
  if (scaled.is_real() && pole.is_real()) return run_as<double>(scaled.entries(), pole, words);
  run_as<Complex>(scaled.entries(), pole, words);
}

}  // namespace
}  // namespace rakes::bench

int main(int argc, char** argv) {
  const rakes::space::Runtime runtime;
  if (std::getenv("RAKES_BENCHMARK_AVX2") != nullptr) hwy::DisableTargets(HWY_AVX3 | HWY_AVX3_DL);
  try {
    rakes::bench::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
