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
/// 1 in 1,000. The residuals of the probes must be that small.
constexpr double least_part = 0.03;
/// Of the block Krylov space for the model's own singular vectors.
constexpr Index small_steps = 12;

Index vectors_per_pole(Index count) { return 6 * count + 8; }

Index capacity_for(const space::Layout& layout, Index count) {
  const space::Comm& comm = layout.comm();
  const double megabytes = 16e-6 * comm.max(static_cast<double>(layout.local_size()));
  const double room = tuning::basis.share_of_memory * space::megabytes_per_rank(comm) / megabytes;
  const Index wished = std::max(most_vectors, 4 * vectors_per_pole(count));
  return std::min({wished, static_cast<Index>(comm.min(room)), 2 * layout.size() / 3});
}

Small adjoint_product(const Small& a, const Small& b) {
  return product<Complex>(b.adjoint(), a).adjoint();
}

/// Gives a square matrix these last columns, and the adjoints of `rows` as its last rows.
void grow(Small& matrix, const Small& columns, const Small& rows) {
  matrix.conservativeResize(columns.rows(), columns.rows());
  matrix.bottomRows(rows.cols()) = rows.adjoint();
  matrix.rightCols(columns.cols()) = columns;
}

Block last_vectors(const space::Basis<Complex>& basis, Index count) {
  Block x(basis.layout(), 2 * count);
  for (Index j = 0; j < x.columns(); ++j)
    std::copy_n(basis.column(2 * (basis.size() - count) + j), x.rows(), x.column(j));
  return x;
}

/// Ritz pairs of a Hermitian map of this order, from a block Krylov space.
HermitianEigen ritz_pairs(const std::function<Small(const Small&)>& map, Index order, Index width) {
  const Index size = std::min(order, small_steps * width);
  Small basis = Small::Identity(order, size);
  if (size == order) return hermitian_eigen(map(basis));
  Small images(order, size);
  std::uint64_t key = 0;
  Small next = Small::NullaryExpr(
      order, width, [&] { return Complex(space::gaussian_from(key = space::mix(key + 1))); });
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

/// The squares of the gains, and the coefficients of their states and then of the probe's.
struct Model::Solution {
  Eigen::VectorXd squares;
  Small direct;
  Small adjoint;
};

Model::Model(const Transfer& transfer, Index count)
    : transfer_(transfer),
      count_(count),
      capacity_(capacity_for(transfer.system().layout(), count)),
      tilt_(transfer.system().pencil().scaling().columns),
      basis_(transfer.system().layout(), capacity_ + 1),
      probe_(transfer.load(transfer.forcing(transfer.system().random(1, false)))),
      adjoint_probe_(load_of_output(transfer.output(transfer.system().random(1, false)))) {
  const std::vector<double>& rows = transfer.system().pencil().scaling().a_rows;
  std::transform(tilt_.begin(), tilt_.end(), rows.begin(), tilt_.begin(), std::divides<>());
}

bool Model::has_room() const { return basis_.size() + vectors_per_pole(count_) <= capacity_; }

Block Model::load_of_output(const Block& y) const {
  return transfer_.adjoint_load(transfer_.output_norm().weigh(y));
}

Block Model::as_adjoint(Block x) const {
  x.scale_rows(tilt_);
  return x;
}

// The singular vectors, their derivatives by z, and the response of each side to the derivative of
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
  const auto [x0, p0] = solve(transfer_.load(inputs), probe_, Form::plain);
  const auto [w0, q0] = solve(load_of_output(outputs), adjoint_probe_, Form::adjoint);
  const auto [x1, p1] = solve(system.mass(x0, Form::plain), p0, Form::plain);
  const auto [w1, q1] = solve(system.mass(w0, Form::adjoint), q0, Form::adjoint);
  solve(transfer_.load(transfer_.forcing(w1)), p1, Form::plain);
  solve(load_of_output(transfer_.output(x1)), q1, Form::adjoint);
  return normalised(all.value());
}

void Model::add_pole(Complex z, const Triplets& triplets) {
  if (!triplets.inputs || !triplets.outputs) return;
  const System& system = transfer_.system();
  const Index before = basis_.size();
  basis_.append_block(solutions_at(z, *triplets.inputs, *triplets.outputs));
  const Index k = basis_.size();
  const Block v = last_vectors(basis_, k - before);
  const Block w = as_adjoint(copy_of(v));

  const auto along_states = [&](const Block& x) { return basis_.coefficients(k, x); };
  const auto along_adjoints = [&](Block x) { return along_states(as_adjoint(std::move(x))); };
  const auto a_times = [&](const Block& x, Form form) {
    return system.pencil().apply_a(x, form, count_of(x));
  };
  const Small a_columns = along_adjoints(a_times(v, Form::plain));
  grow(a_, a_columns, along_states(a_times(w, Form::adjoint)));
  const Small b_columns = along_adjoints(system.mass(v, Form::plain));
  grow(b_, b_columns, along_states(system.mass(w, Form::adjoint)));
  const Small outputs = along_states(load_of_output(transfer_.output(v)));
  grow(output_gram_, outputs, outputs);
  const Small inputs = along_adjoints(transfer_.load(transfer_.forcing(w)));
  grow(input_gram_, inputs, inputs);
  small_probe_ = along_adjoints(copy_of(probe_));
  small_adjoint_probe_ = along_states(adjoint_probe_);
  if (system.layout().comm().rank() == 0) factor_ = semidefinite_factor(input_gram_);
}

// An adjoint state w stands for the forcing U^-1 P^H w.
Model::Solution Model::solve(Complex z) const {
  const SmallLu lu(z * b_ - a_);
  const auto adjoint_of = [&](const Small& loads) {
    return lu.solve_adjoint(product<Complex>(output_gram_, lu.solve(loads)));
  };
  const auto there_and_back = [&](const Small& s) {
    return adjoint_product(factor_, adjoint_of(product<Complex>(factor_, s)));
  };
  const auto [squares, vectors] = ritz_pairs(there_and_back, factor_.cols(), count_ + 2);
  const Index kept = std::min(count_ + 1, rank_of(squares));
  if (kept == 0) return {};

  Solution solution{squares.head(kept), Small(a_.rows(), kept + 1), Small(a_.rows(), kept + 1)};
  const Small states = adjoint_of(product<Complex>(factor_, vectors.leftCols(kept))) *
                       solution.squares.cwiseInverse().asDiagonal();
  solution.adjoint << states, lu.solve_adjoint(small_adjoint_probe_);
  solution.direct << lu.solve(product<Complex>(input_gram_, states)), lu.solve(small_probe_);
  return solution;
}

std::optional<Triplets> Model::triplets_at(Complex z) const {
  System& system = transfer_.system();
  const space::Comm& comm = system.layout().comm();
  const std::optional<Complex> pole = system.nearest_pole(z);
  if (basis_.size() == 0 || !pole) return std::nullopt;
  Solution small;
  space::lead(
      comm, [&] { small = solve(z); }, small.squares, small.direct, small.adjoint);
  const Index kept = small.squares.size();
  if (kept == 0 || !small.direct.allFinite() || !small.adjoint.allFinite()) return std::nullopt;

  Block x = basis_.times(small.direct);
  const Block w = as_adjoint(basis_.times(small.adjoint));
  Block inputs = transfer_.forcing(w.copy(2 * kept));
  const Block loads = transfer_.load(inputs);
  const Block outputs = transfer_.output(x.copy(2 * kept));
  Block r = joined(loads, probe_);
  r.add(-1, system.shifted(z, x, Form::plain));
  Block s = joined(load_of_output(scaled(outputs, small.squares.cwiseInverse())), adjoint_probe_);
  s.add(-1, system.shifted(z, w, Form::adjoint));

  // True solves at the pole turn the residuals into errors. At z these are larger, by a factor that
  // the last of the states shows.
  const Block dx = system.solve(*pole, r, Form::plain);
  const Block dw = system.solve(*pole, s, Form::adjoint);
  x.add(1, dx);
  const Eigen::ArrayXd masses = norms_of(system.mass(x, Form::plain));
  const double growth = 1 + std::abs(z - *pole) * masses(kept - 1) / norms_of(loads)(kept - 1);
  const double probe_error = std::max(norms_of(system.mass(dx, Form::plain))(kept) / masses(kept),
                                      norms_of(system.mass(dw, Form::adjoint))(kept) /
                                          norms_of(system.mass(w, Form::adjoint))(kept));
  const double enough = least_part / std::sqrt(static_cast<double>(system.layout().size()));

  // The errors turn the singular vectors, and move each square by 2 s^H dx of itself.
  const Eigen::ArrayXd gains = small.squares.cwiseSqrt();
  const Eigen::ArrayXd dy = transfer_.output_norm().of(transfer_.output(dx)).head(kept);
  const Eigen::ArrayXd df = transfer_.input_norm().of(transfer_.forcing(dw)).head(kept);
  Values values =
      values_from(small.squares, growth * (gains(0) * dy + gains.square() * df), count_);
  const Index listed = std::min(kept, count_);
  values.errors.head(listed).array() +=
      growth * (gains * inner(s, dx).diagonal().head(kept).array().abs()).head(listed);
  if (comm.any(!(probe_error <= enough))) return std::nullopt;
  return Triplets{std::move(values), std::move(inputs), transfer_.output(x.copy(2 * kept))};
}

}  // namespace rakes::amplification
