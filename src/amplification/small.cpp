#include "amplification/small.hpp"

#include "dense/lapack.hpp"

// The trailing arguments are the lengths of the character arguments.
extern "C" {
void zheev_(const char* job, const char* triangle, const int* n, void* a, const int* lda, double* w,
            void* work, const int* lwork, double* rwork, int* info, std::size_t, std::size_t);
void zpstrf_(const char* triangle, const int* n, void* a, const int* lda, int* pivots, int* rank,
             const double* tolerance, double* work, int* info, std::size_t);
void zgetrf_(const int* m, const int* n, void* a, const int* lda, int* pivots, int* info);
void zgetrs_(const char* form, const int* n, const int* columns, const void* a, const int* lda,
             const int* pivots, void* b, const int* ldb, int* info, std::size_t);
}

namespace rakes::amplification {

HermitianEigen hermitian_eigen(Small matrix) {
  const auto n = static_cast<int>(matrix.rows());
  Eigen::VectorXd values(n);
  int info = matrix.allFinite() ? 0 : 1;
  if (n > 0 && info == 0) {
    const int size = 34 * n;
    Eigen::VectorXcd work(size);
    Eigen::VectorXd real_work(3 * n);
    zheev_("V", "U", &n, matrix.data(), &n, values.data(), work.data(), &size, real_work.data(),
           &info, 1, 1);
  }
  if (info != 0) values.setConstant(not_a_number);
  return {values.reverse(), matrix.rowwise().reverse()};
}

Small semidefinite_factor(Small gram) {
  const auto n = static_cast<int>(gram.rows());
  Eigen::VectorXi pivots(n);
  Eigen::VectorXd work(2 * n);
  const double lapacks_tolerance = -1;
  int rank = 0;
  int info = 0;  // only says that the rank is not full
  zpstrf_("L", &n, gram.data(), &n, pivots.data(), &rank, &lapacks_tolerance, work.data(), &info,
          1);
  Small factor = Small::Zero(n, rank);
  for (Index j = 0; j < rank; ++j) {
    for (Index i = j; i < n; ++i) factor(pivots(i) - 1, j) = gram(i, j);
  }
  return factor;
}

Small orthonormal(Small matrix) {
  Small q = Small::Identity(matrix.rows(), matrix.cols());
  dense::Reflectors<Complex>::qr({matrix.data(), matrix.rows(), matrix.cols()})
      .apply(dense::Side::left, dense::Form::plain, {q.data(), q.rows(), q.cols()});
  return q;
}

SmallLu::SmallLu(Small matrix)
    : factors_(std::move(matrix)), pivots_(static_cast<std::size_t>(factors_.rows())) {
  const auto n = static_cast<int>(factors_.rows());
  int info = 0;  // a zero pivot shows in the solutions
  zgetrf_(&n, &n, factors_.data(), &n, pivots_.data(), &info);
}

Small SmallLu::solve(const char* form, Small rhs) const {
  const auto n = static_cast<int>(factors_.rows());
  const auto columns = static_cast<int>(rhs.cols());
  int info = 0;
  zgetrs_(form, &n, &columns, factors_.data(), &n, pivots_.data(), rhs.data(), &n, &info, 1);
  return rhs;
}

}  // namespace rakes::amplification
