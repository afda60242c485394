#pragma once

/// \file
/// What a callback sees of a run.

#include <complex>
#include <cstdint>
#include <rakes/result.hpp>
#include <vector>

namespace rakes {

/// A Ritz value: the iteration's present estimate of an eigenvalue.
struct Estimate {
  /// The estimate itself.
  std::complex<double> value;
  /// The estimated residual, relative to the value as Options::tolerance is.
  double residual = 0;
  /// Whether the residual meets the tolerance. It is checked against A and B only later.
  bool has_converged = false;
};

/// The state of a run, for a monitor or a pole rule. Apart from the seconds it is the same on
/// every rank.
struct Progress {
  /// The work of this call so far.
  Counts counts;
  /// Since the call began.
  double seconds = 0;
  /// Counts the start vectors, from 1.
  int pass = 0;
  /// The vectors in the basis.
  std::int64_t basis_size = 0;
  /// The values that answer the question so far, most wanted first.
  std::vector<Estimate> wanted;
  /// The pieces of the region in which an eigenvalue could still hide; zero if none is sought.
  std::int64_t open_cells = 0;
  /// The poles whose factorisations are at hand.
  std::vector<std::complex<double>> poles;
};

}  // namespace rakes
