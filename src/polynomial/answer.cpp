#include "polynomial/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <rakes/error.hpp>

#include "polynomial/definite.hpp"
#include "polynomial/pairs.hpp"
#include "problem/boundary_rows.hpp"
#include "problem/reduction.hpp"
#include "search/answer.hpp"
#include "space/clock.hpp"
#include "space/import.hpp"

namespace rakes::polynomial {
namespace {

/// Collective. A0 and the leading coefficient stand for A and B.
problem::Boundary boundary_of(const Coefficients& coefficients, BoundaryRows choice) {
  Matrix leading = coefficients.terms().back().matrix;
  if (choice == BoundaryRows::drop) {
    // A trace of the others shows where they couple a row that is lone in those two.
    constexpr double trace = 0x1p-200;
    Factors factors(coefficients.terms().size(), trace);
    factors.front() = 0;
    factors.back() = 1;
    leading = coefficients.sum(factors);
  }
  return problem::find_boundary(space::merge({coefficients.terms().front().matrix, leading}),
                                choice);
}

Coefficients reduced(const Coefficients& coefficients, const problem::Reduction& reduction) {
  std::vector<Matrix> matrices;
  for (const Term& term : coefficients.terms())
    matrices.push_back(reduction.apply(space::merge({term.matrix, term.matrix})).a());
  return Coefficients(matrices);
}

/// A selection is left to the search, which refuses it.
bool wants_proof(const Options& options) {
  return options.certify && options.poles.empty() && !options.which && !options.target &&
         !options.region && !options.ordering;
}

StabilityResult proved_stable() {
  StabilityResult result;
  result.status = Status::converged;
  result.verdict = Verdict::stable;
  Coverage& coverage = result.coverage;
  coverage.requested = coverage.certified = coverage.radius_holds_spectrum = true;
  coverage.method = CoverageMethod::definite;
  coverage.miss_probability = 0;
  coverage.region.min_re = 0;
  coverage.statement =
      "Certified: no eigenvalue z has Re z >= 0. Cholesky factorisations show that the "
      "coefficients are definite, so no eigenvalue had to be computed.";
  return result;
}

Options for_pencil(Options options, const Coefficients& coefficients, const Companion& companion,
                   Clock::time_point start) {
  const space::Layout& layout = coefficients.layout();
  options.boundary_rows = BoundaryRows::keep;
  for (ComplexVector& x : options.start_vectors) {
    x = companion
            .lift(options.target.value_or(companion.scale()),
                  space::import_vector(layout, x, "a start vector"))
            .share();
  }
  for (Eigenpair& pair : options.warm_start) {
    const space::Block x = space::import_vector(layout, pair.vector, "a vector of warm_start");
    const bool has_value = std::isfinite(std::abs(pair.value));
    pair = {pair.value, companion.lift(has_value ? pair.value : 0, x).share()};
  }
  spend(layout.comm().max(seconds_since(start)), options.time_limit);
  return options;
}

StabilityResult answer_on(const Coefficients& coefficients, const Options& options,
                          bool is_stability, Clock::time_point start) {
  Result tally;
  StabilityResult result;
  if (is_stability && wants_proof(options) && is_proved_stable(coefficients, tally)) {
    result = proved_stable();
  } else {
    const Companion companion(coefficients);
    const Pencil pencil = companion.pencil();
    result =
        search::answer(pencil, for_pencil(options, coefficients, companion, start),
                       is_stability ? search::Aim::verdict : search::Aim::values, {nullptr, true});
    recover_pairs(coefficients, companion, options, result);
  }
  result.counts.factorizations += tally.counts.factorizations;
  result.seconds.factorizations += tally.seconds.factorizations;
  return result;
}

}  // namespace

StabilityResult answer(const std::vector<Matrix>& matrices, const Options& options,
                       bool is_stability) {
  const Clock::time_point start = Clock::now();
  if (options.shifted_solver || options.preconditioner) {
    throw InputError("a polynomial takes no shifted solver and no preconditioner");
  }
  check_shapes(matrices);
  const Coefficients given(matrices);
  const problem::Boundary boundary = boundary_of(given, options.boundary_rows);

  StabilityResult result;
  if (boundary.dropped() == 0) {
    result = answer_on(given, options, is_stability, start);
  } else {
    const std::string note = fmt::format(
        "{} boundary row(s), {} of them with a penalty, are left out: their unknowns "
        "are zero.",
        boundary.dropped(), boundary.counts.penalty.dropped);
    if (options.notify) given.layout().comm().together([&] { options.notify(note); });
    const problem::Reduction reduction(given.layout(), boundary.is_kept);
    result = answer_on(reduced(given, reduction), reduction.reduce(options), is_stability, start);
    result.notes.insert(result.notes.begin(), note);
    for (Eigenpair& pair : result.pairs) {
      pair.vector = reduction.extend(pair.vector);
      if (pair.left) pair.left = reduction.extend(*pair.left);
    }
  }
  result.size = given.layout().size();
  result.boundary_rows = boundary.counts;
  return result;
}

}  // namespace rakes::polynomial
