#include "krylov/search.hpp"

#include "krylov/restart.hpp"
#include "space/lead.hpp"

namespace rakes::krylov {
namespace {

/// The projected pair shows more of a value's condition number with the locked values in it, but
/// not with those that only blur the infinite eigenvalues. So this takes the planned ones alone.
template <class Scalar>
void revise_errors(RotatedPair<Scalar> form, const std::vector<Locking>& plan,
                   std::vector<RitzValue>& values) {
  std::vector<int> is_left_out;
  is_left_out.reserve(plan.size());
  for (const Locking locking : plan) is_left_out.push_back(locking == Locking::none ? 1 : 0);
  form.truncate(form.sort(is_left_out, 0)[0]);
  const std::vector<RitzValue> seen = read_schur_form(std::move(form)).values;
  auto next = seen.begin();
  for (std::size_t i = 0; i < values.size() && next != seen.end(); ++i) {
    double& error = values[i].rounding_error;
    if (is_left_out[i] == 0) error = std::max(error, (next++)->rounding_error);
  }
}

}  // namespace

template <class Scalar>
void Search<Scalar>::purify(Complex pole, Index index) {
  for (Index done = 0; done < index && !decomposition_.is_invariant();) {
    decomposition_.expand(pole, cache_, Operand::b);
    if (decomposition_.is_invariant()) return;
    RotatedPair<Scalar> pair = decomposition_.active_pair();
    const std::vector<dense::Ratio> shifts(static_cast<std::size_t>(pair.kept),
                                           dense::Ratio::infinity());
    done += pair.kept;
    space::lead(
        decomposition_.comm(), [&] { pair.filter(shifts); }, pair);
    decomposition_.adopt(pair);
  }
}

template <class Scalar>
std::vector<RitzValue> Search<Scalar>::extract() {
  ritz_ = krylov::extract(decomposition_.active_pair());
  // Inexact solves move the values as larger rounding errors would.
  for (RitzValue& value : ritz_.values) {
    value.rounding_error *= std::max(1.0, cache_.backward_error() / rounding_level);
  }
  return values();
}

template <class Scalar>
std::vector<RitzValue> Search<Scalar>::values() const {
  std::vector<RitzValue> all = locked_.values();
  all.insert(all.end(), ritz_.values.begin(), ritz_.values.end());
  return all;
}

template <class Scalar>
void Search<Scalar>::restart(const std::vector<Fate>& fates) {
  RotatedPair<Scalar> pair = decomposition_.active_pair();
  space::lead(
      decomposition_.comm(), [&] { pair = restarted(std::move(pair), ritz_, fates); }, pair);
  decomposition_.adopt(pair);
}

template <class Scalar>
std::vector<bool> Search<Scalar>::lock(std::vector<Locking> plan) {
  RotatedPair<Scalar> form = decomposition_.active_pair();
  std::vector<RitzValue> all;
  const auto gather = [&] {
    form = decomposition_.whole(ritz_.schur_form);
    all = values();
    revise_errors(form, plan, all);
  };
  space::lead(decomposition_.comm(), gather, all, plan);
  return locked_.lock(decomposition_, std::move(form), all, plan);
}

template <class Scalar>
void Search<Scalar>::load(Small<Scalar> h, Small<Scalar> g, const std::vector<RitzValue>& locked,
                          Index vectors, const std::function<void(double*)>& read) {
  decomposition_.load(std::move(h), std::move(g), static_cast<Index>(locked.size()), vectors, read);
  locked_.load(decomposition_, locked);
}

template class Search<double>;
template class Search<Complex>;

}  // namespace rakes::krylov
