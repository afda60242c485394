#include "amplification/vectors.hpp"

#include <algorithm>

#include "space/products.hpp"

namespace rakes::amplification {

Small inner(const Block& x, const Block& y) {
  space::Small<double> sums = space::inner_products(x, x.columns(), y);
  x.layout().comm().sum(sums.data(), static_cast<std::size_t>(sums.size()));
  return Small::NullaryExpr(count_of(x), count_of(y), [&](Index i, Index j) {
    return Complex(sums(2 * i, 2 * j) + sums(2 * i + 1, 2 * j + 1),
                   sums(2 * i, 2 * j + 1) - sums(2 * i + 1, 2 * j));
  });
}

Eigen::VectorXd norms_of(const Block& x) { return inner(x, x).diagonal().real().cwiseSqrt(); }

Block times(const Block& x, const Small& c) {
  Block y(x.layout(), 2 * c.cols());
  y.set_zero();
  space::add_combination(x, space::as_real(c), y);
  return y;
}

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
