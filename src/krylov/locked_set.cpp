#include "krylov/locked_set.hpp"

#include <algorithm>
#include <numeric>

#include "space/lead.hpp"

namespace rakes::krylov {

template <class Scalar>
bool LockedSet<Scalar>::accepts(Complex value, const space::BackwardErrors& errors) const {
  return errors.original <= acceptance_.tolerance &&
         errors.scaled <= allowed_backward_error(value, acceptance_.tolerance);
}

// No residual tells a large eigenvalue from a blurred infinite one. But (value - p) (A - p B)^-1 B
// leaves an eigenvector alone, and destroys a vector of the other kind.
template <class Scalar>
bool LockedSet<Scalar>::survives_purifying(Complex value, const space::Block& x) {
  Complex pole = 0;
  for (const Complex cached : cache_.poles()) {
    if (std::isfinite(cached.real()) && modulus(cached) >= modulus(pole)) pole = cached;
  }
  if (modulus(value) <= acceptance_.doubtful_modulus || pencil_.b_is_diagonal() || pole == 0.0)
    return true;
  const auto step = [&](const space::Block& v) { return cache_.solve(pole, pencil_.apply_b(v)); };
  space::Block change = x.copy(2);
  try {
    change.add(-std::pow(shifted::Pole(pole).beta * (value - pole), 2), step(step(x)));
  } catch (const shifted::SolveFailure&) {
    return false;
  }
  return change.norm() <= tuning::radius.purifying_change * x.norm();
}

template <class Scalar>
void LockedSet<Scalar>::read(const Decomposition<Scalar>& decomposition,
                             const std::vector<RitzValue>& values,
                             std::vector<std::size_t> sources) {
  std::vector<RitzValue> present;
  const auto read_form = [&] {
    const Index k = decomposition.locked();
    Ritz<Scalar> ritz = read_schur_form(RotatedPair<Scalar>(
        decomposition.h().topLeftCorner(k + 1, k), decomposition.g().topLeftCorner(k + 1, k), 0));
    present = std::move(ritz.values);
    vectors_ = std::move(ritz.vectors);
  };
  space::lead(pencil_.comm(), read_form, present, vectors_);
  values_.clear();
  sources_.clear();
  for (const RitzValue& now : present) {
    const auto source =
        std::min_element(sources.begin(), sources.end(), [&](std::size_t i, std::size_t j) {
          return std::abs(values[i].value - now.value) < std::abs(values[j].value - now.value);
        });
    values_.push_back(values[*source]);
    // Beside a zero A, any other value has a backward error of 1.
    values_.back().value = pencil_.a_is_zero() && now.is_finite() ? 0 : now.value;
    sources_.push_back(*source);
    sources.erase(source);
  }
}

template <class Scalar>
std::vector<int> LockedSet<Scalar>::check(const Decomposition<Scalar>& decomposition,
                                          const std::vector<Locking>& plan) {
  std::vector<int> failed(values_.size());
  space::BackwardErrors errors;
  bool is_genuine = false;
  bool follows_check = false;
  for (std::size_t j = 0; j < values_.size(); ++j) {
    RitzValue& value = values_[j];
    const Locking locking = plan[sources_[j]];
    // The lower half of a real pair has the errors of the upper, which came just before it.
    const bool is_mirror_image =
        !space::is_complex<Scalar> && value.value.imag() < 0 && follows_check;
    follows_check = !value.is_locked;
    if (value.is_locked && locking != Locking::none) continue;
    if (!is_mirror_image && value.is_finite()) {
      const space::Block x = decomposition.basis().combine(vectors_.col(static_cast<Index>(j)));
      errors = pencil_.backward_errors(value.value, x);
      is_genuine = accepts(value.value, errors) && survives_purifying(value.value, x);
    }
    // A false copy of a multiple value borrows a true one's eigenvector, but not its Schur vector.
    const Small<Scalar> unit = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>::Unit(
        decomposition.locked(), static_cast<Index>(j));
    is_genuine = is_genuine && decomposition.locked_residuals(unit).norm() <=
                                   std::sqrt(acceptance_.tolerance) * (1 + modulus(value.value));
    // A value that is only there to help must not add to the noise of later passes.
    value.is_locked = value.is_finite() && locking != Locking::none && is_genuine &&
                      (locking == Locking::needed || errors.scaled <= attainable_backward_error);
    failed[j] = value.is_locked ? 0 : 1;
    value.rounding_error *= std::clamp(errors.scaled / epsilon, 1.0, rounding_level / epsilon);
  }
  return failed;
}

template <class Scalar>
void LockedSet<Scalar>::lock_as_planned(Decomposition<Scalar>& decomposition,
                                        RotatedPair<Scalar> schur_form,
                                        const std::vector<RitzValue>& values,
                                        const std::vector<Locking>& plan) {
  std::vector<int> ranks(plan.size());
  std::transform(plan.begin(), plan.end(), ranks.begin(),
                 [](Locking locking) { return static_cast<int>(locking); });
  const auto cut = [&] {
    const std::vector<Index> counts = schur_form.sort(ranks, 1);
    schur_form.deflate(counts[0]);
    schur_form.truncate(schur_form.converged_columns(counts[1], rounding_level));
  };
  space::lead(pencil_.comm(), cut, schur_form);
  decomposition.lock(std::move(schur_form));
  std::vector<std::size_t> sources(values.size());
  std::iota(sources.begin(), sources.end(), std::size_t{0});
  std::stable_sort(sources.begin(), sources.end(),
                   [&](std::size_t i, std::size_t j) { return ranks[i] < ranks[j]; });
  read(decomposition, values, sources);
}

template <class Scalar>
void LockedSet<Scalar>::drop_failed(Decomposition<Scalar>& decomposition,
                                    const std::vector<RitzValue>& values,
                                    const std::vector<int>& failed) {
  std::vector<RitzValue> checked = values;
  for (std::size_t j = 0; j < values_.size(); ++j) checked[sources_[j]] = values_[j];
  RotatedPair<Scalar> remaining(decomposition.h(), decomposition.g(), 0);
  const auto cut = [&] { remaining.truncate(remaining.sort(failed, 0)[0]); };
  space::lead(pencil_.comm(), cut, remaining);
  decomposition.lock(std::move(remaining));
  std::vector<std::size_t> sources = sources_;
  std::stable_partition(sources.begin(), sources.end(),
                        [&](std::size_t i) { return checked[i].is_locked; });
  read(decomposition, checked, sources);
  // A rejected swap can leave a failed value in place of a good one. It stays out of the result.
  for (std::size_t j = 0; j < values_.size(); ++j) {
    if (!values_[j].is_locked) values_[j] = {infinity, infinity, infinity, infinity, 0, true};
    if (!values_[j].is_finite()) sources_[j] = values.size();
  }
}

template <class Scalar>
std::vector<bool> LockedSet<Scalar>::lock(Decomposition<Scalar>& decomposition,
                                          RotatedPair<Scalar> schur_form,
                                          const std::vector<RitzValue>& values,
                                          const std::vector<Locking>& plan) {
  lock_as_planned(decomposition, std::move(schur_form), values, plan);
  const std::vector<int> failed = check(decomposition, plan);
  if (std::count(failed.begin(), failed.end(), 1) > 0) drop_failed(decomposition, values, failed);
  std::vector<bool> is_locked(values.size());
  for (const std::size_t source : sources_) {
    if (source < values.size()) is_locked[source] = true;
  }
  return is_locked;
}

template <class Scalar>
void LockedSet<Scalar>::load(const Decomposition<Scalar>& decomposition,
                             const std::vector<RitzValue>& values) {
  std::vector<std::size_t> sources(values.size());
  std::iota(sources.begin(), sources.end(), std::size_t{0});
  read(decomposition, values, sources);
  values_ = values;
}

// Back substitution gives the copies of a multiple eigenvalue vectors that are nearly parallel, and
// rounding can turn two real copies into a conjugate pair.
template <class Scalar>
space::SmallVector LockedSet<Scalar>::independent_copy(
    std::size_t j, const std::vector<space::SmallVector>& others, Complex& value) const {
  space::SmallVector y = vectors_.col(static_cast<Index>(j));
  const double blur = safe_error(values_[j]);
  if (!space::is_complex<Scalar> && value.imag() != 0 && std::abs(value.imag()) <= blur) {
    y = (value.imag() > 0 ? y.real().eval() : y.imag().eval()).template cast<Complex>();
    value = value.real();
  }
  for (std::size_t i = 0; i < others.size(); ++i) {
    if (others[i].size() == 0 || modulus(values_[i].value - value) > blur + safe_error(values_[i]))
      continue;
    for (int pass = 0; pass < 2; ++pass) y -= others[i] * others[i].dot(y);
  }
  return y.normalized();
}

template <class Scalar>
std::vector<Found> LockedSet<Scalar>::eigenpairs(const Decomposition<Scalar>& decomposition,
                                                 const std::vector<std::size_t>& indices) const {
  std::vector<Found> found;
  std::vector<space::SmallVector> taken(values_.size());
  std::size_t last = values_.size();  // the source of found.back()
  const auto try_pair = [&](std::size_t j, Complex value, const space::SmallVector& y,
                            bool was_checked) {
    const space::Block x = decomposition.basis().combine(y);
    const space::BackwardErrors errors = pencil_.backward_errors(value, x);
    // Later locks add their residuals to a vector. Its error estimate counts them.
    const bool passes =
        was_checked ? errors.original <= acceptance_.tolerance : accepts(value, errors);
    if (y.isZero(0) || !passes) return false;
    RitzValue checked = values_[j];
    const double condition = checked.residual > 0 ? checked.residual_error / checked.residual : 1;
    checked.residual = std::max(checked.residual, errors.scaled * (1 + modulus(value)));
    checked.residual_error = condition * checked.residual;
    found.push_back({{value * pencil_.unit() + Complex(0, 0), pencil_.original_vector(x).share(),
                      errors.original},
                     safe_error(checked) * pencil_.unit()});
    last = j;
    return true;
  };
  const auto try_as_locked = [&](std::size_t j) {
    try_pair(j, values_[j].value, vectors_.col(static_cast<Index>(j)), true);
  };
  for (const std::size_t j : indices) {
    Complex value = values_[j].value;
    const space::SmallVector y = independent_copy(j, taken, value);
    // Both halves of a conjugate pair become real, or neither.
    const bool is_second_half = last + 1 == j && values_[j].value.imag() < 0 && value.imag() == 0;
    const bool is_first_real = is_second_half && found.back().pair.value.imag() == 0;
    if (is_second_half == is_first_real && try_pair(j, value, y, false)) {
      taken[j] = y;
      continue;
    }
    if (is_first_real) {
      found.pop_back();
      try_as_locked(j - 1);
    }
    try_as_locked(j);
  }
  return found;
}

template class LockedSet<double>;
template class LockedSet<Complex>;

}  // namespace rakes::krylov
