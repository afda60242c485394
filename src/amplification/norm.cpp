#include "amplification/norm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "space/probing.hpp"

namespace rakes::amplification {
namespace {

/// A file with six digits leaves a weight this far from Hermitian and semidefinite.
constexpr double blemish = 1e-5;
constexpr Index lanczos_steps = 60;
/// Of conjugate gradients: the relative residual, and the curvature of a direction that counts as
/// one of the null space.
constexpr double solved_within = 1e-10;
constexpr double flat_below = 1e-15;
constexpr int most_iterations = 100000;
/// A verdict on the weight does not depend on the user's seed.
constexpr std::uint64_t probe_seed = 0x776569676874;

}  // namespace

Norm::Norm(const space::Layout& layout, const Matrix& given, const Matrix& b, std::string name)
    : layout_(layout), name_(std::move(name)) {
  if (!is_empty(given)) {
    if (const std::string fault = adopt(given); !fault.empty())
      throw InputError(fmt::format("{} must be Hermitian and semidefinite, but {}", name_, fault));
    kind_ = Weight::given;
  } else if (!is_empty(b) && space::layout_of(Pencil(b)).size() == layout.size() &&
             adopt(b).empty()) {
    kind_ = Weight::mass;
  } else {
    matrix_ = {};
  }
}

std::string Norm::adopt(const Matrix& matrix) {
  matrix_ = matrix;
  scales_ = space::row_norms(layout_, [&](const Block& x) { return space::multiply(matrix, x); });
  const auto holds = [&](auto&& test) {
    return layout_.comm().any(std::any_of(scales_.begin(), scales_.end(), test));
  };
  if (holds([](double size) { return !std::isfinite(size); })) return "it holds NaN or Inf";
  if (!holds([](double size) { return size > 0; })) return "it is zero";
  for (double& size : scales_) {
    is_seen_.push_back(size > 0 ? 1 : 0);
    size = size > 0 ? 1 / std::sqrt(size) : 0;
  }

  // An entry in the column of a zero row shows only without the scaling.
  Block x = Block::gaussian(layout_, 2, probe_seed, 0);
  Block skew = balanced_product(x);
  const double size = skew.norm();
  skew.add(-1, balanced_product(x, Form::adjoint));
  Block unseen = copy_of(x);
  x.scale_rows(is_seen_);
  unseen.add(-1, x);
  if (skew.norm() > blemish * size || mapped(matrix, unseen).norm() > 0)
    return "it is not Hermitian";
  return is_semidefinite() ? "" : "it has a negative eigenvalue";
}

Block Norm::balanced_product(const Block& x, Form form) const {
  Block y = copy_of(x);
  y.scale_rows(scales_);
  y = mapped(matrix_, y, form);
  y.scale_rows(scales_);
  return y;
}

// Lanczos' values lie within the spectrum, even once its vectors have lost their orthogonality.
bool Norm::is_semidefinite() const {
  Small tridiagonal = Small::Zero(lanczos_steps + 1, lanczos_steps + 1);
  Block v = Block::gaussian(layout_, 2, probe_seed, 1);
  v.scale(1 / v.norm());
  Block previous = copy_of(v);
  double beta = 0;
  for (Index k = 0; k < lanczos_steps && (k == 0 || beta > blemish); ++k) {
    Block w = balanced_product(v);
    w.add(-beta, previous);
    tridiagonal(k, k) = inner(v, w)(0, 0).real();
    if (k > 0) tridiagonal(k - 1, k) = beta;
    w.add(-tridiagonal(k, k), v);
    beta = w.norm();
    if (beta > 0) w.scale(1 / beta);
    previous = std::exchange(v, std::move(w));
  }
  return layout_.comm().min(hermitian_eigen(tridiagonal).values.minCoeff()) > -blemish;
}

Block Norm::weigh(const Block& x) const {
  return kind_ == Weight::identity ? copy_of(x) : mapped(matrix_, x);
}

Eigen::VectorXd Norm::of(const Block& x) const {
  return inner(x, weigh(x)).diagonal().real().cwiseAbs().cwiseSqrt();
}

void Norm::clear_unseen(Block& x) const {
  if (kind_ != Weight::identity) x.scale_rows(is_seen_);
}

// Conjugate gradients, for each vector. They need no definiteness if the system has a solution.
Block Norm::unweigh(const Block& rhs) const {
  if (kind_ == Weight::identity) return copy_of(rhs);
  const auto refusal = [&] {
    return InputError(fmt::format(
        "{} is singular where it must not be: an input of zero norm has a response, so the gain is "
        "infinite. Give a weight that sees the whole input",
        name_));
  };
  Block r = copy_of(rhs);
  r.scale_rows(is_seen_);
  Block unseen = copy_of(rhs);
  unseen.add(-1, r);
  if (unseen.norm() > blemish * r.norm()) throw refusal();

  r.scale_rows(scales_);
  Block x(layout_, r.columns());
  x.set_zero();
  Block p = copy_of(r);
  Eigen::ArrayXd squares = norms_of(r).array().square();
  const Eigen::ArrayXd enough = solved_within * solved_within * squares;
  for (int iteration = 0; (squares > enough).any(); ++iteration) {
    const Block q = balanced_product(p);
    const Eigen::ArrayXd curvature = inner(p, q).diagonal().real();
    const Eigen::Array<bool, Eigen::Dynamic, 1> is_active = squares > enough;
    if (iteration == most_iterations ||
        (is_active && curvature <= flat_below * norms_of(p).array().square()).any())
      throw refusal();
    const Eigen::VectorXd steps = is_active.select(squares / curvature, 0);
    x.add(1, scaled(p, steps));
    r.add(-1, scaled(q, steps));
    const Eigen::ArrayXd before = std::exchange(squares, norms_of(r).array().square().eval());
    p = scaled(p, is_active.select(squares / before, 0));
    p.add(1, r);
  }
  x.scale_rows(scales_);
  return x;
}

}  // namespace rakes::amplification
