#pragma once

#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace rakes {

/// Which eigenvalues are wanted.
enum class Which {
  rightmost,  ///< largest real part
  leftmost,   ///< smallest real part
  nearest,    ///< closest to Options::target, or to zero without one
  largest,    ///< largest modulus among the finite ones
  region,     ///< all of those in Options::region
};

/// The arithmetic of the basis.
enum class Arithmetic {
  automatic,  ///< real for a real pencil, so that conjugate pairs are exact
  complex,    ///< complex for every pencil
};

/// A closed rectangle in the complex plane.
struct Rectangle {
  double min_re = 0;
  double max_re = 0;
  double min_im = 0;
  double max_im = 0;
};

/// What to compute and how. rakes chooses whatever is left empty.
/// Every rank must pass the same values. docs/options.md describes each field.
struct Options {
  /// How many eigenvalues. A conjugate pair that ties is never cut, so one more may come back.
  int count = 6;
  /// Empty: nearest with a target, region with a region, otherwise rightmost.
  std::optional<Which> which;
  std::optional<std::complex<double>> target;
  std::optional<Rectangle> region;
  /// Bounds both the residual relative to the eigenvalue and the backward error.
  double tolerance = 1e-10;

  /// Poles to use in turn, and no others; an infinite real part is the pole at infinity.
  /// Giving poles turns certification off.
  std::vector<std::complex<double>> poles;
  /// Steps at which the iteration restarts; the basis then holds one vector more.
  std::optional<int> max_basis;
  /// Vectors that a restart removes.
  std::optional<int> restart_length;
  std::optional<int> max_restarts;
  Arithmetic arithmetic = Arithmetic::automatic;

  /// Search and certify within this modulus only.
  std::optional<double> radius;
  /// Go on until a bound shows that no wanted eigenvalue was missed.
  bool certify = true;

  /// "mumps", or the name of a stock Amesos2 solver such as "klu2". Empty: MUMPS where built.
  std::string solver;
  /// Megabytes per rank for cached factorisations. One factorisation is always kept.
  std::optional<double> cache_megabytes;
  /// Start vectors depend on this and on the global row, not on the number of ranks.
  std::uint64_t seed = 1;
};

}  // namespace rakes
