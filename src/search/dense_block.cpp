#include "search/dense_block.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <rakes/dense.hpp>

#include "claim/clusters.hpp"
#include "problem/bands.hpp"
#include "search/error_estimate.hpp"

namespace rakes::search {
namespace {

using claim::Complex;
using claim::epsilon;
using space::Index;
using space::Small;
using space::SmallVector;
using space::view;

/// Rounding moves a blurred infinite eigenvalue by a good part of itself, and a finite one by less
/// than this share.
constexpr double finite_within = 1e-2;
/// Eigenvalues within this multiple of the largest row ratio are taken to be finite.
constexpr double doubtful_beyond = 3;
/// Where the kernel has found an eigenvalue infinite, it is at least this many units out: that is
/// how far rounding moves one of index 2.
constexpr double least_infinite = 1e7;
/// A vector is scaled down before it grows beyond this.
constexpr double largest_entry = 1e100;

template <class T>
T entry_of(const space::Values& values, std::size_t k) {
  if constexpr (space::is_complex<T>) {
    return values[k];
  } else {
    return values.real[k];
  }
}

struct RowSizes {
  explicit RowSizes(const DiagonalBlock& block)
      : a(Eigen::VectorXd::Zero(block.size())), b(Eigen::VectorXd::Zero(block.size())) {
    block.for_each([&](Index i, Index, std::size_t k) {
      a[i] += block.pencil.a.magnitude(k);
      b[i] += block.pencil.b.magnitude(k);
    });
    double exponents = 0;
    double count = 0;
    for (Index i = 0; i < a.size(); ++i) {
      if (a[i] == 0 || b[i] == 0) continue;
      ratios.add(a[i], b[i]);
      exponents += std::log2(a[i] / b[i]);
      ++count;
    }
    if (count > 0) typical = std::exp2(std::round(exponents / count));
  }

  Eigen::VectorXd a;
  Eigen::VectorXd b;
  problem::RowRatios ratios;
  double typical = 1;
};

/// The eigenvalues, and the right and left vectors, of the block itself.
struct Eigensystem {
  std::vector<Complex> values;
  Small<Complex> right;
  Small<Complex> left;
};

template <class T>
std::optional<Eigensystem> eigensystem(const DiagonalBlock& block, const RowSizes& sizes,
                                       double unit, const std::function<void()>& monitor) {
  const Index n = block.size();
  const Eigen::VectorXd rows = (sizes.a + unit * sizes.b).unaryExpr([](double size) {
    return size > 0 ? 1 / space::power_of_two_near(size) : 1;
  });
  Small<T> a = Small<T>::Zero(n, n);
  Small<T> b = Small<T>::Zero(n, n);
  block.for_each([&](Index i, Index j, std::size_t k) {
    a(i, j) = rows[i] * entry_of<T>(block.pencil.a, k);
    b(i, j) = rows[i] * unit * entry_of<T>(block.pencil.b, k);
  });
  Small<T> q = Small<T>::Identity(n, n);
  Small<T> z = q;
  const dense::Pair<T> pair{view(a), view(b), view(q), view(z)};
  const dense::Balancing balancing = dense::balance(pair);
  dense::SchurOptions options;
  options.monitor = monitor;
  const dense::SchurReport report = dense::schur(pair, options);
  if (report.status != dense::Status::converged) return std::nullopt;

  Eigensystem system{{}, Small<Complex>(n, n), Small<Complex>(n, n)};
  for (const dense::Ratio& ratio : report.eigenvalues)
    system.values.push_back(ratio.value() * unit);
  dense::right_eigenvectors(pair, view(system.right));
  monitor();
  dense::left_eigenvectors(pair, view(system.left));
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      system.right(i, j) *= balancing.cols[static_cast<std::size_t>(i)];
      system.left(i, j) *= balancing.rows[static_cast<std::size_t>(i)] * rows[i];
    }
  }
  return system;
}

double error_of(const DiagonalBlock& block, Complex value, const SmallVector& x,
                const SmallVector& y) {
  SmallVector ax = SmallVector::Zero(x.size());
  SmallVector bx = ax;
  const auto sizes_of = [](const SmallVector& v) -> Eigen::VectorXd {
    return v.cwiseAbs2().cwiseSqrt();
  };
  const Eigen::VectorXd x_sizes = sizes_of(x);
  const Eigen::VectorXd y_sizes = sizes_of(y);
  const double size = std::abs(value);
  ErrorTerms terms;
  block.for_each([&](Index i, Index j, std::size_t k) {
    const Complex a = block.pencil.a[k];
    const Complex b = block.pencil.b[k];
    ax[i] += a * x[j];
    bx[i] += b * x[j];
    terms.entries += y_sizes[i] * (claim::modulus(a) + size * claim::modulus(b)) * x_sizes[j];
  });
  terms.residual = y_sizes.dot(sizes_of(ax - value * bx));
  terms.overlap = std::abs(y.dot(bx));
  return terms.error();
}

/// Adds the values of the band that are surely finite, and lowers the radius below the others.
void add_band(const DiagonalBlock& block, const Eigensystem& system, const problem::Band& band,
              double largest_ratio, BlockSpectrum& spectrum) {
  std::vector<claim::Value> values;
  double furthest = 0;
  bool has_infinite = false;
  for (Index j = 0; j < block.size(); ++j) {
    const Complex value = system.values[static_cast<std::size_t>(j)];
    const double size = std::abs(value);
    has_infinite = has_infinite || !std::isfinite(size);
    if (!std::isfinite(size) || !band.holds(size)) continue;
    const double error = error_of(block, value, system.right.col(j), system.left.col(j));
    if (size > doubtful_beyond * largest_ratio && !(error <= finite_within * size)) {
      spectrum.radius = std::min(spectrum.radius, size / 2);
      continue;
    }
    furthest = std::max(furthest, size);
    values.push_back(claim::estimated(value, error, band.unit));
    spectrum.vectors.emplace_back(system.right.col(j));
  }
  if (has_infinite && std::isinf(band.outer)) {
    spectrum.radius = std::min(spectrum.radius, std::max(least_infinite * band.unit, 2 * furthest));
  }
  for (const bool flag : claim::join_clusters(values)) spectrum.is_clustered.push_back(flag);
  spectrum.values.insert(spectrum.values.end(), values.begin(), values.end());
}

std::optional<BlockSpectrum> spectrum_of_entry(const DiagonalBlock& block) {
  Complex a = 0;
  Complex b = 0;
  block.for_each([&](Index, Index, std::size_t k) {
    a = block.pencil.a[k];
    b = block.pencil.b[k];
  });
  if (b == 0.0) return a == 0.0 ? std::nullopt : std::optional(BlockSpectrum{});
  const Complex value = dense::Ratio{a, b}.value();
  const double size = std::abs(value);
  return BlockSpectrum{{claim::estimated(value, 2 * epsilon * size, size > 0 ? size : 1)},
                       {false},
                       {SmallVector::Ones(1)}};
}

/// Solves with the block at the value. If that is an eigenvalue of this block too, it moves by a
/// rounding error, and the solution is huge.
SmallVector solve_at(const DiagonalBlock& block, const claim::Value& value,
                     const SmallVector& rhs) {
  const double size = std::abs(value.value) + value.scale;
  for (double offset = 0;; offset = std::max(4 * offset, epsilon * (size > 0 ? size : epsilon))) {
    Small<Complex> matrix = Small<Complex>::Zero(block.size(), block.size());
    block.for_each([&](Index i, Index j, std::size_t k) {
      matrix(i, j) = block.pencil.a[k] - (value.value + offset) * block.pencil.b[k];
    });
    SmallVector x = matrix.partialPivLu().solve(rhs);
    if (x.allFinite() || offset > size + 1) return x;
  }
}

}  // namespace

std::optional<BlockSpectrum> spectrum_of(const DiagonalBlock& block, double circle,
                                         const std::function<void()>& monitor) {
  if (block.size() == 1) return spectrum_of_entry(block);
  const RowSizes sizes(block);
  const bool is_real = block.pencil.a.imag.empty() && block.pencil.b.imag.empty();
  BlockSpectrum spectrum;
  std::vector<problem::Band> bands = problem::bands_of(sizes.ratios, sizes.typical, circle);
  for (std::size_t k = 0; k < bands.size(); ++k) {
    problem::Band& band = bands[k];
    const auto system = is_real ? eigensystem<double>(block, sizes, band.unit, monitor)
                                : eigensystem<Complex>(block, sizes, band.unit, monitor);
    if (!system) return std::nullopt;
    if (k + 1 < bands.size()) {
      std::vector<double> moduli;
      for (const Complex value : system->values) moduli.push_back(std::abs(value));
      band.outer = bands[k + 1].inner = problem::edge_clear_of(moduli, band.outer, true);
    }
    add_band(block, *system, band, std::max(sizes.ratios.most, sizes.typical), spectrum);
  }
  if (sizes.b.isZero(0)) spectrum.radius = claim::infinity;
  return spectrum;
}

SmallVector whole_vector(const DiagonalBlock& block, const claim::Value& value,
                         const SmallVector& own) {
  const problem::Gathered& pencil = block.pencil;
  const problem::BlockForm& form = block.form;
  SmallVector x = SmallVector::Zero(static_cast<Index>(pencil.rows()));
  const auto row_of = [&](std::size_t number, Index i) {
    return form.rows[form.starts[number] + static_cast<std::size_t>(i)];
  };
  const auto store = [&](std::size_t number, const SmallVector& part) {
    for (Index i = 0; i < part.size(); ++i) x[static_cast<Index>(row_of(number, i))] = part[i];
    const double largest = part.cwiseAbs().maxCoeff();
    if (largest > largest_entry) x *= 1 / largest;
  };
  store(block.number, own);
  SmallVector rhs;
  for (std::size_t number = block.number + 1; number < form.blocks(); ++number) {
    const DiagonalBlock later{pencil, form, number};
    rhs.setZero(later.size());
    for (Index i = 0; i < rhs.size(); ++i) {
      pencil.for_row(row_of(number, i), [&](std::size_t j, std::size_t k) {
        rhs[i] -= (pencil.a[k] - value.value * pencil.b[k]) * x[static_cast<Index>(j)];
      });
    }
    if ((rhs.array() != 0.0).any()) store(number, solve_at(later, value, rhs));
  }
  return x * (1 / x.cwiseAbs().maxCoeff());
}

}  // namespace rakes::search
