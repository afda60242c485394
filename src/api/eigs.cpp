#include <rakes/rakes.hpp>

#include "analysis/diagnosis.hpp"
#include "analysis/left_vectors.hpp"
#include "analysis/report.hpp"
#include "analysis/verdict.hpp"
#include "api/option_table.hpp"
#include "krylov/driver.hpp"
#include "krylov/supervisor.hpp"
#include "shifted/backends.hpp"
#include "shifted/factor_cache.hpp"
#include "shifted/stopwatch.hpp"
#include "shifted/timers.hpp"
#include "state/checkpoint_lock.hpp"

namespace rakes {
namespace {

krylov::Outcome iterate(const space::ScaledPencil& pencil, const krylov::Settings& settings,
                        shifted::FactorCache& cache, krylov::Supervisor& supervisor,
                        Result& result) {
  krylov::Outcome outcome = krylov::solve(pencil, settings, cache, supervisor);
  result = analysis::report(outcome, settings, pencil.unit());
  result.warnings = analysis::warnings_on(outcome, settings, pencil);
  if (supervisor.options().left) {
    const auto is_stopped = [&] {
      supervisor.poll();
      return supervisor.wants_stop();
    };
    analysis::add_left_vectors(pencil, cache, outcome.found, settings.tolerance, is_stopped,
                               result);
  }
  result.counts.factorizations = cache.work().counts.factorizations;
  result.counts.solves = cache.work().counts.solves;
  result.seconds = cache.work().seconds;
  for (const auto pole : cache.history()) result.poles.push_back(pole * pencil.unit());
  result.was_resumed = supervisor.is_resuming();
  result.checkpoint_failure = supervisor.save_failure();
  if (!result.checkpoint_failure.empty()) result.warnings.push_back(result.checkpoint_failure);
  return outcome;
}

/// Fills in the result, and returns what it was made from.
krylov::Outcome answer(const Pencil& original, const Options& options, krylov::Question question,
                       Result& result) {
  const shifted::Stopwatch stopwatch(result.seconds.total);
  const auto start = krylov::Clock::now();
  const shifted::Timing timing(options.timers, shifted::Phase::total);
  api::validate(options);
  space::ScaledPencil pencil(original);
  const state::CheckpointLock lock(pencil.comm(), options.checkpoint);
  krylov::Supervisor supervisor(pencil, options, question, start);
  const krylov::Settings settings = krylov::make_settings(pencil, options, question);
  shifted::FactorCache cache(pencil, shifted::make_backend(pencil, options),
                             options.cache_megabytes);
  cache.use_timers(options.timers);
  try {
    return iterate(pencil, settings, cache, supervisor, result);
  } catch (const Error&) {
    cache.forget_all();  // every rank is here, which a destructor cannot know
    throw;
  }
}

}  // namespace

Result eigs(const Pencil& pencil, const Options& options) {
  Result result;
  answer(pencil, options, krylov::Question::eigenvalues, result);
  return result;
}

StabilityResult stability(const Pencil& pencil, const Options& options) {
  StabilityResult result;
  result.verdict =
      analysis::verdict_on(answer(pencil, options, krylov::Question::stability, result));
  return result;
}

}  // namespace rakes
