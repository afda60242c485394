// Dense complex matrices of a few hundred rows, by LAPACK. Nothing here is collective.
#pragma once

#include <limits>
#include <vector>

#include "space/small.hpp"

namespace rakes::amplification {

using Complex = std::complex<double>;
using Index = std::ptrdiff_t;
using Small = space::Small<Complex>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// The eigenvalues, largest first, and orthonormal eigenvectors.
struct HermitianEigen {
  Eigen::VectorXd values;
  Small vectors;
};

/// Reads the upper triangle. All values are NaN unless the entries are finite.
HermitianEigen hermitian_eigen(Small matrix);

/// L with L L^H = gram, and as many columns as that has rank.
Small semidefinite_factor(Small gram);

/// An orthonormal basis whose leading columns span those of the matrix, which must not be wide.
Small orthonormal(Small matrix);

/// With a singular matrix, solutions are not finite.
class SmallLu {
 public:
  explicit SmallLu(Small matrix);
  Small solve(Small rhs) const { return solve("N", std::move(rhs)); }
  Small solve_adjoint(Small rhs) const { return solve("C", std::move(rhs)); }

 private:
  Small solve(const char* form, Small rhs) const;

  Small factors_;
  std::vector<int> pivots_;
};

}  // namespace rakes::amplification
