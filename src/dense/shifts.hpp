#pragma once

// The choice of shifts and of new poles. The lists have the form that poles.hpp asks for.

#include <cstdint>
#include <vector>

#include "dense/deflation.hpp"

namespace rakes::dense {

// Normal deviates from the SplitMix64 generator, which are the same with any standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  // In (0, 1).
  double uniform();
  // Real and imaginary parts are standard normal.
  Complex normal();

 private:
  std::uint64_t state_;
};

// The eigenvalue of the trailing 2x2 block that is nearer to its last entry, and for a real pair
// its conjugate.
template <class T>
std::vector<Ratio> wilkinson_shifts(const Pair<T>& pair, Range range);

// The eigenvalues of a diagonal block.
template <class T>
std::vector<Ratio> rayleigh_values(const Pair<T>& pair, Range block, const Negligible& rounding);

// The last `count` of some eigenvalues, or one more to keep a conjugate pair together.
template <class T>
std::vector<Ratio> last_shifts(const std::vector<Ratio>& values, Index count);

// Shifts against stagnation. Odd rounds move the last diagonal entry by the size of the entry next
// to it, which breaks a tie between close eigenvalues; even rounds take a random point.
template <class T>
std::vector<Ratio> exceptional_shifts(const Pair<T>& pair, Range range, int round, Random& random);

// `count` poles for the end of a sweep over `range`.
template <class T>
std::vector<Ratio> new_poles(const Pair<T>& pair, Range range, PoleStrategy strategy, Index count,
                             const Negligible& rounding, Random& random);

}  // namespace rakes::dense
