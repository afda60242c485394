#include <rakes/polynomial.hpp>

#include "api/eigs.hpp"
#include "control/request.hpp"
#include "polynomial/answer.hpp"

namespace rakes {

Result eigs(const Polynomial& polynomial, const Options& options) {
  const StabilityResult result = api::timed(
      options, [&] { return polynomial::answer(polynomial.coefficients(), options, false); });
  return static_cast<const Result&>(result);
}

StabilityResult stability(const Polynomial& polynomial, const Options& options) {
  control::refuse_selection(options);
  return api::timed(options,
                    [&] { return polynomial::answer(polynomial.coefficients(), options, true); });
}

}  // namespace rakes
