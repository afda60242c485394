// All eigenvalues with their errors.

#include "dense/spectrum.hpp"

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class WholeSpectrum : public ::testing::Test {};
TYPED_TEST_SUITE(WholeSpectrum, Scalars, );

TYPED_TEST(WholeSpectrum, IsSortedAndHasSmallErrorsAgainstTheGivenPair) {
  Problem<TypeParam> problem = make_problem<TypeParam>(Kind::singular_b, 40, 1);
  for (auto* m : {&problem.a0, &problem.b0}) scale(m->view().block(0, 3, 40, 5), 1e3);
  for (const bool balanced : {false, true}) {
    const Spectrum spectrum = find_spectrum(problem.a0, problem.b0, {}, balanced);
    ASSERT_EQ(spectrum.finite.size(), 30U);
    EXPECT_EQ(spectrum.infinite, 10);
    EXPECT_LE(spectrum.error_in_a, allowed_error);
    EXPECT_LE(spectrum.error_in_b, allowed_error);
    for (std::size_t j = 0; j < 30; ++j) {
      EXPECT_LE(spectrum.finite[j].backward_error, allowed_error);
      EXPECT_LE(spectrum.finite[j].value.real(), spectrum.finite[j > 0 ? j - 1 : 0].value.real());
    }
  }
}

TYPED_TEST(WholeSpectrum, CountsAValueBeyondTheRangeAsInfinite) {
  const Spectrum spectrum = find_spectrum(from_rows<TypeParam>({{1e300, 0}, {0, 1}}),
                                          from_rows<TypeParam>({{1e-300, 0}, {0, 2}}), {}, true);
  EXPECT_EQ(spectrum.overflowed, 1);
  ASSERT_EQ(spectrum.finite.size(), 1U);
  EXPECT_EQ(spectrum.finite[0].value, 0.5);
}

TYPED_TEST(WholeSpectrum, HoldsOnlyWhatConverged) {
  const Problem<TypeParam> problem = make_problem<TypeParam>(Kind::random, 30, 2);
  SchurOptions options;
  options.max_iterations_per_eigenvalue = 1;
  const Spectrum spectrum = find_spectrum(problem.a0, problem.b0, options, true);
  EXPECT_EQ(spectrum.report.status, Status::not_converged);
  EXPECT_EQ(length(spectrum.finite), 30 - spectrum.report.unconverged);
}

TEST(EquivalenceError, MeasuresAKnownChange) {
  const Matrix<double> one = Matrix<double>::identity(2);
  const Matrix<double> given = from_rows<double>({{3e300, 0}, {0, 4e300}});
  const Matrix<double> changed = from_rows<double>({{3e300, 1e300}, {0, 4e300}});
  EXPECT_NEAR(equivalence_error(given, changed, one, one), 0.2, 1e-15);
}

}  // namespace
}  // namespace rakes::dense::testing
