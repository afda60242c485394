// A trailing part of the pair (H, G) under unitary transformations that the basis has yet to
// follow. Extraction, filtering, locking and purging all work on one of these, so that V is
// touched once. Sorting and truncating the Schur form follow Stewart, "A Krylov-Schur algorithm for
// large eigenproblems", SIAM J. Matrix Anal. Appl. 23 (2001).
#pragma once

#include <rakes/dense.hpp>
#include <vector>

#include "krylov/types.hpp"
#include "space/small.hpp"

namespace rakes::krylov {

using space::Small;
using space::view;

/// (h, g) = q^H (H, G) z, for the rows and columns of the pair from `first` on.
///
/// The leading (kept + 1) x kept blocks are a recurrence of their own: below them are zeros. The
/// trailing square blocks are block upper triangular, and their eigenvalues are the ones dropped.
template <class Scalar>
struct RotatedPair {
  RotatedPair(const Small<Scalar>& whole_h, const Small<Scalar>& whole_g, Index first);

  /// Makes the kept part a Schur form, above one row that holds the residuals in h and zeros in g.
  /// False if the RQZ iteration fails.
  bool to_schur_form();

  /// The remaining members, but for filter(), need that Schur form.
  /// Its square part, without q and z.
  dense::Pair<Scalar> schur_form() { return {view(h, kept, kept), view(g, kept, kept)}; }
  /// Sorts the eigenvalues by rank, lowest first, keeping the order within each rank. Returns how
  /// many have a rank up to 0, up to 1, and so on, never splitting a conjugate pair.
  std::vector<Index> sort(std::vector<int> ranks, int highest_rank);
  /// How many of the first `count` columns, from the first on, have residuals of at most `limit`.
  Index converged_columns(Index count, double limit) const;
  /// Sets the residuals of the first columns to zero, which makes them an invariant subspace.
  void deflate(Index count);
  /// Keeps the first columns only.
  void truncate(Index count);
  /// Returns from the Schur form to a Hessenberg pair.
  void to_hessenberg_form();

  /// The implicit RQZ filter, on a Hessenberg pair. Drops one column per shift.
  void filter(const std::vector<dense::Ratio>& shifts);

  template <class Archive>
  void persist(Archive& archive) {
    archive(first, h, g, q, z, kept);
  }

  Index first;
  Small<Scalar> h;
  Small<Scalar> g;
  Small<Scalar> q;
  Small<Scalar> z;
  Index kept;

 private:
  bool splits_pair(Index count) const;
  /// Runs a kernel on the leading `rows` x kept blocks, and carries the other rows and columns
  /// along.
  template <class Kernel>
  void transform(Index rows, Kernel&& kernel);
};

}  // namespace rakes::krylov
