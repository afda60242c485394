#pragma once

// What precedes the reduction of a full pair: splitting off the eigenvalues that need no iteration,
// and making B triangular. Outside the range that each function returns, the pair is triangular.

#include "dense/deflation.hpp"

namespace rakes::dense {

// Permutes rows and columns that hold a single entry of the pair to the two ends.
template <class T>
Range isolate_eigenvalues(const Pair<T>& pair);

struct Triangularized {
  Range range;
  // A and B have a left or a right null vector in common.
  bool singular = false;
};

// Makes B triangular in `range`, where the pair has unit size, and moves the infinite eigenvalues
// that the rank of B reveals to the end.
template <class T>
Triangularized triangularize(const Pair<T>& pair, Range range, const Negligible& rounding);

}  // namespace rakes::dense
