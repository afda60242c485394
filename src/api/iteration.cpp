#include <fmt/format.h>

#include <algorithm>
#include <rakes/iteration.hpp>
#include <variant>

#include "api/option_table.hpp"
#include "control/loop.hpp"
#include "control/warm_start.hpp"
#include "krylov/decomposition.hpp"
#include "krylov/ritz.hpp"
#include "shifted/backends.hpp"
#include "space/lead.hpp"
#include "space/products.hpp"

namespace rakes {
namespace {

using krylov::Complex;
using krylov::Index;
using AnyDecomposition =
    std::variant<krylov::Decomposition<double>, krylov::Decomposition<Complex>>;

const Options& validated(const Options& options) {
  api::validate(options);
  return options;
}

template <class Scalar>
AnyDecomposition started(const space::ScaledPencil& pencil, const Options& options,
                         const control::Request& request) {
  krylov::Decomposition<Scalar> decomposition(pencil, request.basis_size);
  std::optional<space::Block> given = control::mix_of_given(pencil, options, request);
  decomposition.start(given ? std::move(*given)
                            : space::Block::gaussian(pencil.layout(), space::Basis<Scalar>::width,
                                                     request.seed, 0));
  return decomposition;
}

/// For a real basis, each complex shift is followed by its conjugate.
std::vector<dense::Ratio> ratios_of(std::vector<Complex> shifts, double unit, bool is_real) {
  std::vector<dense::Ratio> ratios;
  for (auto shift = shifts.begin(); shift != shifts.end(); ++shift) {
    if (std::isnan(std::abs(*shift))) throw InputError("a shift is NaN");
    if (std::isinf(std::abs(*shift))) {
      ratios.push_back(dense::Ratio::infinity());
      continue;
    }
    ratios.push_back({*shift / unit, 1});
    if (!is_real || shift->imag() == 0) continue;
    const auto partner = std::find(shift + 1, shifts.end(), std::conj(*shift));
    if (partner == shifts.end()) {
      throw InputError("a real basis needs each complex shift with its conjugate");
    }
    std::iter_swap(++shift, partner);
    ratios.push_back({*shift / unit, 1});
  }
  return ratios;
}

}  // namespace

class Iteration::State {
 public:
  State(const Pencil& original, const Options& given)
      : options(validated(given)),
        pencil(original),
        request(control::make_request(pencil, options, false)),
        cache(pencil, shifted::make_backend(pencil, options), options.cache_megabytes),
        safeguard(cache, control::safeguard_policy(request)),
        decomposition(request.basis_is_real ? started<double>(pencil, options, request)
                                            : started<Complex>(pencil, options, request)) {}

  /// Sets the values and their vectors.
  template <class Scalar>
  void extract(const krylov::Decomposition<Scalar>& from) {
    const krylov::Ritz<Scalar> ritz = krylov::extract(from.active_pair());
    std::vector<std::pair<double, Index>> order;
    for (Index j = 0; j < from.size(); ++j) {
      const krylov::RitzValue& value = ritz.values[static_cast<std::size_t>(j)];
      if (value.is_finite()) order.emplace_back(request.ordering.key(value.value), j);
    }
    std::sort(order.begin(), order.end());
    const auto all = space::product<Complex>(
        ritz.schur_form.q.topLeftCorner(from.basis().size(), from.size()).template cast<Complex>(),
        ritz.vectors);
    values.clear();
    vectors.resize(all.rows(), static_cast<Index>(order.size()));
    for (const auto& [key, j] : order) {
      vectors.col(static_cast<Index>(values.size())) = all.col(j);
      values.push_back(ritz.values[static_cast<std::size_t>(j)]);
    }
  }

  Options options;
  space::ScaledPencil pencil;
  control::Request request;
  shifted::FactorCache cache;
  shifted::Safeguard safeguard;
  AnyDecomposition decomposition;
  std::vector<krylov::RitzValue> values;  ///< of the latest extraction, while it holds
  space::Small<Complex> vectors;          ///< their coordinates in the basis
  std::int64_t restarts = 0;
};

Iteration::Iteration(const Pencil& pencil, const Options& options)
    : state_(std::make_unique<State>(pencil, options)) {}

Iteration::~Iteration() = default;

void Iteration::expand(Complex pole) {
  if (is_invariant()) return;
  State& s = *state_;
  pole = s.safeguard.usable(control::scaled_pole(pole, s.pencil.unit()));
  s.values.clear();
  std::visit([&](auto& decomposition) { decomposition.expand(pole, s.cache); }, s.decomposition);
}

std::vector<Estimate> Iteration::extract() {
  State& s = *state_;
  const auto work = [&] {
    std::visit([&](const auto& from) { s.extract(from); }, s.decomposition);
  };
  space::lead(s.pencil.comm(), work, s.values, s.vectors);
  std::vector<Estimate> estimates;
  estimates.reserve(s.values.size());
  for (const krylov::RitzValue& value : s.values) {
    estimates.push_back(control::estimate_of(value, s.pencil.unit(), s.request.tolerance));
  }
  return estimates;
}

Eigenpair Iteration::pair(std::size_t index) const {
  const State& s = *state_;
  if (index >= s.values.size()) {
    throw InputError(fmt::format(
        "pair() needs an index below the {} values that extract() gave since the last step, not {}",
        s.values.size(), index));
  }
  const space::Block x = std::visit(
      [&](const auto& from) {
        return from.basis().combine(s.vectors.col(static_cast<Index>(index)));
      },
      s.decomposition);
  const Complex value = s.values[index].value;
  return {value * s.pencil.unit(), s.pencil.original_vector(x).share(),
          s.pencil.backward_errors(value, x).original};
}

void Iteration::filter(const std::vector<Complex>& shifts) {
  State& s = *state_;
  if (shifts.empty()) return;
  if (is_invariant()) throw InputError("the space is invariant, and cannot be filtered");
  const std::vector<dense::Ratio> ratios =
      ratios_of(shifts, s.pencil.unit(), s.request.basis_is_real);
  const auto filter = [&](auto& decomposition) {
    auto pair = decomposition.active_pair();
    space::lead(
        s.pencil.comm(), [&] { pair.filter(ratios); }, pair);
    decomposition.adopt(pair);
  };
  std::visit(filter, s.decomposition);
  s.values.clear();
  ++s.restarts;
}

std::int64_t Iteration::size() const {
  return std::visit([](const auto& d) { return d.size(); }, state_->decomposition);
}

bool Iteration::is_invariant() const {
  return std::visit([](const auto& d) { return d.is_invariant(); }, state_->decomposition);
}

Counts Iteration::counts() const {
  Counts counts = state_->cache.work().counts;
  counts.restarts = state_->restarts;
  return counts;
}

}  // namespace rakes
