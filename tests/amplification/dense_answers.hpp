// Gains and growth by dense LAPACK, pencils to try them on, and checks against them.
#pragma once

#include <rakes/amplification.hpp>
#include <vector>

#include "support/entries.hpp"

namespace rakes::test {

Dense times(const Dense& a, const Dense& b);
/// a^-1 b
Dense solved(Dense a, Dense b);
std::vector<double> singular_values(Dense a);
/// A power of a Hermitian, semidefinite matrix, on its range.
Dense power_of(Dense weight, double exponent);

/// The singular values of C (z B - A)^-1 P, from the norm of U to that of W.
class DenseGains {
 public:
  DenseGains(const Problem& problem, const Dense& p, const Dense& c, const Dense& u,
             const Dense& w);
  std::vector<double> at(Complex z) const;

 private:
  Dense a_;
  Dense b_;
  Dense input_;
  Dense output_;
};

/// The largest growth of B dq/dt = A q in the norm of a definite W, for a regular B.
double dense_growth(const Dense& a, const Dense& b, const Dense& w, double time);

/// Advection and diffusion on a line, by linear elements, with a region that amplifies.
Problem wake(Index size);
/// The same with a constraint, and its multiplier, for every fourth pair of neighbours.
Problem incompressible_wake(Index size);

/// A matrix of wake(), on the states that meet the constraints of incompressible_wake().
Dense on_null_space(const Entries& matrix);

std::vector<double> range(double first, double last, int count);
/// With the default maps and weights, for a B that is a weight.
DenseGains in_energy(const Problem& problem);
/// Without the check of stability.
ResolventOptions unchecked(int gains = 1);

/// The result has converged, and is right to within its tolerance and its errors.
void expect_gains(const ResolventResult& result, const DenseGains& dense);
void expect_growth(const GrowthResult& result, const Dense& a, const Dense& b, const Dense& w);

}  // namespace rakes::test
