// Matrix products: of small matrices, and of this rank's rows of a tall block.
#pragma once

#include "space/block.hpp"
#include "space/small.hpp"

namespace rakes::space {

/// a b. The BLAS uses the processor's widest vectors, where Eigen's own product would not.
template <class Scalar>
Small<Scalar> product(const Small<Scalar>& a, const Small<Scalar>& b);

/// The real matrix that acts on (re, im) columns as c does on complex ones.
Small<double> as_real(const Small<std::complex<double>>& c);
inline Small<double> as_real(const Small<double>& c) { return c; }

/// The first `count` columns of v, transposed, times w.
Small<double> inner_products(const Block& v, Index count, const Block& w);

/// The same for so many columns of w, from `first` on.
Small<double> inner_products(const Block& v, Index count, const Block& w, Index first,
                             Index columns);

/// Collective. V^H W, from what inner_products() gives on this rank for their real columns.
template <class Scalar>
Small<Scalar> summed(const Comm& comm, Small<double> sums);

/// Collective. x^H y for two real or complex vectors.
std::complex<double> dot(const Block& x, const Block& y);

/// Collective. factor x, as a complex vector.
Block multiple(std::complex<double> factor, const Block& x);

/// Collective. x / |x|, as a complex vector.
inline Block unit_vector(const Block& x) { return multiple(1 / x.norm(), x); }

/// w += (the leading columns of v) * coefficients.
void add_combination(const Block& v, const Small<double>& coefficients, Block& w);

/// Collective. (The leading columns of v) * coefficients.
Block combined(const Block& v, const Small<double>& coefficients);

/// Replaces columns first, first + 1, ... of v by their product with q, in place. q may have
/// fewer columns than rows.
void multiply_in_place(Block& v, Index first, const Small<double>& q);

}  // namespace rakes::space
