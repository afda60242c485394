#include "search/inverse_iteration.hpp"

#include <algorithm>

#include "search/error_estimate.hpp"
#include "space/import.hpp"
#include "space/products.hpp"

namespace rakes::search {
namespace {

using space::Block;
using space::Complex;
using space::Form;

/// Nearer than this share of 1 + |value|, the matrix is singular even for a harmless eigenvalue.
constexpr double least_offset = 1e-11;
/// The pole backs off by this factor, so many times.
constexpr double retreat = 300;
constexpr int most_retreats = 3;
/// Roundings of the entries.
constexpr double converged_within = 100;
constexpr int usual_steps = 8;
/// Each step gains several digits in the tails of the vector, and a double has 300.
constexpr int most_steps = 60;

std::vector<double> magnitudes(const Block& x) {
  std::vector<double> sizes(static_cast<std::size_t>(x.rows()));
  std::transform(x.column(0), x.column(0) + x.rows(), x.column(1), sizes.begin(),
                 [](double re, double im) {
                   return claim::modulus({re, im});
                 });
  return sizes;
}

double weighted_sum(const space::Comm& comm, const std::vector<double>& weights, const Block& x) {
  const std::vector<double> sizes = magnitudes(x);
  double sum = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) sum += weights[i] * sizes[i];
  return comm.sum(sum);
}

/// All of it refers to the scaled pencil.
class Iteration {
 public:
  Iteration(const space::ScaledPencil& pencil, shifted::FactorCache& cache, Complex pole,
            Complex value, const Block& x)
      : pencil_(pencil),
        cache_(cache),
        pole_(pole),
        value_(value),
        x_(space::unit_vector(cache.solve(pole, pencil.apply_b(x)))),
        y_(space::unit_vector(cache.solve(pole, x_, shifted::Side::adjoint))) {}

  Complex value() const { return value_; }
  const Block& vector() const { return x_; }

  /// Takes the Rayleigh quotient for the value, and measures its error.
  ErrorTerms measure() {
    const Block bx = pencil_.apply_b(x_);
    const Complex overlap = space::dot(y_, bx);
    const Complex step = space::dot(y_, residual(x_, Form::plain)) / overlap;
    // A real eigenvalue of a real pencil stays real.
    if (std::isfinite(std::abs(step)))
      value_ += pencil_.is_real() && pole_.imag() == 0 ? step.real() : step;

    const space::MergedPencil& entries = pencil_.entries();
    const std::vector<double> x_sizes = magnitudes(x_);
    const std::vector<double> y_sizes = magnitudes(y_);
    const std::vector<double> columns = entries.halo.spread(x_sizes);
    const double size = std::abs(value_);
    double sum = 0;
    entries.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
      sum += y_sizes[i] * (entries.a.magnitude(k) + size * entries.b.magnitude(k)) * columns[j];
    });
    const space::Comm& comm = pencil_.comm();
    // Until y has converged, the residual of x alone proves nothing.
    const double right = weighted_sum(comm, y_sizes, residual(x_, Form::plain));
    const double left = weighted_sum(comm, x_sizes, residual(y_, Form::adjoint));
    return {std::max(right, left), comm.sum(sum), std::abs(overlap)};
  }

  /// Solving for a correction leaves only the rounding errors of the residual.
  void step() {
    const double beta = shifted::Pole(pole_).beta;
    x_.add(-beta, cache_.solve(pole_, residual(x_, Form::plain)));
    y_.add(-beta, cache_.solve(pole_, residual(y_, Form::adjoint), shifted::Side::adjoint));
    x_ = space::unit_vector(x_);
    y_ = space::unit_vector(y_);
  }

 private:
  Block residual(const Block& v, Form form) const {
    Block r = pencil_.apply_a(v, form);
    r.add(form == Form::plain ? -value_ : -std::conj(value_), pencil_.apply_b(v, form));
    return r;
  }

  const space::ScaledPencil& pencil_;
  shifted::FactorCache& cache_;
  Complex pole_;
  Complex value_;
  Block x_;
  Block y_;
};

std::optional<Complex> pole_beside(shifted::FactorCache& cache, Complex value, double offset) {
  offset = std::max(offset, least_offset * (1 + std::abs(value)));
  for (int attempt = 0; attempt <= most_retreats; ++attempt, offset *= retreat) {
    if (cache.prepare(value + offset)) return value + offset;
  }
  return std::nullopt;
}

}  // namespace

std::optional<SharpPair> iterate_inversely(Part& part, const Eigenpair& rough, double offset,
                                           const PairTest& is_enough) {
  const std::size_t band = part.band_of(rough.value);
  const space::ScaledPencil& pencil = part.pencil_of(band);
  shifted::FactorCache& cache = part.cache_of(band);
  const double unit = pencil.unit();
  const std::optional<Complex> pole = pole_beside(cache, rough.value / unit, offset / unit);
  if (!pole) return std::nullopt;
  Block x = space::import_vector(pencil.layout(), rough.vector, "an eigenvector");
  x.scale_rows(space::reciprocals(pencil.scaling().columns));
  Iteration iteration(pencil, cache, *pole, rough.value / unit, space::unit_vector(x));

  std::optional<SharpPair> best;
  double least = claim::infinity;
  for (int step = 0; step < most_steps; ++step) {
    const ErrorTerms terms = iteration.measure();
    const double error = terms.error();
    if (!std::isfinite(error)) break;
    const bool has_gained = error < least / 2;
    // Within rounding errors a later vector is the better one.
    if (error <= 4 * least) {
      const Complex value = pencil.a_is_zero() ? 0 : iteration.value();
      best = {{value * unit, pencil.original_vector(iteration.vector()).share(),
               pencil.backward_errors(value, iteration.vector()).original},
              error * unit,
              terms.residual <= converged_within * claim::epsilon * terms.entries};
    }
    least = std::min(least, error);
    if ((!has_gained || step >= usual_steps) && (!is_enough || is_enough(best->pair))) break;
    iteration.step();
  }
  cache.forget(*pole);
  return best;
}

}  // namespace rakes::search
