#include <gmock/gmock.h>

#include <algorithm>

#include "polynomials.hpp"
#include "support/message.hpp"

namespace rakes::test {
namespace {

bool is_proved(const Terms& terms) {
  return stability(polynomial_of(terms)).coverage.method == CoverageMethod::definite;
}

Entries positive(Index size, bool is_complex, Random& random) {
  const Dense root = gaussian(size, size, is_complex, random);
  return from_dense(root * root.adjoint());
}

TEST(Definite, ProvesAnAxisLinedWithModesStableWithoutASolve) {
  const Index n = 3000;
  const StabilityResult result =
      stability(polynomial_of({tridiagonal(n, -1, 2, -1), 1e-9 * identity(n), identity(n)}));
  EXPECT_EQ(result.verdict, Verdict::stable);
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_EQ(result.coverage.method, CoverageMethod::definite);
  EXPECT_TRUE(result.coverage.certified);
  EXPECT_TRUE(result.coverage.radius_holds_spectrum);
  EXPECT_EQ(result.coverage.miss_probability, 0);
  EXPECT_EQ(result.counts.solves, 0);
  EXPECT_EQ(result.size, n);
}

TEST(Definite, AllowsGyroscopicTermsMasslessUnknownsAndTheOtherSign) {
  const Entries k = tridiagonal(6, -1, 2, -1);
  const Entries one = identity(6);
  EXPECT_TRUE(is_proved({k, tridiagonal(6, -5, 0.1, 5), one}));
  EXPECT_TRUE(is_proved({k, one, diagonal({1, 0, 1, 0, 1, 0})}));
  EXPECT_TRUE(is_proved({-1 * k, -1 * one, -1 * one}));
  EXPECT_TRUE(is_proved({k, one}));
  EXPECT_FALSE(is_proved({k, one, one, one}));
}

TEST(Definite, AllowsOnlyTheAsymmetryThatTheDampingOutweighs) {
  const Entries k = from_rows({{1, 1e-13}, {-1e-13, 1}});
  EXPECT_TRUE(is_proved({k, 1e-3 * identity(2), identity(2)}));
  // The real parts are (-1e-14 +- 1e-13) / 2.
  EXPECT_FALSE(is_proved({k, 1e-14 * identity(2), identity(2)}));
}

TEST(Definite, ASingularCoefficientProvesNothing) {
  Entries free = tridiagonal(20, -0.1, 0.2, -0.1);
  free.add(0, 0, -0.1);
  free.add(19, 19, -0.1);
  const StabilityResult result = stability(polynomial_of({free, identity(20), identity(20)}));
  EXPECT_EQ(result.verdict, Verdict::marginal);
  EXPECT_FALSE(is_proved({identity(20), free, identity(20)}));
}

TEST(Definite, VerdictsAgreeWithLapackAsEachCoefficientLosesDefiniteness) {
  Random random(6);
  int proofs = 0;
  int unstable = 0;
  for (std::size_t trial = 0; trial < 24; ++trial) {
    Terms terms;
    for (int k = 0; k < 3; ++k) terms.push_back(positive(8, trial % 8 < 4, random));
    if (trial % 4 < 3) terms[trial % 4] = plus(terms[trial % 4], -1 * identity(8));
    const std::vector<Complex> spectrum = spectrum_of(terms);
    const bool grows =
        std::any_of(spectrum.begin(), spectrum.end(), [](Complex z) { return z.real() > 0; });
    const StabilityResult result = stability(polynomial_of(terms));
    EXPECT_EQ(result.verdict, grows ? Verdict::unstable : Verdict::stable) << trial;
    expect_polynomial_errors(result, terms, 1e-10);
    proofs += result.coverage.method == CoverageMethod::definite ? 1 : 0;
    unstable += grows ? 1 : 0;
  }
  EXPECT_GE(proofs, 6);
  EXPECT_GE(unstable, 6);
}

TEST(Definite, ASelectionIsStillRefused) {
  Options options;
  options.target = 1;
  const Entries one = identity(4);
  EXPECT_THROW(stability(polynomial_of({one, one, one}), options), InputError);
}

}  // namespace
}  // namespace rakes::test
