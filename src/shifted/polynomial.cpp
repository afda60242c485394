// The polynomial preconditioner of gmres.hpp.
//
// The residual polynomial of GMRES has the harmonic Ritz values as its roots, and is applied as the
// product of their factors. Belos 13.2 has this too, but reads past its arrays when it sorts a
// conjugate pair.

#include <Eigen/Core>
#include <Teuchos_LAPACK.hpp>
#include <algorithm>

#include "shifted/gmres.hpp"
#include "shifted/pole.hpp"

namespace rakes::shifted {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using ConstView = Eigen::Map<const VectorXd>;

/// A polynomial stops short of its degree once it reduces the residual by this. One that does more
/// only amplifies rounding errors.
constexpr double polynomial_reduction = 1e-4;
/// An outlying eigenvalue makes a high degree unstable. That shows as a residual which grows by
/// more than this, for a vector other than the one that the polynomial was built for.
constexpr double tolerable_growth = 10;

ConstView view(const std::vector<double>& x) { return {x.data(), static_cast<Index>(x.size())}; }

double norm(const RealSystem& system, const VectorXd& x) {
  return std::sqrt(system.comm.sum(x.squaredNorm()));
}

/// Collective. The Hessenberg matrix of up to `most` Arnoldi steps.
MatrixXd arnoldi(const RealSystem& system, const VectorXd& start, Index most) {
  MatrixXd basis(start.size(), most + 1);
  MatrixXd h = MatrixXd::Zero(most + 1, most);
  // With u^T h = 0 and u_0 = 1, GMRES has reduced the residual by |u|.
  VectorXd u = VectorXd::Unit(most + 1, 0);
  basis.col(0) = start / norm(system, start);
  VectorXd w(start.size());
  Index k = 0;
  for (; k < most && u.norm() * polynomial_reduction < 1; ++k) {
    system.matrix(basis.col(k).data(), w.data());
    for (int sweep = 0; sweep < 2; ++sweep) {
      VectorXd along(k + 1);
      for (Index j = 0; j <= k; ++j) along(j) = basis.col(j).dot(w);
      system.comm.sum(along.data(), static_cast<std::size_t>(along.size()));
      for (Index j = 0; j <= k; ++j) w -= along(j) * basis.col(j);
      h.col(k).head(k + 1) += along;
    }
    h(k + 1, k) = norm(system, w);
    basis.col(k + 1) = w / h(k + 1, k);
    u(k + 1) = -u.dot(h.col(k)) / h(k + 1, k);
  }
  return h.topLeftCorner(k + 1, k);
}

/// One of each conjugate pair. Empty if there is no polynomial, as for a singular matrix.
std::vector<Complex> harmonic_ritz_values(const MatrixXd& h) {
  const Teuchos::LAPACK<int, double> lapack;
  const auto k = static_cast<int>(h.cols());
  MatrixXd square = h.topRows(k);
  MatrixXd factors = square.transpose();
  VectorXd last = VectorXd::Unit(k, k - 1);
  Eigen::VectorXi pivots(k);
  int info = 0;
  lapack.GESV(k, 1, factors.data(), k, pivots.data(), last.data(), k, &info);
  square.col(k - 1) += h(k, k - 1) * h(k, k - 1) * last;
  if (info != 0 || !square.allFinite()) return {};

  VectorXd re(k);
  VectorXd im(k);
  VectorXd work(k);
  lapack.HSEQR('E', 'N', k, 1, k, square.data(), k, re.data(), im.data(), nullptr, 1, work.data(),
               k, &info);
  std::vector<Complex> roots;
  for (int j = 0; info == 0 && j < k; ++j) {
    if (im(j) >= 0) roots.emplace_back(re(j), im(j));
  }
  return roots;
}

/// Each root as far as possible from those before it, which keeps the partial products small.
std::vector<Complex> in_leja_order(std::vector<Complex> roots) {
  for (auto next = roots.begin(); next != roots.end(); ++next) {
    const auto remoteness = [&](Complex z) {
      double sum = next == roots.begin() ? std::abs(z) : 0;
      for (auto root = roots.begin(); root != next; ++root) {
        sum += std::log(std::abs(z - *root));
        if (root->imag() != 0) sum += std::log(std::abs(z - std::conj(*root)));
      }
      return sum;
    };
    const auto is_nearer = [&](Complex x, Complex y) { return remoteness(x) < remoteness(y); };
    std::iter_swap(next, std::max_element(next, roots.end(), is_nearer));
  }
  return roots;
}

/// y = p(M) x, where 1 - z p(z) has these roots and their conjugates.
class Polynomial {
 public:
  Polynomial(LinearMap matrix, std::vector<Complex> roots, Index rows)
      : matrix_(std::move(matrix)), roots_(std::move(roots)), residual_(rows), product_(rows) {}

  void operator()(const double* x, double* y) {
    Eigen::Map<VectorXd> sum(y, residual_.size());
    residual_ = ConstView(x, residual_.size());
    sum.setZero();
    for (const Complex& root : roots_) {
      const bool is_real = root.imag() == 0;
      if (!is_real) {
        matrix_(residual_.data(), product_.data());
        term_ = 2 * root.real() * residual_ - product_;
      }
      const VectorXd& step = is_real ? residual_ : term_;
      const double factor = 1 / (is_real ? root.real() : std::norm(root));
      sum += factor * step;
      if (&root == &roots_.back()) break;
      matrix_(step.data(), product_.data());
      residual_ -= factor * product_;
    }
  }

 private:
  LinearMap matrix_;
  std::vector<Complex> roots_;
  VectorXd residual_;
  VectorXd product_;
  VectorXd term_;
};

}  // namespace

LinearMap gmres_polynomial(const RealSystem& system, const std::vector<double>& start,
                           const std::vector<double>& check, int degree) {
  const auto rows = static_cast<Index>(start.size());
  const MatrixXd h = arnoldi(system, view(start), std::min<Index>(degree, system.order / 2));
  for (Index k = h.cols(); k >= 2; k /= 2) {
    std::vector<Complex> roots = in_leja_order(harmonic_ritz_values(h.topLeftCorner(k + 1, k)));
    if (roots.empty()) break;
    Polynomial polynomial(system.matrix, std::move(roots), rows);
    VectorXd x(rows);
    VectorXd image(rows);
    polynomial(check.data(), x.data());
    if (system.comm.any(!x.allFinite())) continue;
    system.matrix(x.data(), image.data());
    if (norm(system, view(check) - image) <= tolerable_growth * norm(system, view(check))) {
      return polynomial;
    }
  }
  return [rows](const double* x, double* y) { std::copy_n(x, rows, y); };
}

}  // namespace rakes::shifted
