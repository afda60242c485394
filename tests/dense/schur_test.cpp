// The Schur form of full pairs, against the definition and against LAPACK.

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class Schur : public ::testing::Test {};
TYPED_TEST_SUITE(Schur, Scalars, );

// How far each eigenvalue moves on the sphere, to first order, per relative change of the pair.
template <class T>
std::vector<double> condition_numbers(Problem<T>& problem) {
  const Index n = problem.a.rows();
  Matrix<Complex> x(n, n);
  Matrix<Complex> y(n, n);
  right_eigenvectors(problem.pair(), x.view());
  left_eigenvectors(problem.pair(), y.view());
  const Matrix<Complex> a = product(adjoint(y), product(Matrix<Complex>(problem.a0.view()), x));
  const Matrix<Complex> b = product(adjoint(y), product(Matrix<Complex>(problem.b0.view()), x));
  const double norm =
      std::hypot(frobenius_norm(problem.a0.view()), frobenius_norm(problem.b0.view()));
  std::vector<double> conditions;
  for (Index j = 0; j < n; ++j)
    conditions.push_back(norm / std::sqrt(abs2(a(j, j)) + abs2(b(j, j))));
  return conditions;
}

template <class T>
void expect_solved(Kind kind) {
  for (const Index n : {0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 16, 25, 40, 49, 64, 97, 150, 300}) {
    for (std::uint64_t seed = 1; seed <= (n < 20 ? 10U : 1U); ++seed) {
      SCOPED_TRACE(::testing::Message() << "n = " << n << ", seed = " << seed);
      Problem<T> problem = make_problem<T>(kind, n, seed);
      Problem<T> rival = problem;
      const SchurReport report = schur(problem.pair());
      ASSERT_EQ(report.status, Status::converged);
      expect_schur_form(problem);
      expect_same_sequence(report.eigenvalues, eigenvalues(problem.pair()), 0.0);
      EXPECT_EQ(count_infinite(report.eigenvalues), kind == Kind::singular_b ? n / 4 : 0);

      const std::vector<double> conditions = condition_numbers(problem);
      const std::vector<double> distances = matching_distances(
          report.eigenvalues, lapack_schur(Pair<T>{rival.a.view(), rival.b.view()}, Driver::gges));
      for (std::size_t j = 0; j < distances.size(); ++j) {
        // First-order theory does not hold in a Jordan block, whose size is 3 at most here.
        const bool multiple = kind == Kind::defective || report.eigenvalues[j].is_infinite();
        EXPECT_LE(distances[j], multiple ? std::cbrt(allowed_error) : 20 * epsilon * conditions[j]);
      }
    }
  }
}

TYPED_TEST(Schur, RandomPairsAgreeWithLapack) { expect_solved<TypeParam>(Kind::random); }
TYPED_TEST(Schur, GradedPairsAgreeWithLapack) { expect_solved<TypeParam>(Kind::graded); }
TYPED_TEST(Schur, DefectivePairsAgreeWithLapack) { expect_solved<TypeParam>(Kind::defective); }
TYPED_TEST(Schur, PairsWithSingularBAgreeWithLapack) { expect_solved<TypeParam>(Kind::singular_b); }

TYPED_TEST(Schur, EigenvaluesAloneAreTheSameAndLeaveTheBasesAlone) {
  for (const Index n : {1, 9, 60, 160}) {
    Problem<TypeParam> full = make_problem<TypeParam>(Kind::random, n, 3);
    Problem<TypeParam> bare = full;
    SchurOptions options;
    options.eigenvalues_only = true;
    expect_same_set(schur(bare.pair(), options).eigenvalues, schur(full.pair()).eigenvalues, 1e-11);
    EXPECT_EQ(frobenius_norm(bare.q.view().block(1, 0, n - 1, 1)), 0.0);
  }
}

TYPED_TEST(Schur, BasesMayHaveAnyRowsAndViewsAnyStride) {
  using T = TypeParam;
  const Index n = 90;
  Random random(4);
  Problem<T> problem = make_problem<T>(Kind::singular_b, n, 4);
  const Matrix<T> q0 = gaussian<T>(3, n, random);
  const Matrix<T> z0 = gaussian<T>(2 * n, n, random);
  Matrix<T> q = q0;
  Matrix<T> z = z0;
  Matrix<T> host(2 * n + 3, n);
  const Pair<T> views{host.view().block(1, 0, n, n), host.view().block(n + 2, 0, n, n), q.view(),
                      z.view()};
  copy(problem.a0.view(), views.a);
  copy(problem.b0.view(), views.b);
  ASSERT_EQ(schur(views).status, Status::converged);
  for (const Index gap : {Index{0}, n + 1, 2 * n + 2}) {
    EXPECT_EQ(largest_entry(host.view().block(gap, 0, 1, n)), 0.0);
  }
  // q S z^H = q0 A z0^H.
  const Matrix<T> found = product(q, product(Matrix<T>(views.a), adjoint(z)));
  const Matrix<T> expected = product(q0, product(problem.a0, adjoint(z0)));
  EXPECT_LE(frobenius_norm(shifted(found, expected, {1.0, 1.0}).view()),
            allowed_error * frobenius_norm(expected.view()));
}

TYPED_TEST(Schur, ScalingByPowersOfTwoChangesOnlyTheScale) {
  Problem<TypeParam> plain = make_problem<TypeParam>(Kind::random, 30, 5);
  Problem<TypeParam> scaled = plain;
  scale(scaled.a.view(), std::ldexp(1.0, 60));
  scale(scaled.b.view(), std::ldexp(1.0, -60));
  const SchurReport expected = schur(plain.pair());
  const SchurReport found = schur(scaled.pair());
  EXPECT_EQ(found.iterations, expected.iterations);
  for (std::size_t j = 0; j < found.eigenvalues.size(); ++j) {
    EXPECT_EQ(found.eigenvalues[j].value(), expected.eigenvalues[j].value() * std::ldexp(1.0, 120));
  }
}

TYPED_TEST(Schur, RunningOutOfIterationsIsReportedAndLeavesAnEquivalentPair) {
  Problem<TypeParam> problem = make_problem<TypeParam>(Kind::random, 40, 6);
  Problem<TypeParam> complete = problem;
  SchurOptions options;
  options.max_iterations_per_eigenvalue = 1;
  const SchurReport report = schur(problem.pair(), options);
  ASSERT_EQ(report.status, Status::not_converged);
  ASSERT_EQ(report.eigenvalues.size(), 40U);
  EXPECT_GT(report.unconverged, 0);
  EXPECT_LT(report.unconverged, 40);
  expect_equivalent(problem);
  const std::vector<Ratio> done(report.eigenvalues.begin() + report.unconverged,
                                report.eigenvalues.end());
  for (const double distance : matching_distances(done, schur(complete.pair()).eigenvalues)) {
    EXPECT_LE(distance, 1e-12);
  }
}

}  // namespace
}  // namespace rakes::dense::testing
