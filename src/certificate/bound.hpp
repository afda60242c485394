// The bound on what the start block holds of a left eigenvector. docs/method.md derives it.
//
// If z is an eigenvalue that is not locked, with left vector w, and y = B^H w / |B^H w|, then for
// any matrix a
//     |y^H V0| <= |F - (H - z G) a| + sum over the segments of |beta z - alpha| error |a_segment|.
// Here a is the least-squares solution at the centre of a disc, continued as a polynomial in z. So
// the bound has no singularity, and holds on all of the disc.
#pragma once

#include "certificate/relation.hpp"

namespace rakes::certificate {

struct Reach {
  /// The two terms of the bound at the centre.
  double residual = region::infinity;
  double noise = 0;
  /// Within this distance the bound is at most the threshold. Zero if the centre does not pass.
  double radius = 0;
  /// The solves with the small pair that this took.
  int terms = 0;
};

/// O(k^2 b) for each term. Seeks no disc larger than `enough`.
Reach reach_about(const Relation& relation, Complex centre, double threshold, double enough);

/// About the Frobenius norm of the projected resolvent, G (H - z G)^+. It takes only H and G.
double resolvent_norm(const Relation& relation, Complex z);

}  // namespace rakes::certificate
