// Seen from a pole far outside it, the known spectrum is one tight cluster. A few Arnoldi steps
// there bring out any eigenvalue whose modulus is like the pole's.
#include "search/far_look.hpp"

#include <algorithm>
#include <rakes/dense.hpp>

#include "search/inverse_iteration.hpp"
#include "space/basis.hpp"
#include "space/lead.hpp"
#include "space/probing.hpp"
#include "space/products.hpp"

namespace rakes::search {
namespace {

using claim::Complex;
using space::Block;
using space::Index;
using space::Small;

/// The poles start at the radius, and grow by this factor so many times.
constexpr double stride = 20;
constexpr int most_poles = 5;
/// Enough to remove infinite eigenvalues of this index.
constexpr int purifying_steps = 4;
constexpr Index arnoldi_steps = 10;
/// The relative errors of a Ritz value that is worth a factorisation, and of one that counts.
constexpr double rough_error = 1e-2;
constexpr double verified_error = 1e-3;
/// Constraints leave row ratios above the spectrum, but not by this factor.
constexpr double unresolved_beyond = 1e6;

/// The Ritz pairs of the scaled pencil that may be eigenvalues, as rough pairs of the user's.
std::vector<Eigenpair> ritz_pairs(const space::ScaledPencil& pencil, shifted::FactorCache& cache,
                                  Complex pole, std::uint64_t seed) {
  const auto step = [&](const Block& x) { return cache.solve(pole, pencil.apply_b(x)); };
  Block start = Block::gaussian(pencil.layout(), 2, seed, 0);
  for (int k = 0; k < purifying_steps; ++k) {
    start = step(start);
    if (!std::isnormal(start.norm())) return {};
    start = space::unit_vector(start);
  }
  space::Basis<Complex> basis(pencil.layout(), arnoldi_steps + 1);
  basis.append(std::move(start), claim::epsilon);
  Small<Complex> h = Small<Complex>::Zero(arnoldi_steps + 1, arnoldi_steps);
  Index k = 0;
  for (; k < std::min(arnoldi_steps, basis.size()); ++k) {
    const Small<Complex> column =
        basis.append(step(basis.combine(space::SmallVector::Unit(k + 1, k))), claim::epsilon);
    h.col(k).head(column.rows()) = column;
  }

  std::vector<Complex> values;
  Small<Complex> vectors(k, k);
  const auto solve = [&] {
    Small<Complex> a = h.topLeftCorner(k, k);
    Small<Complex> b = Small<Complex>::Identity(k, k);
    Small<Complex> z = b;
    const dense::Pair<Complex> pair{{a.data(), k, k}, {b.data(), k, k}, {}, {z.data(), k, k}};
    for (const dense::Ratio& ratio : dense::schur(pair).eigenvalues)
      values.push_back(ratio.value());
    dense::right_eigenvectors(pair, {vectors.data(), k, k});
  };
  space::lead(pencil.comm(), solve, values, vectors);

  std::vector<Eigenpair> pairs;
  for (Index j = 0; j < k; ++j) {
    const Complex inverse = values[static_cast<std::size_t>(j)];
    const Complex distance = 1.0 / (shifted::Pole(pole).beta * inverse);
    const Complex value = pole + distance;
    const double error = std::abs(h(k, k - 1) * vectors(k - 1, j) * distance / inverse);
    if (!(std::abs(value) <= stride * stride * std::abs(pole) &&
          error <= rough_error * std::abs(value))) {
      continue;
    }
    const bool is_real =
        pencil.is_real() && std::abs(value.imag()) <= verified_error * std::abs(value);
    pairs.push_back({(is_real ? value.real() : value) * pencil.unit(),
                     pencil.original_vector(basis.combine(vectors.col(j))).share()});
    pairs.back().error = error * pencil.unit();
  }
  return pairs;
}

bool holds(const Findings& findings, Complex value) {
  const std::vector<claim::Value>& values = findings.evidence.values;
  return std::any_of(values.begin(), values.end(), [&](const claim::Value& known) {
    return std::abs(known.value - value) <= 2 * rough_error * std::abs(value);
  });
}

}  // namespace

Findings look_beyond(Job& job, Part& part, double radius, double level) {
  const std::size_t band = part.bands().size() - 1;
  const space::ScaledPencil& pencil = part.pencil_of(band);
  shifted::FactorCache& cache = part.cache_of(band);
  const claim::Ordering& ordering = job.question().ordering;
  const auto is_sought = [&](Complex z, double slack) {
    return std::abs(z) > radius && ordering.key(z) <= level + slack * std::abs(z);
  };
  Findings findings;
  double pole = (ordering.which == Which::leftmost ? -radius : radius) / pencil.unit();
  for (int k = 0; k < most_poles && !job.should_stop(); ++k) {
    pole *= k == 0 ? 2 : stride;
    if (!cache.prepare(pole)) break;
    const std::vector<Eigenpair> pairs = ritz_pairs(pencil, cache, pole, part.options().seed);
    cache.forget(pole);
    for (const Eigenpair& rough : pairs) {
      if (!is_sought(rough.value, rough_error) || holds(findings, rough.value)) continue;
      const auto sharp = iterate_inversely(part, rough, rough.error.value_or(0));
      if (!sharp) continue;
      const auto& [pair, error, has_converged] = *sharp;
      if (is_sought(pair.value, 0) && !holds(findings, pair.value) &&
          error <= verified_error * std::abs(pair.value) &&
          pair.backward_error <= part.options().tolerance) {
        findings.add({pair.value, error, error, pencil.unit()},
                     {&part, std::make_shared<const Eigenpair>(pair), nullptr, 0, false, true});
      }
    }
  }
  return findings;
}

bool has_row_beyond(const space::ScaledPencil& pencil, double radius) {
  if (pencil.b_is_diagonal()) return false;
  const std::vector<double> a =
      space::row_norms(pencil.layout(), [&](const Block& x) { return pencil.apply_a(x); });
  const std::vector<double> b =
      space::row_norms(pencil.layout(), [&](const Block& x) { return pencil.apply_b(x); });
  const double limit = unresolved_beyond * radius / pencil.unit();
  bool has_row = false;
  for (std::size_t i = 0; i < a.size(); ++i) has_row = has_row || (b[i] > 0 && a[i] > limit * b[i]);
  return pencil.comm().any(has_row);
}

}  // namespace rakes::search
