#include "amplification/model.hpp"

#include <algorithm>
#include <cmath>

#include "space/hash.hpp"
#include "space/lead.hpp"
#include "space/memory.hpp"
#include "space/products.hpp"
#include "tuning/tuning.hpp"

namespace rakes::amplification {
namespace {

using space::product;

/// Beyond this, a point costs more in the model than its own pole would save.
constexpr Index most_vectors = 300;
/// A random vector has less than this share of its usual part along a given one with a chance of
/// 1 in 1,000.
constexpr double least_part = 0.03;
/// Four complex ones put a norm too low by a factor of 3 once in 1,000 times.
constexpr Index gauges_per_pole = 4;
/// Of the projected matrices, relative to their norm.
constexpr double rounding = 2e-15;
/// Of the block Krylov space for the model's own singular vectors.
constexpr Index small_steps = 12;

Index vectors_per_pole(Index count) { return 6 * count + 8; }

Index capacity_for(const space::Layout& layout, Index count) {
  const space::Comm& comm = layout.comm();
  // A complex vector, and its share of the gauges.
  const double megabytes = 26e-6 * comm.max(static_cast<double>(layout.local_size()));
  const double room = tuning::basis.share_of_memory * space::megabytes_per_rank(comm) / megabytes;
  const Index wished = std::max(most_vectors, 4 * vectors_per_pole(count));
  return std::min({wished, static_cast<Index>(comm.min(room)), 2 * layout.size() / 3});
}

Small adjoint_product(const Small& a, const Small& b) {
  return product<Complex>(b.adjoint(), a).adjoint();
}

/// Enlarges a matrix, and sets the top of its last columns.
void add_columns(Small& matrix, Index rows, const Small& columns) {
  matrix.conservativeResize(rows, matrix.cols() + columns.cols());
  matrix.topRightCorner(columns.rows(), columns.cols()) = columns;
}

Form opposite(Form form) { return form == Form::plain ? Form::adjoint : Form::plain; }

/// The user's scaling of a column over that of its row.
std::vector<double> tilt_of(const space::Scaling& scaling) {
  std::vector<double> tilt = scaling.columns;
  std::transform(tilt.begin(), tilt.end(), scaling.a_rows.begin(), tilt.begin(), std::divides<>());
  return tilt;
}

std::vector<double> energy_weights(const space::ScaledPencil& pencil) {
  std::vector<double> weights = pencil.mass_weights();
  const std::vector<double> tilt = tilt_of(pencil.scaling());
  for (std::size_t i = 0; i < weights.size(); ++i) weights[i] *= std::sqrt(tilt[i] / pencil.unit());
  return weights;
}

Block last_vectors(const space::Basis<Complex>& basis, Index count) {
  Block x(basis.layout(), 2 * count);
  for (Index j = 0; j < x.columns(); ++j)
    std::copy_n(basis.column(2 * (basis.size() - count) + j), x.rows(), x.column(j));
  return x;
}

Small gaussian(Index rows, Index columns) {
  std::uint64_t key = 0;
  return Small::NullaryExpr(
      rows, columns, [&] { return Complex(space::gaussian_from(key = space::mix(key + 1))); });
}

/// Of a Hermitian map, by two steps of the power method.
double rough_norm(const std::function<Small(const Small&)>& map, Index order) {
  return map(map(gaussian(order, 1)).normalized()).norm();
}

/// Ritz pairs of a Hermitian map of this order, from a block Krylov space.
HermitianEigen ritz_pairs(const std::function<Small(const Small&)>& map, Index order, Index width) {
  const Index size = std::min(order, small_steps * width);
  Small basis = Small::Identity(order, size);
  if (size == order) return hermitian_eigen(map(basis));
  Small images(order, size);
  Small next = gaussian(order, width);
  for (Index k = 0; k < size; k += width) {
    // Twice, since a block may lie all but within the space.
    for (int pass = 0; pass < 2; ++pass) {
      const Small known = basis.leftCols(k);
      next = orthonormal(next - product<Complex>(known, adjoint_product(known, next)));
    }
    basis.middleCols(k, width) = next;
    images.middleCols(k, width) = next = map(next);
  }
  HermitianEigen eigen = hermitian_eigen(adjoint_product(basis, images));
  eigen.vectors = product<Complex>(basis, eigen.vectors);
  return eigen;
}

}  // namespace

/// The coefficients are those of the singular states, and then of the response to the probe.
struct Model::Estimate {
  Values values;
  Small direct;
  Small adjoint;
  bool sees_resonances = false;
};

Model::Model(const Transfer& transfer, Index count)
    : transfer_(transfer),
      count_(count),
      capacity_(capacity_for(transfer.system().layout(), count)),
      tilt_(tilt_of(transfer.system().pencil().scaling())),
      weights_(energy_weights(transfer.system().pencil())),
      basis_(transfer.system().layout(), capacity_ + 1),
      direct_{Form::plain, noise(1, Form::plain), {}, {}, {}},
      adjoint_{Form::adjoint, noise(1, Form::adjoint), {}, {}, {}} {
  for (Side* side : {&direct_, &adjoint_})
    side->probe.scale(1 / std::sqrt(static_cast<double>(basis_.layout().size())));
}

bool Model::has_room() const { return basis_.size() + vectors_per_pole(count_) <= capacity_; }

Block Model::trial(Block v, Form form) const {
  if (form == Form::adjoint) v.scale_rows(tilt_);
  return v;
}

Block Model::load(const Block& x, Form form) const {
  if (form == Form::plain) return transfer_.load(transfer_.forcing(x));
  return transfer_.adjoint_load(transfer_.output_norm().weigh(transfer_.output(x)));
}

Block Model::noise(Index count, Form form) const {
  Block g = transfer_.system().random(count, false);
  g.scale(std::sqrt(0.5));
  g.scale_rows(weights_);
  if (form == Form::plain) g.scale_rows(space::reciprocals(tilt_));
  return g;
}

// The singular states, their derivatives by z, and the response of each side to the derivative of
// the other. The probes take three steps of a Krylov space.
Block Model::solutions_at(Complex z, const Block& inputs, const Block& outputs) const {
  System& system = transfer_.system();
  std::optional<Block> all;
  const auto solve = [&](const Block& loads, const Block& probe, Form form) {
    Block x = normalised(system.solve(z, joined(loads, probe), form));
    Block states = copy_of(x);
    if (form == Form::adjoint) states.scale_rows(space::reciprocals(tilt_));
    all = all ? joined(*all, states) : std::move(states);
    const Index wanted = std::min(count_, count_of(loads));
    return std::pair(x.copy(2 * wanted), system.mass(x.vector(count_of(x) - 1, count_of(x)), form));
  };
  const Block weighed = transfer_.output_norm().weigh(outputs);
  const auto [x0, p0] = solve(transfer_.load(inputs), direct_.probe, Form::plain);
  const auto [w0, q0] = solve(transfer_.adjoint_load(weighed), adjoint_.probe, Form::adjoint);
  const auto [x1, p1] = solve(system.mass(x0, Form::plain), p0, Form::plain);
  const auto [w1, q1] = solve(system.mass(w0, Form::adjoint), q0, Form::adjoint);
  solve(load(w1, Form::plain), p1, Form::plain);
  solve(load(x1, Form::adjoint), q1, Form::adjoint);
  return normalised(all.value());
}

// Sets the new columns of the side's model, but not the new rows.
void Model::project(Side& side, const Block& added, const Block& new_gauges) {
  const System& system = transfer_.system();
  const Form own = side.form;
  const Form other = opposite(own);
  const Index k = basis_.size();
  const auto along = [&](Block x, Form form) {
    return basis_.coefficients(k, trial(std::move(x), form));
  };
  const auto a_times = [&](const Block& x, Form form) {
    return system.pencil().apply_a(x, form, count_of(x));
  };
  const auto extend = [&](Small Projection::*term, Block columns, const Small& gauged_rows) {
    const Small top = side.gauges ? inner(*side.gauges, columns) : Small(0, count_of(columns));
    add_columns(side.gauged.*term, top.rows() + gauges_per_pole, top);
    (side.gauged.*term).bottomRows(gauges_per_pole) = gauged_rows.adjoint();
    add_columns(side.model.*term, k, along(std::move(columns), other));
  };
  const Block x = trial(copy_of(added), own);
  extend(&Projection::a, a_times(x, own), along(a_times(new_gauges, other), own));
  extend(&Projection::b, system.mass(x, own), along(system.mass(new_gauges, other), own));
  extend(&Projection::load, load(trial(copy_of(added), other), own),
         along(load(new_gauges, own), other));
  side.gauges = side.gauges ? joined(*side.gauges, new_gauges) : copy_of(new_gauges);
  side.gauged.probe = inner(*side.gauges, side.probe);
  side.model.probe = along(copy_of(side.probe), other);
}

void Model::add_pole(Complex z, const Triplets& triplets) {
  if (!triplets.inputs || !triplets.outputs) return;
  System& system = transfer_.system();
  const auto gauges_for = [&](Form form) {
    return system.solve(z, noise(gauges_per_pole, opposite(form)), opposite(form));
  };
  const Block direct_gauges = gauges_for(Form::plain);
  const Block adjoint_gauges = gauges_for(Form::adjoint);
  const Index old = basis_.size();
  basis_.append_block(solutions_at(z, *triplets.inputs, *triplets.outputs));
  poles_.push_back(z);
  const Index k = basis_.size();
  Block added = last_vectors(basis_, k - old);
  project(direct_, added, direct_gauges);
  project(adjoint_, added, adjoint_gauges);
  for (int pass = 0; pass < 2; ++pass) added.scale_rows(weights_);
  add_columns(energy_, k, basis_.coefficients(k, added));

  const auto mirror = [&](Small& matrix, const Small& adjoint) {
    matrix.bottomLeftCorner(k - old, old) = adjoint.topRightCorner(old, k - old).adjoint().eval();
  };
  mirror(direct_.model.a, adjoint_.model.a);
  mirror(direct_.model.b, adjoint_.model.b);
  for (Small* gram : {&direct_.model.load, &adjoint_.model.load, &energy_}) mirror(*gram, *gram);
  if (system.layout().comm().rank() == 0) factor_ = semidefinite_factor(direct_.model.load);
}

Model::Estimate Model::estimate(Complex z) const {
  const Small matrix = z * direct_.model.b - direct_.model.a;
  const SmallLu lu(matrix);
  const auto adjoint_of = [&](const Small& loads) {
    return lu.solve_adjoint(product<Complex>(adjoint_.model.load, lu.solve(loads)));
  };
  const auto there_and_back = [&](const Small& s) {
    return adjoint_product(factor_, adjoint_of(product<Complex>(factor_, s)));
  };
  const auto [all_squares, vectors] = ritz_pairs(there_and_back, factor_.cols(), count_ + 2);
  const Index kept = std::min(count_ + 1, rank_of(all_squares));
  if (kept == 0) return {};
  const Eigen::VectorXd squares = all_squares.head(kept);
  const Small per_square = squares.cwiseInverse().cast<Complex>().asDiagonal();
  const Small w = adjoint_of(product<Complex>(factor_, vectors.leftCols(kept))) * per_square;
  const Small x = lu.solve(product<Complex>(direct_.model.load, w));
  Estimate result{{}, Small(x.rows(), kept + 1), Small(x.rows(), kept + 1)};
  result.direct << x, lu.solve(direct_.model.probe);
  result.adjoint << w, lu.solve_adjoint(adjoint_.model.probe);

  // The norms of the states, and of their errors as a solve at the nearest pole would show them.
  const auto pole = std::min_element(poles_.begin(), poles_.end(), [&](Complex p, Complex q) {
    return std::norm(p - z) < std::norm(q - z);
  });
  const auto sizes_of = [&](const Small& y) -> Eigen::ArrayXd {
    return adjoint_product(y, product<Complex>(energy_, y)).diagonal().cwiseAbs().cwiseSqrt();
  };
  const auto errors_of = [&](const Side& side, Complex shift, const Small& y,
                             const Small& source) -> Eigen::ArrayXd {
    const auto rows = [&](const Small& m) -> Small {
      return m.middleRows(gauges_per_pole * (pole - poles_.begin()), gauges_per_pole);
    };
    Small r(gauges_per_pole, kept + 1);
    r << product<Complex>(rows(side.gauged.load), source), rows(side.gauged.probe);
    r -= product<Complex>(shift * rows(side.gauged.b) - rows(side.gauged.a), y);
    return r.colwise().norm().transpose() / std::sqrt(gauges_per_pole);
  };
  const Eigen::ArrayXd x_sizes = sizes_of(result.direct);
  const Eigen::ArrayXd w_sizes = sizes_of(result.adjoint);
  const Eigen::ArrayXd dx = errors_of(direct_, z, result.direct, w);
  const Eigen::ArrayXd dw = errors_of(adjoint_, std::conj(z), result.adjoint, x * per_square);
  // A mode near z that the model lacks would leave its part of the probe, over the distance.
  const double distance = std::abs(z - *pole);
  result.sees_resonances = distance * std::max(dx(kept), dw(kept)) <=
                           least_part / std::sqrt(static_cast<double>(basis_.layout().size()));

  // At z the errors are larger, by a factor that the last of the states shows. They turn the
  // singular vectors.
  const Eigen::ArrayXd resolvent = (x_sizes * w_sizes).head(kept);
  const double growth = 1 + distance * resolvent(kept - 1);
  const auto norm_of_map = [&](const Side& side) {
    return std::sqrt(side.model.load.trace().real() / energy_.trace().real());
  };
  const Eigen::ArrayXd gains = squares.cwiseSqrt();
  const Eigen::ArrayXd turn = gains(0) * norm_of_map(adjoint_) * dx.head(kept) +
                              squares.array() * norm_of_map(direct_) * dw.head(kept);
  result.values = values_from(squares, growth * turn, count_);
  // A mode that weighs next to nothing in one Gram matrix is lost in its rounding errors, whatever
  // the other makes of it.
  const auto direct_of = [&](const Small& loads) {
    return lu.solve(product<Complex>(direct_.model.load, lu.solve_adjoint(loads)));
  };
  const double lost = rounding * (direct_.model.load.norm() * rough_norm(adjoint_of, x.rows()) +
                                  adjoint_.model.load.norm() * rough_norm(direct_of, x.rows()));
  result.values.errors.array() += lost / (result.values.values.array() + std::sqrt(lost));
  // The residuals r and s also move each gain by s^H R(z) r of itself. With R at the pole and the
  // distance d, R(z) = R + d R B R + d^2 R B R(z) B R. On the errors, R is taken to be as small as
  // it is on white noise.
  const double terms = 1 / x_sizes(kept) + distance + distance * distance * resolvent.maxCoeff();
  const Eigen::ArrayXd lengths = x.colwise().norm().cwiseProduct(w.colwise().norm()).transpose();
  const Eigen::ArrayXd shift =
      gains * (terms * (dx * dw).head(kept) + rounding * matrix.norm() * lengths);
  const Index listed = std::min(kept, count_);
  result.values.errors.head(listed) += shift.head(listed).matrix();
  return result;
}

std::optional<Triplets> Model::triplets_at(Complex z, bool wants_vectors) const {
  if (poles_.empty()) return std::nullopt;
  System& system = transfer_.system();
  Estimate small;
  space::lead(
      system.layout().comm(), [&] { small = estimate(z); }, small.values.values,
      small.values.errors, small.direct, small.adjoint, small.sees_resonances);
  if (!small.sees_resonances) return std::nullopt;
  Triplets triplets{std::move(small.values), std::nullopt, std::nullopt};
  if (!wants_vectors) return triplets;

  // The basis mixes the pressures of both sides, which one correction puts right.
  const Index kept = small.direct.cols() - 1;
  triplets.inputs =
      transfer_.forcing(trial(basis_.times(small.adjoint.leftCols(kept)), Form::adjoint));
  Block x = basis_.times(small.direct.leftCols(kept));
  Block r = transfer_.load(*triplets.inputs);
  r.add(-1, system.shifted(z, x, Form::plain));
  x.add(1, system.solve(poles_.back(), r, Form::plain));
  triplets.outputs = transfer_.output(x);
  return triplets;
}

}  // namespace rakes::amplification
