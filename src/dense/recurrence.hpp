#pragma once

// Operations on the (k+1) x k pair of a rational Krylov recurrence A V G = B V H, with a = H and
// b = G; q has k + 1 columns and z has k. Camps, Meerbergen and Vandebril, "A rational QZ method",
// section 7.
//
// A real pair holds a conjugate pair of poles as a 2x2 block in rows j+1..j+2 and columns j..j+1.
// On entry G may be full there; on return it is triangular, so that H(j+2, j) != 0 marks the block.
// poles(), in the public header, reads such a pair.
//
// Where both subdiagonal entries are exactly zero (locked vectors, a breakdown), the sweeps start
// below the last such place that leaves them room, and the part above it keeps its basis vectors.
// Within the swept part, the start vector is multiplied by a rational function: its zeros are the
// shifts and the poles that are present afterwards, and its poles are those present before.

#include <vector>

#include "rakes/dense.hpp"

namespace rakes::dense {

// Replaces the first p poles by the p shifts and swaps these to the end. The leading
// (k+1-p) x (k-p) blocks are then a Hessenberg pair with exact zeros below them, and the first
// k+1-p columns of q give its basis.
//
// For a real pair, a complex shift must be followed by its conjugate. A real shift that meets a
// conjugate pair of poles takes the place of one and leaves the other infinite; a conjugate pair of
// shifts that meets a real pole and then a conjugate pair replaces the latter.
template <class T>
void filter(Pair<T> pair, const std::vector<Ratio>& shifts);

// One sweep with an infinite shift, after which the last row of G is exactly zero.
template <class T>
void make_last_pole_infinite(Pair<T> pair);

// Reduces a full pair to H Hessenberg and G upper triangular with a zero last row. Leading columns
// that have this form already, with a zero below them in H, keep their basis vectors.
template <class T>
void reduce_recurrence(Pair<T> pair);

}  // namespace rakes::dense
