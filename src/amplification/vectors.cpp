#include "amplification/vectors.hpp"

#include <algorithm>

#include "space/products.hpp"

namespace rakes::amplification {

Small inner(const Block& x, const Block& y) {
  return space::summed<Complex>(x.layout().comm(), space::inner_products(x, x.columns(), y));
}

Eigen::VectorXd norms_of(const Block& x) { return inner(x, x).diagonal().real().cwiseSqrt(); }

Block times(const Block& x, const Small& c) { return space::combined(x, space::as_real(c)); }

Block scaled(const Block& x, const Eigen::VectorXd& factors) {
  return times(x, factors.cast<Complex>().asDiagonal());
}

Block normalised(const Block& x) {
  const Eigen::ArrayXd sizes = norms_of(x);
  return scaled(x, (sizes > 0).select(sizes.inverse(), 0));
}

Block joined(const Block& x, const Block& y) {
  Block both = x.copy(x.columns() + y.columns());
  for (Index j = 0; j < y.columns(); ++j)
    std::copy_n(y.column(j), y.rows(), both.column(x.columns() + j));
  return both;
}

}  // namespace rakes::amplification
