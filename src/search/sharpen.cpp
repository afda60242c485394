#include "search/sharpen.hpp"

#include <algorithm>
#include <utility>

#include "claim/listing.hpp"
#include "space/import.hpp"

namespace rakes::search {
namespace {

using claim::distrust;
using Indices = std::vector<std::size_t>;

/// The factor on an estimate that cannot be checked, since the caller places the poles or solves.
constexpr double safe_side = 10;
/// An error of so many times the tolerance is worth a factorisation. The iteration overstates its
/// errors far more than the dense kernel does.
constexpr double notable_error = 1e6;
constexpr double notable_dense_error = 1e3;
/// A value that moves by more than this share of the distance to the next may have become that.
constexpr double furthest_move = 0.25;
/// Copies of a multiple value lie within this share of |value| + scale of each other.
constexpr double copies_within = 1e-11;
/// Where the resolvent of the scaled pencil is below this, no rounding error can put an eigenvalue.
constexpr double harmless_resolvent = 1e13;
/// That is measured so far along the way from a value to the region.
constexpr double probe_share = 0.9;
/// The most factorisations that go into values which are not wanted.
constexpr int most_probes = 60;

double gap_around(const Findings& findings, std::size_t i) {
  const std::vector<claim::Value>& values = findings.evidence.values;
  double gap = claim::infinity;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (j != i && findings.sources[j].part == findings.sources[i].part)
      gap = std::min(gap, std::abs(values[j].value - values[i].value));
  }
  return gap;
}

/// The exact conjugate of a value of a real pencil, if it is still to be sharpened.
std::optional<std::size_t> conjugate_of(const Findings& findings, std::size_t i) {
  const std::vector<claim::Value>& values = findings.evidence.values;
  const Part* part = findings.sources[i].part;
  if (!part->pencil().is_real() || values[i].value.imag() == 0) return std::nullopt;
  for (std::size_t j = 0; j < values.size(); ++j) {
    const Source& source = findings.sources[j];
    if (values[j].value == std::conj(values[i].value) && source.part == part &&
        !source.is_sharpened) {
      return j;
    }
  }
  return std::nullopt;
}

void mirror(Findings& findings, std::size_t i, std::size_t j) {
  claim::Value& value = findings.evidence.values[j] = findings.evidence.values[i];
  value.value = std::conj(value.value);
  Eigenpair pair = findings.pair(i);
  Source& source = findings.sources[j] = findings.sources[i];
  space::Block x =
      space::import_vector(source.part->pencil().layout(), pair.vector, "an eigenvector");
  x.conjugate();
  pair.value = value.value;
  pair.vector = x.share();
  source.pair = std::make_shared<const Eigenpair>(std::move(pair));
}

bool may_sharpen(const Findings& findings, std::size_t i) {
  const Source& source = findings.sources[i];
  return findings.evidence.values[i].has_vector && !source.is_sharpened &&
         may_place_poles(source.part->options(), source.part->pencil().has_entries());
}

/// Whether the side of the boundary that a value is on depends on an estimate being right to this
/// factor.
bool is_close_call(const claim::Question& question, const claim::Value& value, double factor) {
  const double distance = std::abs(question.growth(value.value));
  return distance > value.error && distance < factor * value.error;
}

/// The values that could change the verdict.
Indices deciding(const claim::Question& question, const Findings& findings,
                 const claim::Claim& claim) {
  const std::vector<claim::Value>& values = findings.evidence.values;
  const auto is_settled = [&](std::size_t i) {
    return findings.sources[i].is_sharpened || !is_close_call(question, values[i], distrust);
  };
  std::optional<std::size_t> on_axis;
  for (const std::size_t i : claim.listed) {
    const double growth = question.growth(values[i].value);
    if (growth > values[i].error) return is_settled(i) ? Indices{} : Indices{i};
    if (!on_axis && growth >= -values[i].error) on_axis = i;
  }
  if (on_axis) {
    const claim::Value& value = values[*on_axis];
    return value.error > 4 * claim::epsilon * std::abs(value.value) ? Indices{*on_axis} : Indices{};
  }
  Indices close;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!is_settled(i)) close.push_back(i);
  }
  return close;
}

/// The values whose errors are too large to leave.
Indices in_need(const Job& job, Findings& findings) {
  const claim::Claim claim = claim::draft(job.question(), findings.evidence);
  Indices needy =
      job.question().gives_verdict ? deciding(job.question(), findings, claim) : Indices{};
  for (const std::size_t i : claim.listed) {
    const claim::Value& value = findings.evidence.values[i];
    const double tolerance = findings.sources[i].part->options().tolerance;
    const double usual = std::max(tolerance, claim::epsilon) * std::abs(value.value);
    const double notable = findings.sources[i].maker ? notable_dense_error : notable_error;
    if (value.error > std::min(notable * usual, std::abs(value.value) / distrust) ||
        findings.pair(i).backward_error > tolerance)
      needy.push_back(i);
  }
  const auto is_done = [&](std::size_t i) { return !may_sharpen(findings, i); };
  needy.erase(std::remove_if(needy.begin(), needy.end(), is_done), needy.end());
  return needy;
}

/// Errs on the safe side for close calls that the iteration has estimated, and nothing has checked.
void widen_close_calls(const claim::Question& question, Findings& findings, double factor) {
  for (std::size_t i = 0; i < findings.sources.size(); ++i) {
    claim::Value& value = findings.evidence.values[i];
    const Source& source = findings.sources[i];
    if (!source.is_sharpened && !source.maker && is_close_call(question, value, factor))
      value.error = value.blur = std::abs(question.growth(value.value));
  }
}

/// Collective. Whether the resolvent at z is too small for rounding to have hidden a value there.
bool is_harmless(Part& part, claim::Complex z) {
  const std::size_t band = part.band_of(z);
  const space::ScaledPencil& pencil = part.pencil_of(band);
  shifted::FactorCache& cache = part.cache_of(band);
  const claim::Complex pole = z / pencil.unit();
  if (!cache.prepare(pole)) return false;
  const space::Block x =
      cache.solve(pole, space::Block::gaussian(pencil.layout(), 2, part.options().seed, 0));
  const double norm = cache.solve(pole, x, shifted::Side::adjoint).norm() / x.norm();
  cache.forget(pole);
  return norm < harmless_resolvent;
}

/// The point at this distance from z that is the most wanted, roughly.
claim::Complex step_inwards(const claim::Ordering& ordering, claim::Complex z, double distance) {
  constexpr int directions = 16;
  claim::Complex best = z + distance;
  for (int k = 1; k < directions; ++k) {
    const claim::Complex other = z + std::polar(distance, 2 * std::acos(-1.0) * k / directions);
    if (ordering.key(other) < ordering.key(best)) best = other;
  }
  return best;
}

/// The key up to which values would be wanted if none had an error.
double edge_of(const claim::Question& question, claim::Evidence evidence) {
  for (claim::Value& value : evidence.values) value.error = value.blur = 0;
  evidence.is_cleared = false;
  return claim::draft(question, evidence).level;
}

/// The estimates of very ill-conditioned values can reach far into the region. One factorisation
/// near its edge shows that the value does not.
void confine_outsiders(Job& job, Findings& findings) {
  const claim::Question& question = job.question();
  if (!question.wants_certificate || !findings.evidence.is_cleared) return;
  const double edge = edge_of(question, findings.evidence);
  int probes = 0;
  for (std::size_t i = 0; i < findings.sources.size() && probes < most_probes; ++i) {
    claim::Value& value = findings.evidence.values[i];
    const double distance = question.ordering.key(value.value) - edge;
    const double tie = 100 * copies_within * (std::abs(value.value) + value.scale);
    if (distance <= tie || value.blur < distance || !may_sharpen(findings, i)) continue;
    if (job.should_stop()) return;
    ++probes;
    Part& part = *findings.sources[i].part;
    if (is_harmless(part, step_inwards(question.ordering, value.value, probe_share * distance)))
      value.blur = probe_share * distance;
  }
}

}  // namespace

void sharpen(Findings& findings, std::size_t i, const PairTest& is_enough) {
  const std::optional<std::size_t> conjugate = conjugate_of(findings, i);
  const Eigenpair rough = findings.pair(i);
  claim::Value& value = findings.evidence.values[i];
  Source& source = findings.sources[i];
  source.is_sharpened = true;
  const double gap = gap_around(findings, i);
  const double copies = copies_within * (std::abs(value.value) + value.scale);
  // The pole stays far from copies, beside their distance, so that their vectors stay apart.
  const double offset = std::min(value.error, std::max(gap / 10, 100 * copies));
  const std::optional<SharpPair> sharp = iterate_inversely(*source.part, rough, offset, is_enough);
  // An iteration that has neither converged nor gained knows less than the search did.
  if (sharp && (sharp->has_converged || sharp->error < value.error)) {
    const double moved = std::abs(sharp->pair.value - value.value);
    const double tolerance = source.part->options().tolerance;
    if (moved <= std::max(furthest_move * gap, copies) &&
        sharp->pair.backward_error <= std::max(tolerance, rough.backward_error)) {
      const double own = sharp->error + (moved > furthest_move * gap ? moved : 0);
      value.error = source.is_clustered ? std::min(own, value.error + moved) : own;
      value.blur = source.is_clustered ? std::min(own, value.blur + moved) : own;
      value.value = sharp->pair.value;
      source.pair = std::make_shared<const Eigenpair>(sharp->pair);
    } else if (!source.is_clustered) {
      value.error = value.blur = std::max(value.error, sharp->error + moved);
    }
  }
  if (conjugate) mirror(findings, i, *conjugate);
}

void sharpen_answer(Job& job, Findings& findings) {
  confine_outsiders(job, findings);
  bool is_cut_short = false;
  for (Indices needy; !is_cut_short && !(needy = in_need(job, findings)).empty();) {
    for (const std::size_t i : needy) {
      is_cut_short = job.should_stop();
      if (!is_cut_short && !findings.sources[i].is_sharpened) sharpen(findings, i);
    }
  }
  if (is_cut_short) findings.join(interrupted());
  if (job.question().gives_verdict)
    widen_close_calls(job.question(), findings, is_cut_short ? distrust : safe_side);
}

}  // namespace rakes::search
