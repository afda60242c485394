#include <rakes/polynomial.hpp>

#include "api/option_table.hpp"
#include "control/request.hpp"
#include "polynomial/answer.hpp"
#include "shifted/timers.hpp"

namespace rakes {
namespace {

StabilityResult timed_answer(const Polynomial& given, const Options& options, bool is_stability) {
  const shifted::Timing timing(options.timers, shifted::Phase::total);
  if (options.timers) {
    shifted::timer_of(shifted::Phase::factorizations);
    shifted::timer_of(shifted::Phase::solves);
  }
  api::validate(options);
  return polynomial::answer(given.coefficients(), options, is_stability);
}

}  // namespace

Result eigs(const Polynomial& polynomial, const Options& options) {
  const StabilityResult result = timed_answer(polynomial, options, false);
  return static_cast<const Result&>(result);
}

StabilityResult stability(const Polynomial& polynomial, const Options& options) {
  control::refuse_selection(options);
  return timed_answer(polynomial, options, true);
}

}  // namespace rakes
