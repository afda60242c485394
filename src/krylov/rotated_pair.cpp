#include "krylov/rotated_pair.hpp"

#include <algorithm>

#include "dense/recurrence.hpp"
#include "space/products.hpp"

namespace rakes::krylov {

using space::product;

template <class Scalar>
RotatedPair<Scalar>::RotatedPair(const Small<Scalar>& whole_h, const Small<Scalar>& whole_g,
                                 Index first)
    : first(first), kept(whole_h.cols() - first) {
  h = whole_h.bottomRightCorner(kept + 1, kept);
  g = whole_g.bottomRightCorner(kept + 1, kept);
  q.setIdentity(kept + 1, kept + 1);
  z.setIdentity(kept, kept);
}

template <class Scalar>
template <class Kernel>
void RotatedPair<Scalar>::transform(Index rows, Kernel&& kernel) {
  Small<Scalar> left = Small<Scalar>::Identity(rows, rows);
  Small<Scalar> right = Small<Scalar>::Identity(kept, kept);
  kernel(dense::Pair<Scalar>{view(h, rows, kept), view(g, rows, kept), view(left), view(right)});
  const Index dropped = h.cols() - kept;
  for (Small<Scalar>* matrix : {&h, &g}) {
    matrix->topRightCorner(rows, dropped) =
        product<Scalar>(left.adjoint(), matrix->topRightCorner(rows, dropped));
    matrix->block(rows, 0, kept + 1 - rows, kept) =
        product<Scalar>(matrix->block(rows, 0, kept + 1 - rows, kept), right);
  }
  q.leftCols(rows) = product<Scalar>(q.leftCols(rows), left);
  z.leftCols(kept) = product<Scalar>(z.leftCols(kept), right);
}

template <class Scalar>
bool RotatedPair<Scalar>::to_schur_form() {
  if (kept == 0) return true;
  // With its last pole at infinity the pair is in least-squares form: G has a zero last row.
  if (!g.row(kept).head(kept).isZero(0)) {
    transform(kept + 1, [](dense::Pair<Scalar> pair) { dense::make_last_pole_infinite(pair); });
  }
  dense::Status status = dense::Status::converged;
  transform(kept, [&](dense::Pair<Scalar> pair) { status = dense::hessenberg_schur(pair).status; });
  return status != dense::Status::not_converged;
}

template <class Scalar>
bool RotatedPair<Scalar>::splits_pair(Index count) const {
  return count > 0 && count < kept && h(count, count - 1) != Scalar(0);
}

template <class Scalar>
std::vector<Index> RotatedPair<Scalar>::sort(std::vector<int> ranks, int highest_rank) {
  for (std::size_t i = 1; i < ranks.size(); ++i) {
    if (splits_pair(static_cast<Index>(i)))
      ranks[i] = ranks[i - 1] = std::min(ranks[i], ranks[i - 1]);
  }
  std::vector<Index> counts(static_cast<std::size_t>(highest_rank) + 1);
  transform(kept, [&](dense::Pair<Scalar> pair) {
    for (int rank = highest_rank; rank >= 0; --rank) {
      const auto comes_first = [&](int other) { return other <= rank; };
      std::vector<bool> selected(ranks.size());
      std::transform(ranks.begin(), ranks.end(), selected.begin(), comes_first);
      // A rejected swap leaves a valid Schur form, and mixes up values that nearly coincide.
      dense::reorder(pair, selected);
      counts[static_cast<std::size_t>(rank)] =
          std::stable_partition(ranks.begin(), ranks.end(), comes_first) - ranks.begin();
    }
  });
  for (Index& count : counts) count += splits_pair(count) ? 1 : 0;
  return counts;
}

template <class Scalar>
Index RotatedPair<Scalar>::converged_columns(Index count, double limit) const {
  Index converged = 0;
  while (converged < count && std::abs(h(kept, converged)) <= limit) ++converged;
  return splits_pair(converged) ? converged - 1 : converged;
}

template <class Scalar>
void RotatedPair<Scalar>::deflate(Index count) {
  h.row(kept).head(count).setZero();
}

template <class Scalar>
void RotatedPair<Scalar>::truncate(Index count) {
  // The row of residuals, and its vector, move up to follow the columns that stay.
  for (Index i = kept; i > count; --i) {
    h.row(i).swap(h.row(i - 1));
    g.row(i).swap(g.row(i - 1));
    q.col(i).swap(q.col(i - 1));
  }
  kept = count;
}

template <class Scalar>
void RotatedPair<Scalar>::to_hessenberg_form() {
  if (kept == 0) return;
  transform(kept + 1, [](dense::Pair<Scalar> pair) { dense::reduce_recurrence(pair); });
}

template <class Scalar>
void RotatedPair<Scalar>::filter(const std::vector<dense::Ratio>& shifts) {
  if (shifts.empty()) return;
  transform(kept + 1, [&](dense::Pair<Scalar> pair) { dense::filter(pair, shifts); });
  kept -= static_cast<Index>(shifts.size());
}

template struct RotatedPair<double>;
template struct RotatedPair<Complex>;

}  // namespace rakes::krylov
