#include "space/products.hpp"

#include <algorithm>
#include <utility>

#include "space/kernels.hpp"

extern "C" {
void dgemm_(const char* transa, const char* transb, const int* m, const int* n, const int* k,
            const double* alpha, const double* a, const int* lda, const double* b, const int* ldb,
            const double* beta, double* c, const int* ldc, std::size_t transa_length,
            std::size_t transb_length);
void zgemm_(const char* transa, const char* transb, const int* m, const int* n, const int* k,
            const void* alpha, const void* a, const int* lda, const void* b, const int* ldb,
            const void* beta, void* c, const int* ldc, std::size_t transa_length,
            std::size_t transb_length);
}

namespace rakes::space {
namespace {

/// Rows that a restart copies aside at a time: enough for gemm to run at full speed.
constexpr Index strip_rows = 512;

constexpr double one = 1;
constexpr double zero = 0;

template <class T>
Panel<T> panel(T* data, Index rows, Index columns, Index stride) {
  return {data, static_cast<std::size_t>(rows), static_cast<std::size_t>(columns),
          static_cast<std::size_t>(stride)};
}

template <class AnyBlock>
auto panel(AnyBlock& x, Index first, Index columns) {
  return panel(x.column(first), x.rows(), columns, x.stride());
}

}  // namespace

template <class Scalar>
Small<Scalar> product(const Small<Scalar>& a, const Small<Scalar>& b) {
  Small<Scalar> c = Small<Scalar>::Zero(a.rows(), b.cols());
  if (c.size() == 0 || a.cols() == 0) return c;
  const auto m = static_cast<int>(a.rows());
  const auto n = static_cast<int>(b.cols());
  const auto k = static_cast<int>(a.cols());
  const Scalar unit = 1;
  if constexpr (is_complex<Scalar>) {
    zgemm_("N", "N", &m, &n, &k, &unit, a.data(), &m, b.data(), &k, &unit, c.data(), &m, 1, 1);
  } else {
    dgemm_("N", "N", &m, &n, &k, &unit, a.data(), &m, b.data(), &k, &unit, c.data(), &m, 1, 1);
  }
  return c;
}

template Small<double> product(const Small<double>&, const Small<double>&);
template Small<std::complex<double>> product(const Small<std::complex<double>>&,
                                             const Small<std::complex<double>>&);

Small<double> as_real(const Small<std::complex<double>>& c) {
  Small<double> real(2 * c.rows(), 2 * c.cols());
  for (Index j = 0; j < c.cols(); ++j) {
    for (Index i = 0; i < c.rows(); ++i) {
      real.block<2, 2>(2 * i, 2 * j) << c(i, j).real(), c(i, j).imag(), -c(i, j).imag(),
          c(i, j).real();
    }
  }
  return real;
}

Small<double> inner_products(const Block& v, Index count, const Block& w) {
  return inner_products(v, count, w, 0, w.columns());
}

Small<double> inner_products(const Block& v, Index count, const Block& w, Index first,
                             Index columns) {
  Small<double> products = Small<double>::Zero(count, columns);
  add_inner_products(panel(v, 0, count), panel(w, first, columns),
                     panel(products.data(), count, columns, count));
  return products;
}

template <class Scalar>
Small<Scalar> summed(const Comm& comm, Small<double> sums) {
  comm.sum(sums.data(), static_cast<std::size_t>(sums.size()));
  if constexpr (is_complex<Scalar>) {
    return Small<Scalar>::NullaryExpr(sums.rows() / 2, sums.cols() / 2, [&](Index i, Index j) {
      return Scalar(sums(2 * i, 2 * j) + sums(2 * i + 1, 2 * j + 1),
                    sums(2 * i, 2 * j + 1) - sums(2 * i + 1, 2 * j));
    });
  } else {
    return sums;
  }
}

template Small<double> summed<double>(const Comm&, Small<double>);
template Small<std::complex<double>> summed<std::complex<double>>(const Comm&, Small<double>);

std::complex<double> dot(const Block& x, const Block& y) {
  Small<double> sums = Small<double>::Zero(2, 2);
  sums.topLeftCorner(x.columns(), y.columns()) = inner_products(x, x.columns(), y);
  return summed<std::complex<double>>(x.layout().comm(), std::move(sums))(0, 0);
}

Block multiple(std::complex<double> factor, const Block& x) {
  Block y(x.layout(), 2);
  y.set_zero();
  y.add(factor, x);
  return y;
}

void add_combination(const Block& v, const Small<double>& coefficients, Block& w) {
  const Index count = coefficients.rows();
  add_products(panel(v, 0, count), panel(coefficients.data(), count, w.columns(), count),
               panel(w, 0, w.columns()));
}

Block combined(const Block& v, const Small<double>& coefficients) {
  Block w(v.layout(), coefficients.cols());
  w.set_zero();
  add_combination(v, coefficients, w);
  return w;
}

void multiply_in_place(Block& v, Index first, const Small<double>& q) {
  if (q.size() == 0) return;
  double* data = v.column(first);
  Small<double> strip(strip_rows, q.cols());
  const auto inner = static_cast<int>(q.rows());
  const auto columns = static_cast<int>(q.cols());
  const auto stride = static_cast<int>(v.stride());
  const auto strip_stride = static_cast<int>(strip_rows);
  for (Index i = 0; i < v.rows(); i += strip_rows) {
    const auto rows = static_cast<int>(std::min(strip_rows, v.rows() - i));
    dgemm_("N", "N", &rows, &columns, &inner, &one, data + i, &stride, q.data(), &inner, &zero,
           strip.data(), &strip_stride, 1, 1);
    for (Index j = 0; j < q.cols(); ++j) std::copy_n(&strip(0, j), rows, data + i + j * v.stride());
  }
}

}  // namespace rakes::space
