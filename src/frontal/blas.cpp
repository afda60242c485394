// The trailing size_t arguments are the lengths of Fortran's character arguments.
#include "frontal/blas.hpp"

#include <dlfcn.h>

#include <algorithm>

namespace rakes::frontal {
namespace {

using Int = const int*;
using Flag = const char*;
using Length = std::size_t;

template <class T>
using Gemm = void(Flag, Flag, Int, Int, Int, const T*, const T*, Int, const T*, Int, const T*, T*,
                  Int, Length, Length);
template <class T>
using Trsm = void(Flag, Flag, Flag, Flag, Int, Int, const T*, const T*, Int, T*, Int, Length,
                  Length, Length, Length);

}  // namespace

extern "C" {
Gemm<double> dgemm_;
Gemm<Complex> zgemm_;
Trsm<double> dtrsm_;
Trsm<Complex> ztrsm_;
}

namespace {

/// A size as Fortran takes it.
struct Size {
  Size(std::size_t size) : value(static_cast<int>(size)) {}
  operator Int() const { return &value; }
  int value;
};

template <class T>
auto* either(Gemm<double>* real, Gemm<Complex>* complex) {
  if constexpr (parts<T> == 1) {
    return real;
  } else {
    return complex;
  }
}

template <class T>
void multiply(Flag form, View<T> a, View<T> b, T beta, View<T> c) {
  if (c.rows == 0 || c.columns == 0) return;
  const T minus_one = -1;
  either<T>(dgemm_, zgemm_)("N", form, Size(c.rows), Size(c.columns), Size(a.columns), &minus_one,
                            a.data, Size(a.stride), b.data, Size(b.stride), &beta, c.data,
                            Size(c.stride), 1, 1);
}

template <class Function>
Function* openblas(const char* name) {
  return reinterpret_cast<Function*>(::dlsym(RTLD_DEFAULT, name));
}

}  // namespace

template <class T>
void subtract_product(View<T> a, View<T> b, View<T> c) {
  multiply("N", a, b, T(1), c);
}

template <class T>
void subtract_outer_product(View<T> a, View<T> b, bool keeps, View<T> c) {
  multiply("T", a, b, T(keeps ? 1 : 0), c);
}

template <class T>
void solve_lower(View<T> a, View<T> b) {
  if (b.rows <= 1 || b.columns == 0) return;
  const T one = 1;
  const auto call = [&](Trsm<T>* trsm) {
    trsm("L", "L", "N", "U", Size(b.rows), Size(b.columns), &one, a.data, Size(a.stride), b.data,
         Size(b.stride), 1, 1, 1, 1);
  };
  if constexpr (parts<T> == 1) {
    call(dtrsm_);
  } else {
    call(ztrsm_);
  }
}

SerialBlas::SerialBlas() {
  if (auto* const get = openblas<int()>("openblas_get_num_threads")) before_ = get();
  if (before_ > 1) openblas<void(int)>("openblas_set_num_threads")(1);
}

SerialBlas::~SerialBlas() {
  if (before_ > 1) openblas<void(int)>("openblas_set_num_threads")(before_);
}

template void subtract_product(View<double>, View<double>, View<double>);
template void subtract_product(View<Complex>, View<Complex>, View<Complex>);
template void subtract_outer_product(View<double>, View<double>, bool, View<double>);
template void subtract_outer_product(View<Complex>, View<Complex>, bool, View<Complex>);
template void solve_lower(View<double>, View<double>);
template void solve_lower(View<Complex>, View<Complex>);

}  // namespace rakes::frontal
