// Polynomials as lists of entries, and checks that do not use the solver's linearisation.
#pragma once

#include <rakes/polynomial.hpp>

#include "support/oracle.hpp"

namespace rakes::test {

/// A0 first.
using Terms = std::vector<Entries>;

/// Collective.
Polynomial polynomial_of(const Terms& terms);

/// The finite eigenvalues of the plain block companion form, by LAPACK.
std::vector<Complex> spectrum_of(const Terms& terms);

/// Gaussian and dense, with the leading coefficient near the identity.
Terms random_terms(Index size, int degree, bool is_complex, Random& random);

/// Collective. Recomputes each backward error from the entries.
void expect_polynomial_errors(const Result& result, const Terms& terms, double tolerance);

Entries plus(Entries sum, const Entries& other);

}  // namespace rakes::test
