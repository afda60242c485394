#include "krylov/restart.hpp"

#include <algorithm>

#include "space/products.hpp"

namespace rakes::krylov {
namespace {

/// The Schur form with the settled values deflated and all fates from `first_cut` on cut off.
template <class Scalar>
RotatedPair<Scalar> cut(RotatedPair<Scalar> form, const std::vector<Fate>& fates, Fate first_cut) {
  std::vector<int> ranks(fates.size());
  std::transform(fates.begin(), fates.end(), ranks.begin(), [&](Fate fate) {
    return fate == Fate::deflate ? 0 : fate < first_cut ? 1 : 2;
  });
  const std::vector<Index> counts = form.sort(ranks, 1);
  form.deflate(form.converged_columns(counts[0], rounding_level));
  form.truncate(counts[1]);
  form.to_hessenberg_form();
  return form;
}

template <class Scalar>
bool wanted_survived(const RotatedPair<Scalar>& filtered, const Ritz<Scalar>& ritz,
                     const std::vector<Fate>& fates) {
  const Index k = ritz.schur_form.kept;
  const Small<Scalar> dropped_rows = space::product<Scalar>(
      filtered.q.rightCols(k - filtered.kept).adjoint(), ritz.schur_form.q.leftCols(k));
  const Small<Complex> leaks =
      space::product<Complex>(dropped_rows.template cast<Complex>(), ritz.vectors);
  for (std::size_t j = 0; j < fates.size(); ++j) {
    if (fates[j] > Fate::wanted) continue;
    const RitzValue& value = ritz.values[j];
    const double allowed = tuning::convergence.tolerable_leak *
                           std::min(1.0, value.residual / (1 + modulus(value.value)));
    if (leaks.col(static_cast<Index>(j)).norm() > allowed + rounding_level) return false;
  }
  return true;
}

}  // namespace

template <class Scalar>
RotatedPair<Scalar> restarted(RotatedPair<Scalar> pair, const Ritz<Scalar>& ritz,
                              const std::vector<Fate>& fates) {
  std::vector<dense::Ratio> shifts;
  bool reorders = false;
  bool keeps_unsettled = false;
  for (std::size_t j = 0; j < fates.size(); ++j) {
    const RitzValue& value = ritz.values[j];
    if (fates[j] == Fate::filter) {
      shifts.push_back(value.is_finite() ? dense::Ratio{value.value, 1} : dense::Ratio::infinity());
    }
    reorders =
        reorders || fates[j] == Fate::purge || (fates[j] == Fate::deflate && value.residual > 0);
    keeps_unsettled = keeps_unsettled || fates[j] == Fate::wanted || fates[j] == Fate::retain;
  }
  if (keeps_unsettled) {
    if (reorders) pair = cut(ritz.schur_form, fates, Fate::purge);
    // Fewer columns are left than planned only if a swap was rejected.
    if (static_cast<Index>(shifts.size()) < pair.kept) {
      pair.filter(shifts);
      if (wanted_survived(pair, ritz, fates)) return pair;
    }
  }
  return cut(ritz.schur_form, fates, Fate::filter);
}

template RotatedPair<double> restarted(RotatedPair<double>, const Ritz<double>&,
                                       const std::vector<Fate>&);
template RotatedPair<Complex> restarted(RotatedPair<Complex>, const Ritz<Complex>&,
                                        const std::vector<Fate>&);

}  // namespace rakes::krylov
