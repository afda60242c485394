#include "search/part_search.hpp"

#include <algorithm>
#include <numeric>

#include "claim/listing.hpp"
#include "control/request.hpp"
#include "search/dense_search.hpp"
#include "search/far_look.hpp"
#include "search/krylov_search.hpp"

namespace rakes::search {
namespace {

using claim::infinity;

/// A given radius of more than this many times the spectrum may drown the search in rounding
/// errors, so the usual one is searched first.
constexpr double bold_radius = 1e4;
/// At this many units, rounding errors in B are as large as A.
constexpr double hopeless_radius = 1e12;
/// The verdict on a map needs a radius that holds the unit circle.
constexpr double beyond_circle = 2;

/// No point of the band has a lower key.
double least_key(const claim::Ordering& ordering, const problem::Band& band) {
  if (ordering.custom) return -infinity;
  if (ordering.which == Which::nearest) {
    const double size = std::abs(ordering.target);
    return std::max({0.0, band.inner - size, size - band.outer});
  }
  if (ordering.which != Which::region) return -band.outer;
  return std::max((band.inner - ordering.furthest_corner()) / 2, ordering.key(0) - band.outer);
}

/// The bands that begin within the radius, the most promising first.
std::vector<std::size_t> bands_in_order(const claim::Question& question, const Part& part) {
  std::vector<std::size_t> order(part.band_of(question.radius.value_or(infinity)) + 1);
  std::iota(order.begin(), order.end(), std::size_t{0});
  // A stiff part mostly decays.
  if (question.ordering.which == Which::rightmost) return order;
  std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
    return least_key(question.ordering, part.bands()[i]) <
           least_key(question.ordering, part.bands()[j]);
  });
  return order;
}

/// Searches one band, and again with a larger radius if the answer lies beyond the first.
BandSearch search_outwards(Job& job, Part& part, std::size_t band, double enough, bool is_retry) {
  const claim::Question& question = job.question();
  const space::ScaledPencil& pencil = part.pencil_of(band);
  const bool is_bold = question.wants_certificate && std::isinf(part.bands()[band].outer) &&
                       question.radius > bold_radius * pencil.row_ratio() * pencil.unit();
  BandSearch first =
      search_band(job, part, band, {is_bold ? std::nullopt : question.radius, enough, is_retry});
  const claim::Evidence& evidence = first.findings.evidence;
  if (first.is_whole || job.was_stopped() || std::isinf(evidence.radius) ||
      (question.radius && !is_bold) || !part.options().poles.empty() || question.ordering.custom) {
    return first;
  }

  const claim::Ordering& ordering = question.ordering;
  double wished = question.radius.value_or(0);
  if (const double distance = ordering.distance_from_zero(); distance > evidence.radius) {
    wished = std::max({wished, 2 * distance, std::min(ordering.furthest_corner(), 10 * distance)});
  }
  if (question.is_discrete() && evidence.radius <= 1) wished = std::max(wished, beyond_circle);
  Findings far;
  if (first.was_narrowed && may_place_poles(part.options(), pencil.has_entries()) &&
      least_key(ordering, {1, evidence.radius}) <= evidence.level) {
    far = look_beyond(job, part, evidence.radius, evidence.level);
    if (job.was_stopped()) far.join(interrupted());
  }
  for (const claim::Value& value : far.evidence.values) {
    wished = std::max(wished, 2 * std::abs(value.value));
  }
  wished = std::min(wished, question.radius.value_or(infinity));
  if (wished > evidence.radius && wished <= hopeless_radius * pencil.unit() && !job.was_stopped() &&
      (evidence.is_cleared || !question.wants_certificate)) {
    BandSearch second = search_band(job, part, band, {wished, enough, true});
    if (second.findings.evidence.cause == claim::Cause::none) return second;
    if (job.was_stopped()) far.join(interrupted());
  }
  first.findings.join(far);
  return first;
}

/// What a band keeps of its findings, once its edges towards the bands to come are clear of them.
Findings own_share(Part& part, std::size_t band, const std::vector<bool>& is_to_come,
                   const Findings& findings) {
  const problem::Band& ring = part.bands()[band];
  std::vector<double> moduli;
  for (const claim::Value& value : findings.evidence.values)
    moduli.push_back(std::abs(value.value));
  if (band > 0 && is_to_come[band - 1])
    part.move_edge(band - 1, problem::edge_clear_of(moduli, ring.inner, false));
  if (band + 1 < is_to_come.size() && is_to_come[band + 1])
    part.move_edge(band, problem::edge_clear_of(moduli, ring.outer, true));
  Findings own{findings.evidence, {}};
  own.evidence.values.clear();
  for (std::size_t i = 0; i < moduli.size(); ++i) {
    if (ring.holds(moduli[i])) own.add(findings.evidence.values[i], findings.sources[i]);
  }
  return own;
}

Findings search_bands(Job& job, Part& part, double enough, bool is_retry) {
  const claim::Question& question = job.question();
  const std::vector<std::size_t> order = bands_in_order(question, part);
  Findings findings;
  if (order.size() < part.bands().size())
    findings.evidence.radius = part.bands()[order.size()].inner;
  std::vector<bool> is_to_come(order.size(), true);
  for (const std::size_t band : order) {
    is_to_come[band] = false;
    const problem::Band& ring = part.bands()[band];
    const double least = least_key(question.ordering, ring);
    if (band != order.front()) enough = std::min(enough, enough_at(question, findings.evidence));
    if (least > enough) {
      findings.evidence.level = std::min(findings.evidence.level, std::nextafter(least, -infinity));
      if (std::isinf(ring.outer))
        findings.evidence.radius = std::min(findings.evidence.radius, ring.inner);
    } else if (job.was_stopped()) {
      findings.join(interrupted(std::isinf(ring.outer) ? ring.unit : infinity));
    } else {
      BandSearch search = search_outwards(job, part, band, enough, is_retry);
      if (search.is_whole) return std::move(search.findings);
      findings.join(own_share(part, band, is_to_come, search.findings));
    }
  }
  return findings;
}

bool has_verdict(const claim::Question& question, const Findings& findings) {
  return claim::draft(question, findings.evidence).verdict != Verdict::inconclusive;
}

/// A sweep of products is a polynomial of a limited degree. Solves reach further, at a price.
bool have_products_failed(const Job& job, const Part& part, const Findings& findings) {
  const claim::Question& question = job.question();
  const claim::Cause cause = findings.evidence.cause;
  return control::prefers_products(part.pencil(), part.options(), question.is_stability) &&
         (cause == claim::Cause::budget || cause == claim::Cause::rounding) &&
         question.wants_certificate && !part.options().max_restarts &&
         !has_verdict(question, findings);
}

}  // namespace

double enough_at(const claim::Question& question, claim::Evidence evidence) {
  if (question.ordering.custom) return infinity;
  evidence.is_cleared = false;
  evidence.level = infinity;
  evidence.cause = claim::Cause::none;
  return claim::draft(question, evidence).level;
}

Findings search_part(Job& job, Part& part, double enough) {
  const claim::Question& question = job.question();
  if (is_dense_cheap(part) && part.options().checkpoint.empty()) {
    check_options(job, part, bands_in_order(question, part).front());
    part.dense_cost = infinity;
    if (std::optional<Findings> whole = search_densely(job, part)) return std::move(*whole);
  }

  Findings findings = search_bands(job, part, enough, false);
  if (have_products_failed(job, part, findings)) {
    job.note("Products with A alone gave no verdict, so shifted systems are solved by GMRES.");
    Findings second = search_band(job, part, 0, {question.radius, enough, true, true}).findings;
    if (has_verdict(question, second)) return second;
    if (job.was_stopped()) findings.join(interrupted());
  }
  // Far out, one scaling may leave the bound too noisy.
  const claim::Evidence& evidence = findings.evidence;
  if (question.wants_certificate && evidence.cause == claim::Cause::rounding && evidence.gap &&
      !question.radius && part.add_band_for(*evidence.gap)) {
    Findings second = search_bands(job, part, enough, true);
    if (second.evidence.is_cleared) return second;
    if (job.was_stopped()) findings.join(interrupted());
  }
  return findings;
}

}  // namespace rakes::search
