// Products of a tall matrix with a few columns. The BLAS would copy the tall one, or read it once
// for each of them.
#pragma once

#include <cstddef>

namespace rakes::space {

/// Columns in memory.
template <class T>
struct Panel {
  T* data;
  std::size_t rows;
  std::size_t columns;
  std::size_t stride;

  T* at(std::size_t i, std::size_t j) const { return data + i + j * stride; }
};

/// c += v^T w
void add_inner_products(Panel<const double> v, Panel<const double> w, Panel<double> c);

/// w += v c
void add_products(Panel<const double> v, Panel<const double> c, Panel<double> w);

}  // namespace rakes::space
