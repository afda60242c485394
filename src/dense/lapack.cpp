// Calls to the Fortran interface of BLAS and LAPACK, with 32-bit integers. The trailing size_t
// arguments are the lengths of the character arguments.

#include "dense/lapack.hpp"

#include <string>

namespace rakes::dense {
namespace {

using Int = const int*;
using Flag = const char*;
using Length = std::size_t;

template <class T>
using Gemm = void(Flag, Flag, Int, Int, Int, const T*, const T*, Int, const T*, Int, const T*, T*,
                  Int, Length, Length);
template <class T>
using Factorize = void(Int, Int, T*, Int, T*, T*, Int, int*);
template <class T>
using Apply = void(Flag, Flag, Int, Int, Int, T*, Int, const T*, T*, Int, T*, Int, int*, Length,
                   Length);
template <class T>
using Gemv = void(Flag, Int, Int, const T*, const T*, Int, const T*, Int, const T*, T*, Int,
                  Length);

}  // namespace

extern "C" {
Gemm<double> dgemm_;
Gemm<Complex> zgemm_;
Factorize<double> dgeqrf_, dgerqf_;
Factorize<Complex> zgeqrf_, zgerqf_;
Apply<double> dormqr_, dormrq_;
Apply<Complex> zunmqr_, zunmrq_;
Gemv<double> dgemv_;
Gemv<Complex> zgemv_;
void zaxpy_(Int, const Complex*, const Complex*, Int, Complex*, Int);
void ztrsm_(Flag, Flag, Flag, Flag, Int, Int, const Complex*, const Complex*, Int, Complex*, Int,
            Length, Length, Length, Length);
void dgeqp3_(Int, Int, double*, Int, int*, double*, double*, Int, int*);
void zgeqp3_(Int, Int, Complex*, Int, int*, Complex*, Complex*, Int, double*, int*);
void dtrcon_(Flag, Flag, Flag, Int, const double*, Int, double*, double*, int*, int*, Length,
             Length, Length);
void ztrcon_(Flag, Flag, Flag, Int, const Complex*, Int, double*, Complex*, double*, int*, Length,
             Length, Length);
}

namespace {

// Rows, or columns, that an in-place product copies at a time.
constexpr Index panel_size = 256;

// A size, which converts to the pointer that Fortran takes.
class Size {
 public:
  explicit Size(Index value) : value_(static_cast<int>(value)) {
    if (value_ != value)
      throw InputError(std::to_string(value) + " is too large a size for LAPACK");
  }
  operator Int() const { return &value_; }

 private:
  int value_;
};

template <class T>
Size stride_of(MatrixView<T> m) {
  return Size(std::max<Index>(m.stride(), 1));
}

template <class T, class Real, class Other>
auto* routine(Real* real, Other* complex) {
  if constexpr (is_real<T>) {
    return real;
  } else {
    return complex;
  }
}

template <class T>
Flag flag_of(Form form) {
  return form == Form::plain ? "N" : is_real<T> ? "T" : "C";
}

// Calls call(work, size, info) to learn the size of its workspace, and then in earnest.
template <class T, class Call>
void with_workspace(const Call& call) {
  T wanted = 0.0;
  int info = 0;
  call(&wanted, Size(-1), &info);
  std::vector<T> work(static_cast<std::size_t>(std::real(wanted)) + 1);
  if (info == 0) call(work.data(), Size(length(work)), &info);
  if (info != 0) throw Error("LAPACK refused its argument " + std::to_string(-info));
}

}  // namespace

template <class T>
void multiply(Form form, MatrixView<const T> a, MatrixView<const T> b, MatrixView<T> c) {
  if (c.empty()) return;
  const T one = 1.0;
  const T zero = 0.0;
  routine<T>(dgemm_, zgemm_)(flag_of<T>(form), "N", Size(c.rows()), Size(c.cols()), Size(b.rows()),
                             &one, a.data(), stride_of(a), b.data(), stride_of(b), &zero, c.data(),
                             stride_of(c), 1, 1);
}

template <class T>
void multiply_vector(MatrixView<const T> a, const T* x, T* y) {
  const T one = 1.0;
  const T zero = 0.0;
  routine<T>(dgemv_, zgemv_)("N", Size(a.rows()), Size(a.cols()), &one, a.data(), stride_of(a), x,
                             Size(1), &zero, y, Size(1), 1);
}

template <class T>
void multiply_from_right(MatrixView<T> m, MatrixView<const T> u) {
  for (Index i = 0; i < m.rows(); i += panel_size) {
    const MatrixView<T> panel = m.block(i, 0, std::min(panel_size, m.rows() - i), m.cols());
    multiply<T>(Form::plain, Matrix<T>(panel).view(), u, panel);
  }
}

template <class T>
void multiply_by_adjoint_from_left(MatrixView<const T> u, MatrixView<T> m) {
  for (Index j = 0; j < m.cols(); j += panel_size) {
    const MatrixView<T> panel = m.block(0, j, m.rows(), std::min(panel_size, m.cols() - j));
    multiply<T>(Form::adjoint, u, Matrix<T>(panel).view(), panel);
  }
}

void solve_upper(MatrixView<const Complex> r, MatrixView<Complex> x) {
  if (x.empty()) return;
  const Complex one = 1.0;
  ztrsm_("L", "U", "N", "N", Size(x.rows()), Size(x.cols()), &one, r.data(), stride_of(r), x.data(),
         stride_of(x), 1, 1, 1, 1);
}

void add_multiple(Index count, Complex factor, const Complex* x, Complex* y) {
  zaxpy_(Size(count), &factor, x, Size(1), y, Size(1));
}

template <class T>
Reflectors<T>::Reflectors(MatrixView<T> m, bool in_rows)
    : m_(m), in_rows_(in_rows), factors_(static_cast<std::size_t>(std::min(m.rows(), m.cols()))) {}

template <class T>
Reflectors<T> Reflectors<T>::qr(MatrixView<T> m) {
  Reflectors result(m, false);
  with_workspace<T>([&](T* work, Int size, int* info) {
    routine<T>(dgeqrf_, zgeqrf_)(Size(m.rows()), Size(m.cols()), m.data(), stride_of(m),
                                 result.factors_.data(), work, size, info);
  });
  return result;
}

template <class T>
Reflectors<T> Reflectors<T>::pivoted_qr(MatrixView<T> m, std::vector<Index>& order) {
  Reflectors result(m, false);
  std::vector<int> pivots(static_cast<std::size_t>(m.cols()));
  with_workspace<T>([&](T* work, Int size, int* info) {
    if constexpr (is_real<T>) {
      dgeqp3_(Size(m.rows()), Size(m.cols()), m.data(), stride_of(m), pivots.data(),
              result.factors_.data(), work, size, info);
    } else {
      std::vector<double> norms(2 * pivots.size());
      zgeqp3_(Size(m.rows()), Size(m.cols()), m.data(), stride_of(m), pivots.data(),
              result.factors_.data(), work, size, norms.data(), info);
    }
  });
  order.clear();
  for (const int pivot : pivots) order.push_back(pivot - 1);
  return result;
}

template <class T>
Reflectors<T> Reflectors<T>::rq(MatrixView<T> m) {
  Reflectors result(m, true);
  with_workspace<T>([&](T* work, Int size, int* info) {
    routine<T>(dgerqf_, zgerqf_)(Size(m.rows()), Size(m.cols()), m.data(), stride_of(m),
                                 result.factors_.data(), work, size, info);
  });
  return result;
}

template <class T>
void Reflectors<T>::apply(Side side, Form form, MatrixView<T> target) const {
  if (target.empty()) return;
  auto* call = in_rows_ ? routine<T>(dormrq_, zunmrq_) : routine<T>(dormqr_, zunmqr_);
  with_workspace<T>([&](T* work, Int size, int* info) {
    call(side == Side::left ? "L" : "R", flag_of<T>(form), Size(target.rows()), Size(target.cols()),
         Size(length(factors_)), m_.data(), stride_of(m_), factors_.data(), target.data(),
         stride_of(target), work, size, info, 1, 1);
  });
}

template <class T>
void Reflectors<T>::erase() {
  const Index offset = in_rows_ ? m_.cols() - m_.rows() : 0;
  for (Index j = 0; j < m_.cols(); ++j) {
    for (Index i = std::max<Index>(j - offset + 1, 0); i < m_.rows(); ++i) m_(i, j) = 0.0;
  }
}

template <class T>
double reciprocal_condition(MatrixView<T> r) {
  const auto n = static_cast<std::size_t>(r.cols());
  std::vector<T> work(3 * n);
  std::vector<std::conditional_t<is_real<T>, int, double>> more_work(n);
  double result = 0.0;
  int info = 0;
  routine<T>(dtrcon_, ztrcon_)("1", "U", "N", Size(r.cols()), r.data(), stride_of(r), &result,
                               work.data(), more_work.data(), &info, 1, 1, 1);
  return result;
}

template void multiply(Form, MatrixView<const double>, MatrixView<const double>,
                       MatrixView<double>);
template void multiply(Form, MatrixView<const Complex>, MatrixView<const Complex>,
                       MatrixView<Complex>);
template void multiply_from_right(MatrixView<double>, MatrixView<const double>);
template void multiply_from_right(MatrixView<Complex>, MatrixView<const Complex>);
template void multiply_by_adjoint_from_left(MatrixView<const double>, MatrixView<double>);
template void multiply_by_adjoint_from_left(MatrixView<const Complex>, MatrixView<Complex>);
template class Reflectors<double>;
template class Reflectors<Complex>;
template double reciprocal_condition(MatrixView<double>);
template double reciprocal_condition(MatrixView<Complex>);
template void multiply_vector(MatrixView<const double>, const double*, double*);
template void multiply_vector(MatrixView<const Complex>, const Complex*, Complex*);

}  // namespace rakes::dense
