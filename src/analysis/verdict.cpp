#include "analysis/verdict.hpp"

#include <algorithm>

namespace rakes::analysis {

Verdict verdict_on(const krylov::Outcome& outcome) {
  const auto any_beyond = [&](double errors) {
    return std::any_of(outcome.found.begin(), outcome.found.end(), [&](const krylov::Found& found) {
      return found.pair.value.real() > errors * found.error;
    });
  };
  if (any_beyond(1)) return Verdict::unstable;
  if (!outcome.is_certified) return Verdict::inconclusive;
  if (any_beyond(-1)) return Verdict::marginal;
  return outcome.zone.level >= 0 ? Verdict::stable : Verdict::inconclusive;
}

}  // namespace rakes::analysis
