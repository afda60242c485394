#include "polynomial/definite.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <new>

#include "shifted/stopwatch.hpp"
#include "space/gather.hpp"
#include "space/memory.hpp"

namespace rakes::polynomial {
namespace {

using Index = Eigen::Index;
template <class T>
using Sparse = Eigen::SparseMatrix<T, Eigen::ColMajor, Index>;

constexpr double epsilon = std::numeric_limits<double>::epsilon();
/// What is taken off a diagonal near 1 before it is factorised. The first that works gives the best
/// bound, and the last suits the narrow bands of a beam.
constexpr std::array<double, 3> margins = {1e-6, 1e-10, 1e-13};
/// K and M with a larger skew part than this share of their norms are not tried.
constexpr double most_asymmetry = 1e-12;
/// The factorisation is unblocked and cannot be stopped. These are a few minutes of it.
constexpr double most_operations = 2e11;
constexpr double share_of_memory = 0.4;
/// An entry of a coefficient is held in several copies on rank 0.
constexpr double bytes_per_entry = 150;
/// Beyond this exponent, the products below could overflow or underflow.
constexpr int widest_exponent = 200;

/// A coefficient, on rank 0.
struct Gathered {
  space::GatheredPattern pattern;
  space::Values values;
};

template <class T>
Sparse<T> sparse_of(const Gathered& matrix) {
  const std::vector<std::size_t>& offsets = matrix.pattern.offsets;
  std::vector<Eigen::Triplet<T, Index>> entries;
  for (std::size_t i = 0; i + 1 < offsets.size(); ++i) {
    for (std::size_t k = offsets[i]; k < offsets[i + 1]; ++k) {
      T value = matrix.values.real[k];
      if constexpr (std::is_same_v<T, Complex>) value = matrix.values[k];
      entries.emplace_back(static_cast<Index>(i), Index{matrix.pattern.columns[k]}, value);
    }
  }
  const auto order = static_cast<Index>(offsets.size() - 1);
  Sparse<T> sparse(order, order);
  sparse.setFromTriplets(entries.begin(), entries.end());
  return sparse;
}

/// Calls visit(row, column, value), which may change the value.
template <class Matrix, class Visit>
void for_each_entry(Matrix& matrix, Visit&& visit) {
  for (Index j = 0; j < matrix.outerSize(); ++j) {
    for (Index k = matrix.outerIndexPtr()[j]; k < matrix.outerIndexPtr()[j + 1]; ++k)
      visit(matrix.innerIndexPtr()[k], j, matrix.valuePtr()[k]);
  }
}

/// The largest sum of magnitudes in a row or a column, which bounds the 2-norm.
template <class T>
double norm_of(const Sparse<T>& matrix) {
  Eigen::VectorXd rows = Eigen::VectorXd::Zero(matrix.rows());
  Eigen::VectorXd columns = rows;
  for_each_entry(matrix, [&](Index i, Index j, T value) {
    rows[i] += std::abs(value);
    columns[j] += std::abs(value);
  });
  return std::max(rows.maxCoeff(), columns.maxCoeff());
}

/// The powers of two that bring a diagonal near 1 from both sides; 1 for a zero.
Eigen::VectorXd scales_for(const Eigen::VectorXd& diagonal) {
  return diagonal.unaryExpr(
      [](double d) { return d == 0 ? 1.0 : std::ldexp(1.0, -std::ilogb(d) / 2); });
}

template <class T>
void scale(Sparse<T>& matrix, const Eigen::VectorXd& scales) {
  for_each_entry(matrix, [&](Index i, Index j, T& value) { value *= scales[i] * scales[j]; });
}

template <class T>
class Cholesky : public Eigen::SimplicialLLT<Sparse<T>> {
 public:
  /// After analyzePattern().
  bool is_affordable(double megabytes) const {
    const Sparse<T>& factor = this->m_matrix;
    Eigen::VectorXd lengths(factor.cols());
    for (Index j = 0; j < factor.cols(); ++j) {
      lengths[j] = static_cast<double>(factor.col(j).nonZeros());
    }
    return lengths.squaredNorm() <= most_operations &&
           1e-6 * (sizeof(T) + sizeof(Index)) * lengths.sum() <= megabytes;
  }

  /// After factorize(). Bounds the 2-norm of L L^H minus the matrix by g |L| |L|^H, where g allows
  /// for the longest inner product: Higham, Accuracy and Stability of Numerical Algorithms, 10.1.
  double rounding_error() const {
    const Sparse<T>& factor = this->m_matrix;
    Eigen::VectorXd columns = Eigen::VectorXd::Zero(factor.rows());
    Eigen::VectorXd rows = columns;
    Eigen::VectorXd lengths = columns;
    for_each_entry(factor, [&](Index, Index j, T value) { columns[j] += std::abs(value); });
    for_each_entry(factor, [&](Index i, Index j, T value) {
      rows[i] += std::abs(value) * columns[j];
      ++lengths[i];
    });
    if (!rows.allFinite()) return std::numeric_limits<double>::infinity();
    return (lengths.maxCoeff() + 8) * epsilon * rows.maxCoeff();
  }
};

/// A coefficient as its Hermitian part, and bounds on the 2-norms of the whole and the skew part.
template <class T>
struct Parts {
  explicit Parts(const Sparse<T>& matrix) : norm(norm_of(matrix)) {
    const Sparse<T> adjoint = matrix.adjoint();
    hermitian = (matrix + adjoint) * T(0.5);
    skew = norm_of<T>((matrix - adjoint) * T(0.5));
  }

  Sparse<T> hermitian;
  double norm;
  double skew = 0;
};

/// A positive bound below the eigenvalues of a Hermitian matrix, or else zero. It takes `excess`
/// off the diagonal first.
template <class T>
double least_eigenvalue(Sparse<T> matrix, double excess, double megabytes, Counts& counts) {
  const Eigen::VectorXd diagonal = matrix.diagonal().real();
  if (!(diagonal.minCoeff() > excess)) return 0;
  const Eigen::VectorXd scales = scales_for(diagonal);
  for_each_entry(matrix, [&](Index i, Index j, T& value) { value -= i == j ? excess : 0; });
  scale(matrix, scales);
  // For the rounding of the Hermitian part, and of the two shifts.
  const double prior_error = 2 * epsilon * (norm_of(matrix) + 4);
  Cholesky<T> cholesky;
  cholesky.analyzePattern(matrix);
  if (!cholesky.is_affordable(megabytes)) return 0;
  for (const double margin : margins) {
    cholesky.setShift(-margin);
    cholesky.factorize(matrix);
    ++counts.factorizations;
    if (cholesky.info() != Eigen::Success) continue;
    const double left = margin - cholesky.rounding_error() - prior_error;
    return left > 0 ? left / std::pow(scales.maxCoeff(), 2) : 0;
  }
  return 0;
}

/// Gives each empty line of a Hermitian matrix a diagonal entry, and says whether there was one.
template <class T>
bool fill_empty_lines(Sparse<T>& matrix) {
  Sparse<T> ones(matrix.rows(), matrix.cols());
  ones.setIdentity();
  ones.prune([&](Index, Index j, T) { return matrix.col(j).nonZeros() == 0; });
  matrix += ones;
  return ones.nonZeros() > 0;
}

template <class T>
bool prove(const std::vector<Gathered>& gathered, double megabytes, Counts& counts) {
  std::vector<Sparse<T>> matrices(gathered.size());
  std::transform(gathered.begin(), gathered.end(), matrices.begin(), sparse_of<T>);
  const Eigen::VectorXd diagonal = matrices.front().diagonal().real();
  matrices.resize(3, Sparse<T>(diagonal.size(), diagonal.size()));
  bool is_in_range = true;
  for (Sparse<T>& matrix : matrices) {
    if (diagonal[0] < 0) matrix *= T(-1);
    scale(matrix, scales_for(diagonal));
    const Eigen::VectorXd own = matrix.diagonal().real();
    is_in_range = is_in_range && std::all_of(own.begin(), own.end(), [](double d) {
                    return d == 0 || (d > 0 && std::abs(std::ilogb(d)) < widest_exponent);
                  });
  }
  const Parts<T> k(matrices[0]);
  const Parts<T> c(matrices[1]);
  Parts<T> m(matrices[2]);
  matrices.clear();
  if (!is_in_range || !(k.skew <= most_asymmetry * k.norm && m.skew <= most_asymmetry * m.norm) ||
      !(c.hermitian.diagonal().real().minCoeff() > 0)) {
    return false;
  }
  // Unknowns without mass leave M semidefinite, and give no bound on |z|.
  if (fill_empty_lines(m.hermitian) && m.skew > 0) return false;

  const double least_k = least_eigenvalue(k.hermitian, 0, megabytes, counts);
  if (least_k == 0) return false;
  const double least_m = m.norm == 0 ? 1 : least_eigenvalue(m.hermitian, 0, megabytes, counts);
  if (least_m == 0) return false;

  // Assembly leaves K and M skew parts at rounding level. A value with Re z >= 0 would then need
  // Re c <= |z| |Im m| + |Im k| / |z|, and k + z c + z^2 m = 0 bounds |z| and 1 / |z|.
  const auto largest_root = [&](double least_leading, double constant) {
    return c.norm / least_leading + std::sqrt(constant / least_leading);
  };
  const double excess =
      2 * (m.skew * largest_root(least_m, k.norm) + k.skew * largest_root(least_k, m.norm));
  return least_eigenvalue(c.hermitian, excess, megabytes, counts) > 0;
}

}  // namespace

bool is_proved_stable(const Coefficients& coefficients, Result& tally) {
  if (coefficients.degree() > 2) return false;
  const space::Comm& comm = coefficients.layout().comm();
  const double megabytes = share_of_memory * space::megabytes_per_rank(comm);
  double entries = 0;
  for (const Term& term : coefficients.terms())
    entries += comm.sum(static_cast<double>(term.entries.columns.size()));
  if (1e-6 * bytes_per_entry * entries > megabytes || entries > std::numeric_limits<int>::max())
    return false;

  const shifted::Stopwatch stopwatch(tally.seconds.factorizations);
  std::vector<Gathered> gathered;
  bool is_complex = false;
  for (const Term& term : coefficients.terms()) {
    const space::Values& values = term.entries.a;
    gathered.push_back({space::gather_pattern(term.entries),
                        {space::gather(comm, values.real), space::gather(comm, values.imag)}});
    is_complex = is_complex || !gathered.back().values.imag.empty();
  }
  bool is_proved = false;
  comm.together([&] {
    if (comm.rank() != 0) return;
    try {
      is_proved = (is_complex ? prove<Complex> : prove<double>)(gathered, megabytes, tally.counts);
    } catch (const std::bad_alloc&) {
      is_proved = false;  // the search needs less room on this rank
    }
  });
  comm.broadcast(&tally.counts, 1);
  return comm.any(is_proved);
}

}  // namespace rakes::polynomial
