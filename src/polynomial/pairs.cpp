#include "polynomial/pairs.hpp"

#include <fmt/format.h>

#include <optional>

#include "shifted/backends.hpp"
#include "shifted/direct_solver.hpp"
#include "shifted/stopwatch.hpp"
#include "space/import.hpp"
#include "space/products.hpp"

namespace rakes::polynomial {
namespace {

using space::Block;

constexpr int most_newton_steps = 3;
/// A vector that turns further may have become that of another copy of its value.
constexpr double least_cosine = 0.99;

struct Candidate {
  Complex value;
  Block x;  ///< of unit norm
  double backward_error;
};

Candidate measured(const Coefficients& coefficients, Complex value, const Block& x) {
  Block unit = space::unit_vector(x);
  const double error = coefficients.backward_error(value, unit);
  return {value, std::move(unit), std::isnan(error) ? 1 : error};
}

// The larger end of the chains is the more accurate one: Higham, Li and Tisseur, "Backward error of
// polynomial eigenproblems solved by linearization", SIAM J. Matrix Anal. Appl. 29 (2007).
Candidate extracted(const Coefficients& coefficients, const Companion& companion,
                    const Eigenpair& pair, double tolerance) {
  const Block y = space::import_vector(companion.layout(), pair.vector, "an eigenvector");
  const auto from_end = [&](bool is_last) {
    return measured(coefficients, pair.value,
                    is_last ? companion.from_last(pair.value, y) : companion.from_first(y));
  };
  const bool is_large = std::abs(pair.value) > companion.scale();
  Candidate usual = from_end(is_large);
  if (usual.backward_error <= tolerance || pair.value == 0.0) return usual;
  Candidate other = from_end(!is_large);
  return std::move(other.backward_error < usual.backward_error ? other : usual);
}

/// Collective. P(z)^-1 P'(z) x, or nothing if P(z) is singular. The factors are not checked, since
/// they are meant to be nearly singular, and the backward error shows what they were worth.
std::optional<Block> newton_direction(const Coefficients& coefficients, const Options& options,
                                      const Candidate& from, Result& result) {
  const space::ScaledPencil matrix{Pencil(coefficients.sum(coefficients.at(from.value)))};
  const std::unique_ptr<shifted::DirectSolver> solver =
      shifted::make_direct_solver(matrix, {"", options.threads.value_or(1), true});
  std::unique_ptr<shifted::Factorization> factors;
  {
    const shifted::Stopwatch stopwatch(result.seconds.factorizations);
    ++result.counts.factorizations;
    factors = solver->factorize(shifted::Pole(0), shifted::Pivoting::standard);
  }
  if (!factors) return std::nullopt;
  Block rhs = coefficients.apply(coefficients.derivative_at(from.value), from.x);
  rhs.scale_rows(matrix.scaling().a_rows);
  const shifted::Stopwatch stopwatch(result.seconds.solves);
  ++result.counts.solves;
  ++result.counts.block_solves;
  Block u = factors->solve(rhs, shifted::Side::plain);
  u.scale_rows(matrix.scaling().columns);
  return u;
}

/// Whether a value may stand for that of the pair, on which the claims of the result rest.
bool may_replace(const Eigenpair& pair, Complex value) {
  const double error = pair.error.value_or(0);
  const auto side = [&](Complex z) { return (z.real() > error) - (z.real() < -error); };
  return std::abs(value - pair.value) <= error && side(value) == side(pair.value);
}

// Where one coefficient dwarfs the others, as with heavy damping, no single scaling makes the
// backward error of the polynomial as small as that of the pencil.
void polish(const Coefficients& coefficients, const Options& options, const Eigenpair& pair,
            Candidate& best, Result& result) {
  for (int step = 0; step < most_newton_steps && best.backward_error > options.tolerance; ++step) {
    const std::optional<Block> u = newton_direction(coefficients, options, best, result);
    if (!u) return;
    const Complex overlap = space::dot(best.x, *u);
    if (!(std::abs(overlap) >= least_cosine * u->norm())) return;
    const Complex moved = best.value - 1.0 / overlap;
    Candidate next = measured(coefficients, may_replace(pair, moved) ? moved : best.value, *u);
    if (!(next.backward_error < best.backward_error)) return;
    best = std::move(next);
  }
}

void recover_left(const Coefficients& coefficients, const Companion& companion, const Block& x,
                  Eigenpair& pair) {
  if (!pair.left) return;
  const Block y = space::unit_vector(companion.from_left(
      space::import_vector(companion.layout(), *pair.left, "a left eigenvector")));
  const Block slope = coefficients.apply(coefficients.derivative_at(pair.value), x);
  pair.left = y.share();
  pair.condition = coefficients.norm(coefficients.at(pair.value)) / std::abs(space::dot(y, slope));
}

}  // namespace

void recover_pairs(const Coefficients& coefficients, const Companion& companion,
                   const Options& options, Result& result) {
  const bool may_polish = !result.was_interrupted && shifted::is_direct(options, true);
  double worst = 0;
  for (Eigenpair& pair : result.pairs) {
    Candidate best = extracted(coefficients, companion, pair, options.tolerance);
    if (may_polish) polish(coefficients, options, pair, best, result);
    pair.value = best.value;
    pair.vector = best.x.share();
    pair.backward_error = best.backward_error;
    recover_left(coefficients, companion, best.x, pair);
    worst = std::max(worst, pair.backward_error);
  }
  if (worst <= options.tolerance) return;
  result.status = Status::not_converged;
  result.warnings.push_back(
      fmt::format("The backward error of the polynomial is up to {:.1e}, which misses the "
                  "tolerance of {:g}.",
                  worst, options.tolerance));
}

}  // namespace rakes::polynomial
