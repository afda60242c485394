// What every solver in the benchmark shares: the matrices, and the judging of its answer. A
// contender is a program that prints one line of JSON, or exits with 77 if it cannot be asked the
// question.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>

#include "io/matrix_reader.hpp"
#include "question.hpp"

namespace rakes::bench {

struct FileMatrix {
  std::int64_t size = 0;
  bool is_complex = false;
  io::Entries entries;

  Complex value(std::size_t k) const { return {entries.real[k], is_complex ? entries.imag[k] : 0}; }
};

FileMatrix read_file(const std::string& path);

struct Pair {
  Complex value;
  std::vector<Complex> vector;
  /// Where a peer found it.
  Complex shift = 0;
};

struct Answer {
  /// They may include unwanted ones, and a sweep may find one at several shifts.
  std::vector<Pair> pairs;
  /// From the matrices in the solver's own format to values and vectors.
  double seconds = 0;
  std::int64_t factorizations = 0;
  std::int64_t solves = 0;
};

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Returns nothing if the question is not one for this solver.
using Solver = std::function<std::optional<Answer>(const Question&)>;

/// Asks the question in the arguments, picks the wanted pairs, recomputes their backward errors
/// from the files, prints the line of JSON, and returns the exit code.
int run_contender(int argc, const char* const* argv, const Solver& solver);

}  // namespace rakes::bench
