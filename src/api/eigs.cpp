#include "api/eigs.hpp"

#include <rakes/discrete.hpp>
#include <rakes/rakes.hpp>

#include "api/option_table.hpp"
#include "control/request.hpp"
#include "search/answer.hpp"
#include "shifted/stopwatch.hpp"
#include "shifted/timers.hpp"

namespace rakes {

StabilityResult api::timed(const Options& options, const std::function<StabilityResult()>& answer) {
  StabilityResult result;
  {
    const shifted::Stopwatch stopwatch(result.seconds.total);
    const shifted::Timing timing(options.timers, shifted::Phase::total);
    if (options.timers) {
      // The dense kernel needs neither, but a caller may look for their timers.
      shifted::timer_of(shifted::Phase::factorizations);
      shifted::timer_of(shifted::Phase::solves);
    }
    api::validate(options);
    result = answer();
  }
  return result;
}

void api::add(Counts& sum, const Counts& counts) {
  sum.factorizations += counts.factorizations;
  sum.solves += counts.solves;
  sum.restarts += counts.restarts;
  sum.block_solves += counts.block_solves;
}

Result eigs(const Pencil& pencil, const Options& options) {
  const StabilityResult result =
      api::timed(options, [&] { return search::answer(pencil, options, search::Aim::values); });
  return static_cast<const Result&>(result);
}

Result api::eigs(const Pencil& pencil, const Options& options, shifted::KeptOrdering& ordering) {
  const StabilityResult result = timed(options, [&] {
    return search::answer(pencil, options, search::Aim::values_for_verdict, {&ordering});
  });
  return static_cast<const Result&>(result);
}

StabilityResult stability(const Pencil& pencil, const Options& options) {
  control::refuse_selection(options);
  return api::timed(options, [&] { return search::answer(pencil, options, search::Aim::verdict); });
}

StabilityResult discrete_stability(const Pencil& pencil, const Options& options) {
  control::refuse_selection(options);
  if (options.radius && *options.radius <= 1) {
    throw InputError("the radius must exceed 1, or it holds no unstable eigenvalue of a map");
  }
  Options by_modulus = options;
  by_modulus.which = Which::largest;
  return api::timed(by_modulus,
                    [&] { return search::answer(pencil, by_modulus, search::Aim::verdict); });
}

}  // namespace rakes
