// A left vector y_j is orthogonal to B x_i for every other eigenvalue, and can be chosen so for the
// other copies of its own. Each one starts as the shortest vector that meets those conditions. The
// iteration then sees none of the values that were found, and converges at the rate that the rest
// of the spectrum allows.
#include "analysis/left_vectors.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <rakes/error.hpp>

#include "analysis/left_iteration.hpp"
#include "claim/words.hpp"
#include "krylov/types.hpp"
#include "space/import.hpp"
#include "space/products.hpp"

namespace rakes::analysis {
namespace {

using claim::in_words;
using space::Block;
using space::Complex;
using space::Index;

/// Unit vectors that are closer than this to the span of others, as those of a defective
/// eigenvalue are, are too inexact to add a condition.
constexpr double dependent_within = 1e-6;
/// Values within this relative distance, or within their errors, are treated as copies.
constexpr double copies_within = 1e-6;
/// A new pole is this many times closer to the value than the last, and still safely off it.
constexpr double approach = 1e3;
constexpr int most_new_poles = 2;

/// The distance on the Riemann sphere, which orders the pole at infinity with the others.
double chordal_distance(Complex pole, Complex value) {
  const shifted::Pole p(pole);
  return std::abs(p.beta * value - p.alpha) / std::hypot(p.beta, std::abs(p.alpha));
}

class LeftVectors {
 public:
  LeftVectors(const space::ScaledPencil& pencil, shifted::FactorCache& cache,
              const std::vector<Eigenpair*>& found, double tolerance)
      : pencil_(pencil),
        cache_(cache),
        found_(found),
        tolerance_(tolerance),
        images_(pencil.layout(), static_cast<Index>(found.size())) {
    const auto count = static_cast<Index>(found.size());
    triangle_.setZero(count, count);
    for (std::size_t j = 0; j < found.size(); ++j) {
      const Index column = images_.size();
      const space::SmallVector coefficients = images_.append(image(j), dependent_within);
      const bool is_new = images_.size() > column;
      if (is_new) triangle_.col(column).head(column + 1) = coefficients;
      columns_.push_back(is_new ? std::optional(column) : std::nullopt);
    }
  }

  /// The left vector of the user's pencil, at any scale. Empty if it does not converge.
  std::optional<Block> compute(std::size_t j) {
    LeftIteration iteration(pencil_, cache_, value(j), tolerance_, guess(j));
    std::optional<Complex> pole = nearest_pole(value(j));
    double offset = 1 + std::abs(value(j));
    if (pole) offset = std::min(offset, std::abs(*pole - value(j)));
    for (int attempt = 0; attempt <= most_new_poles && !iteration.has_converged(); ++attempt) {
      if (attempt > 0) {
        offset /= approach;
        if (cache_.prepare(value(j) + offset)) pole = value(j) + offset;
      }
      // The copies of a defective value have one left vector between them.
      space::Basis<Complex> fixed = images_of_copies(j, attempt < most_new_poles);
      if (pole) iteration.run(*pole, fixed);
    }
    if (!iteration.meets(tolerance_)) return std::nullopt;
    Block y = iteration.vector().copy(2);
    y.scale_rows(pencil_.scaling().a_rows);
    return y;
  }

  Block right_vector(std::size_t j) const {
    return space::import_vector(pencil_.layout(), found_[j]->vector, "an eigenvector");
  }

  /// For a real pencil, whether pair j is exactly the conjugate of pair i.
  bool mirrors(std::size_t j, std::size_t i) const {
    if (!pencil_.is_real() || value(j) != std::conj(value(i))) return false;
    Block mirror = right_vector(i);
    mirror.conjugate();
    const Block x = right_vector(j);
    // Twice, since a long sum is not exact enough.
    for (int pass = 0; pass < 2; ++pass) mirror.add(-space::dot(x, mirror), x);
    return mirror.norm() <= krylov::rounding_level;
  }

 private:
  Complex value(std::size_t j) const { return found_[j]->value / pencil_.unit(); }

  /// B x of the scaled pencil, with unit norm.
  Block image(std::size_t j) const {
    Block product = space::multiply(pencil_.original().b(), right_vector(j)).copy(2);
    product.scale_rows(pencil_.scaling().b_rows);
    return space::unit_vector(product);
  }

  /// With B X = Q R, the columns of Q R^-H are the shortest vectors dual to those of B X.
  Block guess(std::size_t j) const {
    const std::optional<Index> column = columns_[j];
    if (!column) return image(j);
    const Index k = images_.size();
    const space::Small<Complex> lower = triangle_.topLeftCorner(k, k).adjoint();
    const space::SmallVector unit = space::SmallVector::Unit(k, *column);
    return images_.combine(lower.triangularView<Eigen::Lower>().solve(unit));
  }

  space::Basis<Complex> images_of_copies(std::size_t j, bool with_others) const {
    space::Basis<Complex> images(pencil_.layout(), 1);
    images.append(image(j), dependent_within);
    for (std::size_t i = 0; with_others && i < found_.size(); ++i) {
      const double blur =
          copies_within * std::abs(value(j)) +
          (found_[i]->error.value_or(0) + found_[j]->error.value_or(0)) / pencil_.unit();
      if (i != j && std::abs(value(i) - value(j)) <= blur)
        images.append(image(i), dependent_within);
    }
    return images;
  }

  std::optional<Complex> nearest_pole(Complex z) const {
    std::optional<Complex> nearest;
    for (Complex pole : cache_.poles()) {
      if (pencil_.is_real() && z.imag() < 0) pole = std::conj(pole);
      if (!nearest || chordal_distance(pole, z) < chordal_distance(*nearest, z)) nearest = pole;
    }
    return nearest;
  }

  const space::ScaledPencil& pencil_;
  shifted::FactorCache& cache_;
  const std::vector<Eigenpair*>& found_;
  double tolerance_;
  space::Basis<Complex> images_;
  space::Small<Complex> triangle_;
  std::vector<std::optional<Index>> columns_;  ///< of each pair in the triangle
};

/// Collective. Stores y with unit norm, turned so that y^H B x is positive.
void attach(const space::ScaledPencil& pencil, const Block& x, const Block& y, bool is_real,
            Eigenpair& pair) {
  const Block image = space::multiply(pencil.original().b(), x);
  Block left = space::multiple(std::polar(1 / y.norm(), std::arg(space::dot(y, image))), y);
  if (is_real) {
    // A complex pole leaves a trace of an imaginary part. Without it the residual is no larger.
    const Block real = left.copy(1);
    const double norm = real.norm();
    if (norm >= 1 - dependent_within) left = space::multiple(1 / norm, real);
  }
  pair.left = left.share();
  pair.condition = pencil.original_norm(pair.value) / std::abs(space::dot(left, image));
}

}  // namespace

void add_left_vectors(const space::ScaledPencil& pencil, shifted::FactorCache& cache,
                      const std::vector<Eigenpair*>& found, double tolerance,
                      const std::function<bool()>& is_stopped, Result& result) {
  LeftVectors vectors(pencil, cache, found, tolerance);
  const auto left_vector = [&](std::size_t j) -> std::optional<Block> {
    for (std::size_t i = 0; i < j; ++i) {
      const std::optional<ComplexVector>& known = found[i]->left;
      if (!known || !vectors.mirrors(j, i)) continue;
      Block y = space::import_vector(pencil.layout(), *known, "a left vector");
      y.conjugate();
      return y;
    }
    return vectors.compute(j);
  };

  std::vector<std::string> failed;
  std::string cause;
  for (std::size_t j = 0; j < found.size(); ++j) {
    if (result.was_interrupted || is_stopped()) {
      result.was_interrupted = true;
      result.status = Status::not_converged;
      result.warnings.emplace_back("The run was stopped before it had all the left eigenvectors.");
      break;
    }
    Eigenpair& pair = *found[j];
    try {
      if (const auto y = left_vector(j)) {
        attach(pencil, vectors.right_vector(j), *y, vectors.mirrors(j, j), pair);
      }
    } catch (const InputError&) {
      throw;
    } catch (const Error& error) {
      cause = fmt::format(" A solve failed: {}", error.what());
    }
    if (!pair.left) failed.push_back(in_words(pair.value));
  }
  if (failed.empty()) return;
  result.status = Status::not_converged;
  result.warnings.push_back(
      fmt::format("No left eigenvector converged, and so no condition number is given, for {}.{}",
                  fmt::join(failed, ", "), cause));
}

}  // namespace rakes::analysis
