// The BLAS routines that fronts need, on column-major matrices.
#pragma once

#include "frontal/pattern.hpp"

namespace rakes::frontal {

template <class T>
struct View {
  T* data = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t stride = 0;

  T* column(std::size_t j) const { return data + j * stride; }
  T& operator()(std::size_t i, std::size_t j) const { return data[i + j * stride]; }
  View row_range(std::size_t first, std::size_t last) const {
    return {data + first, last - first, columns, stride};
  }
  View column_range(std::size_t first, std::size_t last) const {
    return {column(first), rows, last - first, stride};
  }
};

/// c -= a b.
template <class T>
void subtract_product(View<T> a, View<T> b, View<T> c);
/// c = -a b^T, plus c if it is kept.
template <class T>
void subtract_outer_product(View<T> a, View<T> b, bool keeps, View<T> c);
/// b = L^-1 b, for the unit lower triangle L of a.
template <class T>
void solve_lower(View<T> a, View<T> b);

/// While it lives, OpenBLAS starts no threads beside ours. Any other BLAS is left as it is.
class SerialBlas {
 public:
  SerialBlas();
  ~SerialBlas();
  SerialBlas(const SerialBlas&) = delete;
  SerialBlas& operator=(const SerialBlas&) = delete;

 private:
  int before_ = 1;
};

}  // namespace rakes::frontal
