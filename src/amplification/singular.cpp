#include "amplification/singular.hpp"

#include <algorithm>
#include <cmath>

#include "space/lead.hpp"

namespace rakes::amplification {
namespace {

/// Of a square, relative to the largest.
constexpr double noise = 2e-15;
constexpr double least_share = 1e-3;
/// A unit vector of which orthogonalisation leaves a smaller square adds nothing.
constexpr double dependent_below = 1e-14;
constexpr int most_steps = 300;
/// A restart keeps a third of the basis.
constexpr Index steps_between_restarts = 24;

HermitianEigen shared_eigen(const space::Comm& comm, const Small& matrix) {
  HermitianEigen eigen;
  space::lead(
      comm, [&] { eigen = hermitian_eigen(matrix); }, eigen.values, eigen.vectors);
  return eigen;
}

/// The inputs F, orthonormal in their norm, with M F, the gradients, and (M F)^H W M F.
struct Subspace {
  Block inputs;
  Block outputs;
  Block gradients;
  Small gram;

  Subspace along(const Small& y) const {
    return {times(inputs, y), times(outputs, y), times(gradients, y), y.adjoint() * gram * y};
  }
};

/// An orthonormal basis of what x adds to the subspace. Empty if that is nothing.
std::optional<Block> new_directions(const Norm& norm, const std::optional<Subspace>& known,
                                    Block x) {
  const Eigen::ArrayXd sizes = norm.of(x);
  x = scaled(x, (sizes > 0).select(sizes.inverse(), 0));
  for (int pass = 0; pass < 2; ++pass) {
    if (known) x.add(-1, times(known->inputs, inner(known->inputs, norm.weigh(x))));
    const auto [squares, vectors] = shared_eigen(x.layout().comm(), inner(x, norm.weigh(x)));
    const Index rank = (squares.array() > dependent_below).count();
    if (rank == 0) return std::nullopt;
    x = times(x, vectors.leftCols(rank) * squares.head(rank).array().rsqrt().matrix().asDiagonal());
  }
  return x;
}

void extend(const Map& map, Block inputs, std::optional<Subspace>& known) {
  Block outputs = map.forward(inputs);
  const Block weighed = map.output_norm.weigh(outputs);
  Block gradients = map.backward(weighed);
  if (!known) {
    Small gram = inner(outputs, weighed);
    known = Subspace{std::move(inputs), std::move(outputs), std::move(gradients), std::move(gram)};
    return;
  }
  known->inputs = joined(known->inputs, inputs);
  known->outputs = joined(known->outputs, outputs);
  known->gradients = joined(known->gradients, gradients);
  const Small columns = inner(known->outputs, weighed);
  known->gram.conservativeResize(columns.rows(), columns.rows());
  known->gram.bottomRows(columns.cols()) = columns.adjoint();
  known->gram.rightCols(columns.cols()) = columns;
}

}  // namespace

double Values::relative_error() const {
  if (!values.allFinite() || errors.hasNaN()) return infinity;
  if (values(0) == 0) return 0;
  return (errors.array() / values.array().max(least_share * values(0))).maxCoeff();
}

Triplets filled(Index count, double value) {
  const Eigen::VectorXd all = Eigen::VectorXd::Constant(count, value);
  return {{all, all}, std::nullopt, std::nullopt};
}

Index rank_of(const Eigen::VectorXd& squares) {
  return squares.size() == 0 ? 0 : (squares.array() > noise * squares(0)).count();
}

Values values_from(const Eigen::VectorXd& squares, const Eigen::VectorXd& residuals, Index count) {
  Values result{Eigen::VectorXd::Zero(count), Eigen::VectorXd::Zero(count)};
  const Index known = residuals.size();
  // The rest of the spectrum is taken to end where the next Ritz value may lie.
  const double rest = known > count ? squares(count) + residuals(count) : 0;
  for (Index j = 0; j < count && known > 0; ++j) {
    double error = noise * squares(0);
    if (j < known) {
      const double gap = squares(j) - rest;
      error += residuals(j) * (gap > residuals(j) ? residuals(j) / gap : 1);
      result.values(j) = std::sqrt(squares(j));
    }
    result.errors(j) =
        error / (std::sqrt(std::pow(result.values(j), 2) + error) + result.values(j));
  }
  return result;
}

Triplets leading_triplets(const Map& map, Block start, Index count, double tolerance) {
  const space::Comm comm = start.layout().comm();
  const Index width = count + 1;
  std::optional<Subspace> known;
  Triplets best = filled(count, 0);
  std::optional<Block> next = new_directions(map.input_norm, known, std::move(start));
  for (int step = 1; next; ++step) {
    extend(map, std::move(*next), known);
    const Subspace& space = known.value();
    const auto [squares, vectors] = shared_eigen(comm, space.gram);
    if (!squares.allFinite()) return filled(count, not_a_number);
    const Index kept = std::min(width, rank_of(squares));
    if (kept == 0) break;
    Subspace ritz = space.along(vectors.leftCols(kept));
    Block corrections =
        map.correction(std::move(ritz.gradients), scaled(ritz.inputs, squares.head(kept)));
    // Divided first, since the norm of a residual may be too large to square.
    corrections.scale(1 / squares(0));
    best = {values_from(squares, squares(0) * map.input_norm.of(corrections), count),
            std::move(ritz.inputs), std::move(ritz.outputs)};
    // One step says little: a large value may still hide in the small part that it has of the
    // start.
    const bool has_converged = step > 2 && best.relative_error() <= tolerance;
    if (comm.any(has_converged) || step == most_steps) break;
    if (map.should_stop()) {
      best.errors.setConstant(infinity);
      break;
    }
    if (squares.size() >= steps_between_restarts * width)
      known = space.along(vectors.leftCols(squares.size() / 3));
    next = new_directions(map.input_norm, known, std::move(corrections));
  }
  return best;
}

}  // namespace rakes::amplification
