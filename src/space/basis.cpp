#include "space/basis.hpp"

#include <algorithm>
#include <cmath>

#include "space/products.hpp"

namespace rakes::space {
namespace {

using Complex = std::complex<double>;

/// If the second projection leaves less than this share of the squared norm, what the first left
/// was rounding error, and the vector lies in the span (Kahan's "twice is enough").
constexpr double least_surviving_share = 0.25;

/// A block takes one more pass for each eight digits by which its columns cancel.
constexpr int most_block_passes = 4;
/// One pass is enough if it leaves this share of a squared norm.
constexpr double harmless_cancellation = 1e-10;

/// The Cholesky factor R of a Gram matrix, and its inverse. A pivot that is lost in rounding is
/// raised, and one below `least` leaves its row of R and its column of the inverse zero.
template <class Scalar>
struct Cholesky {
  Cholesky(const Small<Scalar>& gram, double least)
      : r(Small<Scalar>::Zero(gram.rows(), gram.cols())), inverse(r) {
    for (Index j = 0; j < r.cols(); ++j) {
      const double square = std::real(gram(j, j));
      const double pivot = std::max(square - r.col(j).squaredNorm(), 1e-14 * square);
      smallest_pivot = std::min(smallest_pivot, pivot);
      if (pivot <= least) continue;
      ++rank;
      inverse.col(j) = (Small<Scalar>::Identity(r.rows(), r.cols()).col(j) - inverse * r.col(j)) /
                       std::sqrt(pivot);
      for (Index l = j + 1; l < r.cols(); ++l) {
        r(j, l) = (gram(j, l) - r.col(j).head(j).dot(r.col(l).head(j))) / std::sqrt(pivot);
      }
      r(j, j) = std::sqrt(pivot);
    }
  }

  Small<Scalar> r;
  Small<Scalar> inverse;
  double smallest_pivot = std::numeric_limits<double>::infinity();
  Index rank = 0;
};

/// Collective. Replaces two columns by nearly orthogonal ones, the longer first, and returns the
/// matrix that gives the old columns from the new.
Small<double> separate(Block& w) {
  Small<double> gram = inner_products(w, 2, w);
  w.layout().comm().sum(gram.data(), 4);
  const Index longer = gram(1, 1) > gram(0, 0) ? 1 : 0;
  const double overlap = gram(longer, longer) > 0 ? gram(0, 1) / gram(longer, longer) : 0;
  double* x = w.column(0);
  double* y = w.column(1);
  if (longer == 1) std::swap_ranges(x, x + w.rows(), y);
  for (Index i = 0; i < w.rows(); ++i) y[i] -= overlap * x[i];
  Small<double> old_from_new(2, 2);
  old_from_new.col(longer) << 1, 0;
  old_from_new.col(1 - longer) << overlap, 1;
  return old_from_new;
}

}  // namespace

template <class Scalar>
Basis<Scalar>::Basis(const Layout& layout, Index capacity) : columns_(layout, width * capacity) {}

template <class Scalar>
Block Basis<Scalar>::combine(const SmallVector& y) const {
  Small<double> coefficients;
  if constexpr (is_complex<Scalar>) {
    coefficients = as_real(Small<Complex>(y));
  } else {
    coefficients.resize(y.size(), y.imag().isZero(0) ? 1 : 2);
    coefficients.col(0) = y.real();
    if (coefficients.cols() == 2) coefficients.col(1) = y.imag();
  }
  return combined(columns_, coefficients);
}

template <class Scalar>
Block Basis<Scalar>::times(const Small<Scalar>& c) const {
  return combined(columns_, as_real(c));
}

template <class Scalar>
Small<Scalar> Basis<Scalar>::coefficients(Index count, const Block& w) const {
  return summed<Scalar>(layout().comm(), inner_products(columns_, width * count, w));
}

// Block Gram-Schmidt with Cholesky QR: Carson, Lund, Rozloznik and Thomas, Linear Algebra Appl. 638
// (2022). The sweep that gives V^H W also gives the last block's part of V^H V. With that known, no
// loss of orthogonality is handed on, and one pass is as a rule enough: Swirydowicz, Langou,
// Ananthan, Yang and Thomas, Numer. Linear Algebra Appl. 28 (2021).
template <class Scalar>
std::pair<Small<Scalar>, Index> Basis<Scalar>::append_block(Block w) {
  const Comm& comm = layout().comm();
  const Index vectors = w.columns() / width;
  const Index k = size_;
  const auto gram_of = [&] { return summed<Scalar>(comm, inner_products(w, w.columns(), w)); };
  Small<Scalar> c = Small<Scalar>::Zero(k + vectors, vectors);
  c.bottomRows(vectors).setIdentity();
  const auto normalise = [&](const Cholesky<Scalar>& factor) {
    multiply_in_place(w, 0, as_real(factor.inverse));
    c.bottomRows(vectors) = product<Scalar>(factor.r, c.bottomRows(vectors));
  };
  reserve(width * (k + vectors));
  const auto copy_behind = [&] {
    for (Index j = 0; j < w.columns(); ++j)
      std::copy_n(w.column(j), w.rows(), columns_.column(width * k + j));
  };

  Index rank = 0;
  for (int pass = 1; pass <= most_block_passes; ++pass) {
    copy_behind();
    const Index known = defect_.rows();
    const Small<Scalar> sums =
        summed<Scalar>(comm, inner_products(columns_, width * k, columns_, width * known,
                                            width * (k - known + vectors)));
    defect_.conservativeResize(k, k);
    defect_.rightCols(k - known) =
        sums.leftCols(k - known) - Small<Scalar>::Identity(k, k).rightCols(k - known);
    defect_.bottomLeftCorner(k - known, known) = defect_.topRightCorner(known, k - known).adjoint();
    const Small<Scalar> along =
        sums.rightCols(vectors) - product<Scalar>(defect_, sums.rightCols(vectors));
    add_combination(columns_, -as_real(along), w);
    c.topRows(k) += product<Scalar>(along, c.bottomRows(vectors));

    const Small<Scalar> gram = gram_of();
    const Cholesky<Scalar> factor(gram, pass == most_block_passes ? least_surviving_share : 0);
    normalise(factor);
    rank = factor.rank;
    if (factor.smallest_pivot >
        harmless_cancellation * (along.squaredNorm() + std::real(gram.trace()))) {
      normalise(Cholesky<Scalar>(gram_of(), 0));
      break;
    }
  }
  copy_behind();
  size_ += vectors;
  // A zero vector may have any coefficient. A tiny one keeps C's rank full.
  for (Index j = 0; j < vectors; ++j) {
    Scalar& pivot = c(k + j, j);
    if (pivot == 0.0) pivot = std::numeric_limits<double>::epsilon() * (c.col(j).norm() + 1);
  }
  return {c, rank};
}

template <class Scalar>
typename Basis<Scalar>::Projection Basis<Scalar>::project_out(Block& w) const {
  const Index count = width * size_;
  Small<double> sums(count + w.columns(), w.columns());
  sums << inner_products(columns_, count, w), inner_products(w, w.columns(), w);
  layout().comm().sum(sums.data(), static_cast<std::size_t>(sums.size()));

  Projection projection;
  if constexpr (is_complex<Scalar>) {
    projection.coefficients.resize(size_, 1);
    for (Index j = 0; j < size_; ++j) {
      projection.coefficients(j, 0) = {sums(2 * j, 0) + sums(2 * j + 1, 1),
                                       sums(2 * j, 1) - sums(2 * j + 1, 0)};
    }
    projection.gram = Small<double>::Constant(1, 1, sums.bottomRows(2).trace());
  } else {
    projection.coefficients = sums.topRows(count);
    projection.gram = sums.bottomRows(w.columns());
  }
  add_combination(columns_, -as_real(projection.coefficients), w);
  return projection;
}

template <class Scalar>
Small<Scalar> Basis<Scalar>::append(Block w, double rounding) {
  if (w.columns() < width) w = w.copy(width);
  const Index vectors = w.columns() / width;
  const Projection first = project_out(w);
  const Small<double> unmix = vectors == 2 ? separate(w) : Small<double>::Identity(1, 1);
  const Projection second = project_out(w);

  // The Cholesky factor of the Gram matrix of what is left, stopped at a negligible pivot.
  const Small<double> left =
      second.gram - (second.coefficients.adjoint() * second.coefficients).real();
  const double negligible = rounding * (std::sqrt(first.gram.trace()) + 1);
  Small<double> factor = Small<double>::Zero(vectors, vectors);
  Index added = 0;
  while (added < vectors && size_ + added < layout().size()) {
    const double square = left(added, added) - factor.col(added).squaredNorm();
    if (!(square > negligible * negligible &&
          square >= least_surviving_share * second.gram(added, added))) {
      break;
    }
    factor(added, added) = std::sqrt(square);
    if (added + 1 < vectors) factor(0, 1) = left(0, 1) / factor(0, 0);
    ++added;
  }

  Small<Scalar> c(size_ + added, vectors);
  c.topRows(size_) = first.coefficients + second.coefficients * unmix;
  c.bottomRows(added) = factor.topRows(added) * unmix;
  Small<double> inverse = Small<double>::Zero(vectors, added);
  for (Index j = 0; j < added; ++j) inverse(j, j) = 1 / factor(j, j);
  if (added == 2) inverse(0, 1) = -factor(0, 1) * inverse(0, 0) * inverse(1, 1);
  store(w, as_real(Small<Scalar>(inverse.cast<Scalar>())));
  return c;
}

template <class Scalar>
void Basis<Scalar>::reserve(Index columns) {
  if (columns <= columns_.columns()) return;
  Block roomier(layout(), 2 * columns);
  for (Index j = 0; j < width * size_; ++j) {
    std::copy_n(columns_.column(j), roomier.rows(), roomier.column(j));
  }
  columns_ = std::move(roomier);
}

template <class Scalar>
void Basis<Scalar>::assign(Index size, const std::function<void(double*)>& fill) {
  size_ = 0;
  defect_.resize(0, 0);
  reserve(width * size);
  for (Index j = 0; j < width * size; ++j) fill(columns_.column(j));
  size_ = size;
}

template <class Scalar>
void Basis<Scalar>::store(const Block& w, const Small<double>& combination) {
  if (combination.cols() == 0) return;
  const Index used = width * size_;
  reserve(used + combination.cols());
  const Block fresh = combined(w, combination);
  for (Index j = 0; j < fresh.columns(); ++j) {
    std::copy_n(fresh.column(j), w.rows(), columns_.column(used + j));
  }
  size_ += combination.cols() / width;
}

template <class Scalar>
void Basis<Scalar>::transform(Index first, const Small<Scalar>& q) {
  multiply_in_place(columns_, width * first, as_real(q));
  size_ = first + q.cols();
}

template class Basis<double>;
template class Basis<Complex>;

}  // namespace rakes::space
