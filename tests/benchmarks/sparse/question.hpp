// What a contender is asked, from its command line:
//
//   bench_NAME A B KEY=VALUE... [-PETSC_OPTION VALUE...]       B is "-" for the identity
//
// The keys are the members below. A complex number is written 1, 2i or 1-2i, and a list with
// commas. Nothing here uses Trilinos or MPI, so that a peer may bring an MPI of its own.
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

namespace rakes::bench {

using Complex = std::complex<double>;

struct Question {
  std::string a_path;
  std::optional<std::string> b_path;

  /// Without a target, the rightmost values are wanted.
  std::optional<Complex> target;
  int nev = 8;
  double tol = 1e-10;

  /// For rakes.
  bool certify = false;
  bool stability = false;
  std::optional<double> radius;
  std::optional<double> cache_mb;
  int seed = 1;

  /// For the peers: they find `each` values, by default nev, at each shift, by default the target.
  std::vector<Complex> shifts;
  int each = 0;
  std::optional<int> basis;

  bool has_complex_shift() const;
};

/// Throws InputError.
Question parse_question(int argc, const char* const* argv);

}  // namespace rakes::bench
