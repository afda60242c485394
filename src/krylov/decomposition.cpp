#include "krylov/decomposition.hpp"

#include <Eigen/Jacobi>
#include <rakes/error.hpp>

#include "space/lead.hpp"
#include "space/products.hpp"

namespace rakes::krylov {
namespace {

using space::product;
using space::SmallVector;

/// The unit vector t with t^H m = 0, for a (k + 1) x k matrix with at most two subdiagonals.
SmallVector left_null_vector(Small<Complex> m) {
  using Rotation = Eigen::JacobiRotation<Complex>;
  std::vector<std::pair<Index, Rotation>> rotations;
  for (Index j = 0; j < m.cols(); ++j) {
    for (Index i = std::min(j + 2, m.cols()); i > j; --i) {
      if (m(i, j) == 0.0) continue;
      Rotation rotation;
      rotation.makeGivens(m(i - 1, j), m(i, j));
      m.rightCols(m.cols() - j).applyOnTheLeft(i - 1, i, rotation.adjoint());
      rotations.emplace_back(i, rotation);
    }
  }
  SmallVector t = SmallVector::Unit(m.rows(), m.cols());
  for (auto step = rotations.rbegin(); step != rotations.rend(); ++step) {
    t.applyOnTheLeft(step->first - 1, step->first, step->second);
  }
  return t;
}

/// The columns that stand for a complex one in a basis of this type.
template <class Scalar>
Small<Scalar> columns_of(const SmallVector& x, Index count) {
  if constexpr (space::is_complex<Scalar>) {
    return x;
  } else {
    Small<double> parts(x.size(), 2);
    parts << x.real(), x.imag();
    return parts.leftCols(count);
  }
}

}  // namespace

template <class Scalar>
Decomposition<Scalar>::Decomposition(const space::ScaledPencil& pencil, Index capacity)
    : pencil_(pencil), basis_(pencil.layout(), capacity + 1) {}

template <class Scalar>
bool Decomposition<Scalar>::start(space::Block vector) {
  basis_.append(std::move(vector), rounding_level);
  return !is_invariant();
}

// Ruhe's choice: V t is orthogonal to all that a solve with this pole would map back into the
// space.
template <class Scalar>
SmallVector Decomposition<Scalar>::continuation(const shifted::Pole& pole) const {
  const Index k = size() - locked_;
  SmallVector t = SmallVector::Zero(size() + 1);
  t.tail(k + 1) =
      left_null_vector(pole.beta * h_.bottomRightCorner(k + 1, k).template cast<Complex>() -
                       pole.alpha * g_.bottomRightCorner(k + 1, k).template cast<Complex>());
  return t;
}

template <class Scalar>
void Decomposition<Scalar>::expand(Complex value, shifted::FactorCache& solver, Operand operand) {
  const shifted::Pole pole(value);
  const bool uses_a = pole.beta == 0 || (operand == Operand::best && pole.beta < 1);
  const SmallVector t = continuation(pole);
  const space::Block x = basis_.combine(t);
  const Small<Scalar> c = basis_.append(
      solver.solve(value, uses_a ? pencil_.apply_a(x) : pencil_.apply_b(x)), rounding_level);
  if (!c.allFinite()) throw Error("a shifted solve overflowed");
  append_step(pole, uses_a, t, c);
}

template <class Scalar>
void Decomposition<Scalar>::append_step(const shifted::Pole& pole, bool uses_a, SmallVector t,
                                        const Small<Scalar>& c) {
  // (beta A - alpha B) V w = B V t, or A V t.
  SmallVector w = c.col(0).template cast<Complex>();
  if (c.cols() == 2) w += Complex(0, 1) * c.col(1).template cast<Complex>();
  t.conservativeResizeLike(SmallVector::Zero(w.size()));
  const double scale = 1 / (w.norm() + 1);
  SmallVector h = pole.alpha * w;
  SmallVector g = pole.beta * w;
  if (uses_a) {
    g -= t;
  } else {
    h += t;
  }
  append_columns(columns_of<Scalar>(scale * h, c.cols()), columns_of<Scalar>(scale * g, c.cols()));
}

template <class Scalar>
void Decomposition<Scalar>::append_columns(Small<Scalar> h, Small<Scalar> g) {
  const Index k = size();
  if (h.cols() == 2 && h.rows() == k + 1) {
    // Neither part of a complex solve was new, so one column completes the square pair. Take the
    // one that is further from depending on the others.
    Small<Scalar> old(2 * (k + 1), k);
    Small<Scalar> fresh(2 * (k + 1), 2);
    old << h_, g_;
    fresh << h, g;
    for (Index j = 0; j < k; ++j) {
      old.col(j).normalize();
      fresh -= old.col(j) * (old.col(j).adjoint() * fresh);
      old.rightCols(k - j - 1) -= old.col(j) * (old.col(j).adjoint() * old.rightCols(k - j - 1));
    }
    const Index better = fresh.col(1).norm() > fresh.col(0).norm() ? 1 : 0;
    h = h.col(better).eval();
    g = g.col(better).eval();
  }
  const Index columns = k + h.cols();
  h_.conservativeResizeLike(Small<Scalar>::Zero(columns + 1, columns));
  g_.conservativeResizeLike(Small<Scalar>::Zero(columns + 1, columns));
  h_.block(0, k, h.rows(), h.cols()) = h;
  g_.block(0, k, g.rows(), g.cols()) = g;
}

template <class Scalar>
RotatedPair<Scalar> Decomposition<Scalar>::whole(const RotatedPair<Scalar>& active) const {
  RotatedPair<Scalar> all(h_, g_, 0);
  const Index first = active.first;
  const Index k = size() - first;
  all.h.topRightCorner(first, k) = product<Scalar>(h_.topRightCorner(first, k), active.z);
  all.g.topRightCorner(first, k) = product<Scalar>(g_.topRightCorner(first, k), active.z);
  all.h.bottomRightCorner(k + 1, k) = active.h;
  all.g.bottomRightCorner(k + 1, k) = active.g;
  all.q.bottomRightCorner(k + 1, k + 1) = active.q;
  all.z.bottomRightCorner(k, k) = active.z;
  all.kept = first + active.kept;
  return all;
}

template <class Scalar>
void Decomposition<Scalar>::adopt(const RotatedPair<Scalar>& pair) {
  const auto cut = [&] {
    const RotatedPair<Scalar> all = whole(pair);
    h_ = all.h.topLeftCorner(all.kept + 1, all.kept);
    g_ = all.g.topLeftCorner(all.kept + 1, all.kept);
  };
  space::lead(comm(), cut, h_, g_);
  basis_.transform(pair.first, pair.q.leftCols(pair.kept + 1));
}

template <class Scalar>
void Decomposition<Scalar>::lock(RotatedPair<Scalar> schur_form) {
  locked_ = schur_form.kept;
  schur_form.deflate(locked_);
  h_ = schur_form.h.topLeftCorner(locked_ + 1, locked_);
  g_ = schur_form.g.topLeftCorner(locked_ + 1, locked_);
  basis_.transform(0, schur_form.q.topLeftCorner(basis_.size(), locked_));
}

template <class Scalar>
space::Block Decomposition<Scalar>::locked_residuals(const Small<Scalar>& c) const {
  const Small<Scalar> image = product<Scalar>(
      h_.topLeftCorner(locked_, locked_),
      g_.topLeftCorner(locked_, locked_).template triangularView<Eigen::Upper>().solve(c));
  space::Block residuals = pencil_.apply_a(basis_.times(c), space::Form::plain, c.cols());
  residuals.add(-1, pencil_.apply_b(basis_.times(image), space::Form::plain, c.cols()));
  return residuals;
}

template <class Scalar>
void Decomposition<Scalar>::load(Small<Scalar> h, Small<Scalar> g, Index locked, Index vectors,
                                 const std::function<void(double*)>& read) {
  h_ = std::move(h);
  g_ = std::move(g);
  locked_ = locked;
  basis_.assign(vectors, read);
}

template class Decomposition<double>;
template class Decomposition<Complex>;

}  // namespace rakes::krylov
