#include "search/krylov_search.hpp"

#include <algorithm>
#include <utility>

#include "analysis/diagnosis.hpp"
#include "claim/clusters.hpp"
#include "control/loop.hpp"
#include "control/supervisor.hpp"
#include "search/dense_search.hpp"
#include "search/watch.hpp"
#include "shifted/backends.hpp"
#include "space/import.hpp"

namespace rakes::search {
namespace {

/// An iteration that has given up is followed by the dense kernel, if that costs at most this many
/// times as much.
constexpr double second_chance = 30;
/// The kernel takes over once the iteration has cost this share of what it would.
constexpr double patience = 0.7;
/// The size and the budget of the search for the slowest values.
constexpr int slow_count = 20;
constexpr int slow_restarts = 10;

void add_values(Part& part, const control::Outcome& outcome, double unit, Findings& findings) {
  for (const auto* list : {&outcome.found, &outcome.found_beside}) {
    for (const auto& [pair, error] : *list) {
      findings.add(claim::estimated(pair.value, error, unit),
                   {&part, std::make_shared<const Eigenpair>(pair)});
    }
  }
  for (const krylov::RitzValue& other : outcome.others) {
    claim::Value value = claim::estimated(other.value * unit, safe_error(other) * unit, unit);
    value.has_vector = false;
    findings.add(value, {&part});
  }
  const std::vector<bool> is_clustered = claim::join_clusters(findings.evidence.values);
  for (std::size_t i = 0; i < is_clustered.size(); ++i)
    findings.sources[i].is_clustered = is_clustered[i];
}

/// A pole beyond the radius cannot tell a finite eigenvalue from an infinite one, so a list that it
/// leaves short shows nothing.
bool had_useless_poles(const control::Request& request, const control::Outcome& outcome) {
  const auto is_useful = [&](krylov::Complex pole) {
    return std::abs(pole) <= outcome.zone.radius;
  };
  return !request.poles.empty() && std::isinf(outcome.zone.level) &&
         static_cast<krylov::Index>(outcome.found.size()) < request.order &&
         std::none_of(request.poles.begin(), request.poles.end(), is_useful);
}

/// Collective. Whether a region holds the whole spectrum, and that more values than can be listed.
/// Up to index 2, each row without an entry in B takes at most two from their number.
bool surely_overflows(const space::ScaledPencil& pencil, const control::Request& request) {
  if (request.ordering.which != Which::region || !pencil.has_entries() ||
      request.ordering.key(0) > -pencil.row_ratio() || request.radius < pencil.row_ratio()) {
    return false;
  }
  const space::MergedPencil& entries = pencil.entries();
  std::vector<bool> has_mass(entries.rows());
  entries.for_each([&](std::size_t i, std::size_t, std::size_t k) {
    if (entries.b[k] != 0.0) has_mass[i] = true;
  });
  const std::int64_t constraints = std::count(has_mass.begin(), has_mass.end(), false);
  return pencil.size() - 2 * pencil.comm().sum(constraints) > request.count &&
         request.count > control::most_unstable;
}

Findings findings_of(Part& part, std::size_t band, const control::Request& request,
                     const control::Outcome& outcome) {
  const space::ScaledPencil& pencil = part.pencil_of(band);
  const double unit = pencil.unit();
  Findings findings;
  add_values(part, outcome, unit, findings);
  claim::Evidence& evidence = findings.evidence;
  evidence.has_converged = outcome.has_converged;
  evidence.is_cleared = outcome.is_certified;
  evidence.level = outcome.zone.level * unit;
  evidence.radius = outcome.zone.radius * unit;
  if (evidence.radius >= part.bands()[band].outer) {
    evidence.radius = claim::infinity;
  } else if (pencil.has_entries() && pencil.b_is_diagonal() &&
             outcome.zone.radius >= pencil.row_ratio()) {
    evidence.extent = request.radius_is_given ? pencil.row_ratio() * unit : evidence.radius;
    evidence.radius = claim::infinity;
  }
  if (outcome.settled_for) evidence.settled_for = static_cast<std::size_t>(*outcome.settled_for);
  evidence.miss_probability = request.miss_probability;
  evidence.cause = outcome.cause;
  if (outcome.gap && !outcome.is_certified) evidence.gap = *outcome.gap * unit;
  return findings;
}

/// Collective. The values nearest to zero, without a certificate. Where a spectrum hugs the axis
/// the iteration spreads itself thin, and the leading value is mostly among these.
Findings slowest_values(Job& job, Part& part, std::size_t band) {
  const space::ScaledPencil& pencil = part.pencil_of(band);
  Options options = part.options();
  options.which = Which::nearest;
  options.target.reset();
  options.max_basis = options.restart_length = std::nullopt;
  options.count = slow_count;
  options.certify = options.resume = false;
  options.max_restarts = slow_restarts;
  options.checkpoint.clear();
  options.monitor = nullptr;
  options.start_vectors.clear();
  options.warm_start.clear();
  control::Supervisor supervisor(part.pencil_of(band), options, false, job.start());
  const control::Request request = control::make_request(pencil, options, false);
  Findings findings;
  add_values(part, control::solve(pencil, request, part.cache_of(band), supervisor), pencil.unit(),
             findings);
  return findings;
}

/// Adds those of the other values that come before all that are known.
void add_leading(const claim::Ordering& ordering, const Findings& other, Findings& findings) {
  double best = claim::infinity;
  for (const claim::Value& value : findings.evidence.values) {
    if (value.has_vector) best = std::min(best, ordering.key(value.value) - value.blur);
  }
  for (std::size_t i = 0; i < other.sources.size(); ++i) {
    const claim::Value& value = other.evidence.values[i];
    if (ordering.key(value.value) + value.error < best) findings.add(value, other.sources[i]);
  }
}

Options options_for(Job& job, const Part& part, const problem::Band& band,
                    std::optional<double> radius) {
  Options options = part.options();
  options.radius = radius;
  if (band.outer < radius.value_or(claim::infinity)) options.radius = band.outer;
  if (std::exchange(job.is_checkpoint_taken, true)) {
    options.checkpoint.clear();
    options.resume = false;
  }
  const auto is_outside = [&](const Eigenpair& pair) { return !band.holds(std::abs(pair.value)); };
  std::vector<Eigenpair>& earlier = options.warm_start;
  if (part.bands().size() > 1)
    earlier.erase(std::remove_if(earlier.begin(), earlier.end(), is_outside), earlier.end());
  return options;
}

}  // namespace

void check_options(const Job& job, Part& part, std::size_t band) {
  const space::ScaledPencil& pencil = part.pencil_of(band);
  control::make_request(pencil, part.options(), job.question().is_stability);
  for (const ComplexVector& vector : part.options().start_vectors) {
    space::import_vector(pencil.layout(), vector, "a start vector");
  }
  for (const Eigenpair& pair : part.options().warm_start) {
    space::import_vector(pencil.layout(), pair.vector, "a vector of warm_start");
  }
}

BandSearch search_band(Job& job, Part& part, std::size_t band, const Scope& scope) {
  const problem::Band& ring = part.bands()[band];
  Options options = options_for(job, part, ring, scope.radius);
  space::ScaledPencil& pencil = part.pencil_of(band);
  std::optional<control::Supervisor> supervisor;
  try {
    supervisor.emplace(pencil, options, job.question().is_stability, job.start());
  } catch (const InputError& error) {
    throw ForeignCheckpoint(error.what());
  }
  control::Request request = control::make_request(pencil, options, job.question().is_stability);
  request.enough_at = scope.enough_at / pencil.unit();
  if (part.bands().size() == 1 && surely_overflows(pencil, request)) {
    request.count = control::most_unstable;
    request.uses_certifier = request.wants_certificate = false;
  }
  request.earlier_draws = scope.is_retry ? part.draws : part.first_draw;
  if (scope.is_retry) request.earlier_cost = part.spent;
  if (scope.needs_solves) request.uses_products_only = false;
  request.inner_radius = ring.inner / pencil.unit();
  request.spectrum_size = std::min(request.spectrum_size, ring.outer / pencil.unit());
  shifted::FactorCache& cache = part.cache_of(band);
  const Counts before = cache.work().counts;

  options.monitor = job.monitor_for(before);
  Watch watch(job, pencil, request);
  std::optional<Findings> whole;
  const auto try_dense = [&](double allowed) {
    if (part.dense_cost > allowed) return;
    part.dense_cost = claim::infinity;
    whole = search_densely(job, part);
  };
  std::optional<Findings> slow;
  supervisor->set_watch([&](const control::Status& status) {
    watch.see(status, cache.work().counts.block_solves - before.block_solves);
    try_dense(status.cost / patience);
    if (!whole && !slow && watch.is_lost() && ring.inner == 0 &&
        may_place_poles(options, pencil.has_entries())) {
      slow = slowest_values(job, part, band);
      watch.tell_of(slow->evidence.values);
    }
    return !whole;
  });
  const control::Outcome outcome = control::solve(pencil, request, cache, *supervisor);
  part.spent += outcome.cost;
  part.draws = std::max(part.draws, outcome.draws);
  job.tally.counts.restarts += outcome.restarts;
  job.tally.was_resumed = job.tally.was_resumed || supervisor->is_resuming();
  if (!supervisor->save_failure().empty())
    job.tally.checkpoint_failure = supervisor->save_failure();

  if (outcome.cause == claim::Cause::interruption) {
    if (!whole) job.note_stop();
  } else if (!whole && outcome.cause != claim::Cause::none) {
    try_dense(second_chance * outcome.cost);
  }
  if (whole && !job.was_stopped()) return {std::move(*whole), true};

  for (const std::string& warning : analysis::warnings_on_run(outcome, request, pencil.unit())) {
    job.warn(warning);
  }
  BandSearch search{findings_of(part, band, request, outcome), false, outcome.was_radius_narrowed};
  if (slow && !outcome.is_certified) add_leading(job.question().ordering, *slow, search.findings);
  if (had_useless_poles(request, outcome)) {
    search.findings.evidence.has_converged = false;
    job.warn(
        "The poles lie too far from the spectrum to show its eigenvalues. Give nearer ones, or "
        "none.");
  }
  if (job.was_stopped()) search.findings.evidence.cause = claim::Cause::interruption;
  return search;
}

std::vector<Eigenpair> pairs_in_checkpoint(const Pencil& pencil, Options options,
                                           bool is_stability) {
  options.monitor = nullptr;
  space::ScaledPencil scaled(pencil);
  control::Supervisor supervisor(scaled, options, is_stability, Clock::now());
  supervisor.set_watch([](const auto&) { return false; });
  shifted::FactorCache cache(scaled, shifted::make_backend(scaled, options),
                             options.cache_megabytes);
  const control::Request request = control::make_request(scaled, options, is_stability);
  std::vector<Eigenpair> pairs;
  for (const auto& [pair, error] : control::solve(scaled, request, cache, supervisor).found) {
    if (error < std::abs(pair.value)) pairs.push_back(pair);
  }
  return pairs;
}

}  // namespace rakes::search
