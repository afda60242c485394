#include "api/warm_start.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <rakes/error.hpp>

#include "claim/claim.hpp"
#include "control/request.hpp"
#include "space/import.hpp"
#include "space/operators.hpp"
#include "space/products.hpp"
#include "space/relocate.hpp"

namespace rakes::api {
namespace {

/// Below this cosine between x and B x, as an indefinite B can give, x is no use as a test vector.
constexpr double least_cosine = 1e-3;

/// y^H A x / y^H B x, for a unit vector. With y = x, penalty rows and pressures drop out; y = B x
/// gives the least residual.
std::complex<double> rayleigh_quotient(const Pencil& pencil, const space::Block& x) {
  const space::Block ax = space::multiply(pencil.a(), x);
  const space::Block bx = space::multiply(pencil.b(), x);
  const space::Block& y = std::abs(space::dot(x, bx)) > least_cosine * bx.norm() ? x : bx;
  return space::dot(y, ax) / space::dot(y, bx);
}

}  // namespace

std::vector<Eigenpair> relocated(const std::vector<Eigenpair>& pairs, const space::Layout& layout) {
  std::vector<Eigenpair> moved;
  for (const Eigenpair& pair : pairs) {
    const std::optional<ComplexVector> vector = space::relocated(pair.vector, layout);
    if (!vector) return {};
    moved.push_back({pair.value, *vector});
  }
  return moved;
}

std::vector<Eigenpair> with_values(const std::vector<ComplexVector>& vectors, const Pencil& pencil,
                                   const Options& options) {
  const Pencil whole = space::checked(pencil);
  const space::Layout layout = space::layout_of(whole);
  std::vector<Eigenpair> pairs;
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    const std::string name = fmt::format("vector {}", k + 1);
    const std::optional<ComplexVector> vector = space::relocated(vectors[k], layout);
    if (!vector) throw InputError(name + " does not have the rows of A");
    space::Block x = space::import_vector(layout, *vector, name.c_str());
    x.scale(1 / x.norm());
    const std::complex<double> value = rayleigh_quotient(whole, x);
    if (std::isfinite(std::abs(value))) pairs.push_back({value, x.share()});
  }
  const claim::Ordering ordering{control::which_of(options), options.target.value_or(0),
                                 options.region.value_or(Rectangle{})};
  std::stable_sort(pairs.begin(), pairs.end(), [&](const Eigenpair& x, const Eigenpair& y) {
    return ordering.key(x.value) < ordering.key(y.value);
  });
  return pairs;
}

bool warm_start_pays(const Options& options) {
  const Which which = control::which_of(options);
  return only_follows(options) || (which != Which::nearest && which != Which::region);
}

bool only_follows(const Options& options) {
  return !options.certify || !options.poles.empty() || options.ordering;
}

bool mark_if_followed(Result& result, const Options& options) {
  if (options.warm_start.empty() || !only_follows(options) ||
      result.coverage.method == CoverageMethod::dense) {
    return false;
  }
  result.coverage.statement =
      "Not certified: the modes of the warm start were followed, and no others were looked for. "
      "One that has overtaken them is missed.";
  return true;
}

}  // namespace rakes::api
