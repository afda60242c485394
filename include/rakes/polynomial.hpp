#pragma once

/// \file
/// Polynomial eigenvalue problems. Link `rakes::rakes`. See docs/analyses.md.

#include <rakes/rakes.hpp>
#include <utility>
#include <vector>

namespace rakes {

/// P(lambda) = A0 + lambda A1 + lambda^2 A2 + ..., of degree 1 or more.
///
/// The coefficients have entries, and fit each other as the matrices of a Pencil do. Any of them
/// may be singular, but none may be null. No member is collective.
class Polynomial {
 public:
  /// A0 first. Shares the matrices with the caller.
  explicit Polynomial(std::vector<Matrix> coefficients) : coefficients_(std::move(coefficients)) {}

  /// The coefficients as given, A0 first.
  const std::vector<Matrix>& coefficients() const { return coefficients_; }

 private:
  std::vector<Matrix> coefficients_;
};

/// Computes selected finite eigenvalues of P(lambda) x = 0 and their eigenvectors.
///
/// Collective, and throws as for a pencil. All vectors are on the domain map of A0. The backward
/// error is |P(value) x|_2 / (w |x|_2) with w = sum |value|^k |Ak|_1, and the condition number is
/// w / |y^H P'(value) x|. Options::shifted_solver and Options::preconditioner must be empty.
Result eigs(const Polynomial& polynomial, const Options& options = {});

/// Decides whether A0 x + A1 dx/dt + A2 d2x/dt2 + ... = 0 is stable.
///
/// Collective, and throws as for a pencil. Where definite coefficients prove it, Coverage::method
/// says so and no pair is returned.
StabilityResult stability(const Polynomial& polynomial, const Options& options = {});

}  // namespace rakes
