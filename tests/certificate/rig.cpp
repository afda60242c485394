#include "certificate/rig.hpp"

namespace rakes::test {
namespace {

using certificate::width;
using space::SmallVector;

/// By Gram-Schmidt, twice.
Dense orthonormal(Dense x) {
  for (Index j = 0; j < x.cols(); ++j) {
    for (Index i = 0; i < 2 * j; ++i) x.col(j) -= x.col(i % j) * x.col(i % j).dot(x.col(j));
    x.col(j).normalize();
  }
  return x;
}

}  // namespace

Rig::Rig(const Problem& problem)
    : bench_(problem),
      draw_{bench_.pencil.mass_weights()},
      mass_(bench_.pencil, draw_.weights, width),
      locked_(a().rows(), 0),
      residuals_(a().rows(), 0) {
  space::Block weights(bench_.pencil.layout(), 1);
  std::copy(draw_.weights.begin(), draw_.weights.end(), weights.column(0));
  weights_ = gathered(weights).real();
}

Dense Rig::whole(const space::Block& block) const {
  Dense vectors(a().rows(), block.columns() / 2);
  for (Index j = 0; j < vectors.cols(); ++j)
    vectors.col(j) = gathered(block.vector(j, vectors.cols()));
  return vectors;
}

space::Block Rig::spread(const Dense& vectors) const {
  space::Block block(bench_.pencil.layout(), 2 * vectors.cols());
  for (Index j = 0; j < vectors.cols(); ++j) {
    for (Index i = 0; i < block.rows(); ++i) {
      const Complex entry = vectors(block.layout().global_id(i), j);
      block.column(2 * j)[i] = entry.real();
      block.column(2 * j + 1)[i] = entry.imag();
    }
  }
  return block;
}

void Rig::lock(const Dense& vectors) {
  locked_ = orthonormal(vectors);
  const Dense images = orthonormal(b() * locked_);
  residuals_ = a() * locked_;
  residuals_ -= images * (images.adjoint() * residuals_);
}

void Rig::start(std::uint64_t seed) {
  draw_.seed = seed;
  const auto vectors = [this](Index first, Index count) {
    return spread(locked_.middleCols(first, count));
  };
  const auto error = [this](const space::Block& w) {
    return spread((ignores_locking_error ? 0.0 : 1.0) * residuals_ *
                  (locked_.adjoint() * whole(w)));
  };
  process_.emplace(bench_.pencil, certificate::Deflation{locked_.cols(), vectors, error}, draw_,
                   mass_, 8);
}

space::Block Rig::solve(Complex pole, const space::Block& rhs) {
  if (!spoil) return bench_.cache.solve(pole, rhs, shifted::Side::plain, width);
  Dense spoilt = whole(rhs);
  spoil(spoilt);
  return bench_.cache.solve(pole, spread(spoilt), shifted::Side::plain, width);
}

void Rig::expand(Complex pole, int steps) {
  certificate::BlockProcess& process = process_.value();
  for (int step = 0; step < steps && !process.is_invariant(); ++step) {
    process.append(solve(pole, process.right_hand_side(pole)));
  }
  while (process.needs_probe())
    process.continue_probe(solve(pole, process.probe_right_hand_side()), 1e-10);
}

Dense Rig::start_block() const {
  const Dense raw = whole(space::Block::gaussian(bench_.pencil.layout(), 2 * width, draw_.seed, 0));
  return weights_.cwiseSign().asDiagonal() * raw;
}

Dense Rig::represented_start() const { return whole(process_.value().basis().times(relation().f)); }

double Rig::worst_ratio(const certificate::Relation& relation) const {
  const Spectrum spectrum = lapack_spectrum(deflated_a(), b());
  const Dense start = start_block();
  double worst = 0;
  for (std::size_t j = 0; j < spectrum.values.size(); ++j) {
    const Complex z = spectrum.values[j];
    SmallVector y = (b().adjoint() * spectrum.left.col(static_cast<Index>(j))).normalized();
    if ((y.adjoint() * locked_).norm() > 1e-6 || std::abs(z) > 1e4) continue;
    for (Index i = 0; i < y.size(); ++i) y(i) = weights_(i) > 0 ? y(i) / weights_(i) : 0;
    const double truth = (y.normalized().adjoint() * start).norm();
    const double ratio = truth / bound_at(relation, z);
    EXPECT_FALSE(std::isnan(ratio)) << "at " << z;
    worst = std::max(worst, ratio);
    if (ratio > 1) continue;
    for (const Complex offset : {Complex(1e-3, 0), Complex(0.05, 0.1), Complex(1, -1)}) {
      const double radius =
          certificate::reach_about(relation, z + offset, 0.999 * truth, 1e9).radius;
      EXPECT_LT(radius, std::abs(offset)) << "about " << z;
    }
  }
  return worst;
}

double bound_at(const certificate::Relation& relation, Complex z) {
  const certificate::Reach reach = certificate::reach_about(relation, z, 0, 0);
  return reach.residual + reach.noise;
}

}  // namespace rakes::test
