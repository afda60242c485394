// A sweep, against the theory in section 6 of "A rational QZ method".

#include "dense/sweep.hpp"

#include "dense/lapack.hpp"
#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
void sweep(Problem<T>& problem, const std::vector<Ratio>& shifts, const std::vector<Ratio>& poles) {
  Frame<T> frame(problem.pair());
  const Range all{0, problem.a.rows()};
  std::int64_t swaps = 0;
  ASSERT_TRUE(chase_shifts(frame, all, with_real_betas(shifts), swaps));
  ASSERT_TRUE(replace_last_poles(frame, all, with_real_betas(poles), swaps));
  frame.flush();
  expect_equivalent(problem);
}

// By QR and back substitution.
Matrix<Complex> inverse(Matrix<Complex> m) {
  Matrix<Complex> x = Matrix<Complex>::identity(m.rows());
  Reflectors<Complex>::qr(m.view()).apply(Side::left, Form::adjoint, x.view());
  for (Index j = 0; j < x.cols(); ++j) {
    for (Index k = m.rows() - 1; k >= 0; --k) {
      x(k, j) /= m(k, k);
      for (Index i = 0; i < k; ++i) x(i, j) -= m(i, k) * x(k, j);
    }
  }
  return x;
}

// The part of the first k columns of m that lies outside the span of the first k of `basis`.
double distance_from_span(const Matrix<Complex>& basis, const Matrix<Complex>& m, Index k) {
  const Matrix<Complex> turned = product(adjoint(basis), m);
  return frobenius_norm(turned.view().block(k, 0, m.rows() - k, k)) /
         frobenius_norm(turned.view().block(0, 0, m.rows(), k));
}

TEST(Sweep, IsNestedSubspaceIterationWithRationalFunctions) {
  Random random(1);
  const Index n = 12;
  std::vector<Ratio> xi = random_poles<Complex>(n - 1, random);
  Problem<Complex> problem = krylov_problem<Complex>(xi, random);
  const Ratio shift{Complex(0.7, -0.2)};
  xi.push_back({Complex(-1.0, 0.5)});
  sweep(problem, {shift}, {xi.back()});
  expect_same_sequence(poles(problem.pair()), {xi.begin() + 1, xi.end()}, 1e-12);

  const auto at_point = [&](const Ratio& point) { return shifted(problem.a0, problem.b0, point); };
  for (Index k = 1; k < n; ++k) {
    const Matrix<Complex> m = product(at_point(shift), inverse(at_point(at(xi, k - 1))));
    const Matrix<Complex> n_matrix = product(inverse(at_point(at(xi, k))), at_point(shift));
    EXPECT_LE(distance_from_span(problem.q, m, k), 1e-12) << "k = " << k;
    EXPECT_LE(distance_from_span(problem.z, n_matrix, k), 1e-12) << "k = " << k;
  }
}

TEST(Sweep, WithPackedShiftsEqualsSingleSweepsUpToPhases) {
  Random random(2);
  const Index n = 70;
  Problem<Complex> packed = krylov_problem<Complex>(random_poles<Complex>(n - 1, random), random);
  Problem<Complex> single = packed;
  const std::vector<Ratio> shifts = random_poles<Complex>(5, random);
  const std::vector<Ratio> fresh = random_poles<Complex>(5, random);
  sweep(packed, shifts, fresh);
  for (Index k = 0; k < 5; ++k) sweep(single, {at(shifts, k)}, {at(fresh, k)});
  expect_same_up_to_phases(packed, single, 1e-8);
}

TEST(Sweep, WithConjugateShiftsOnARealPairSpansWhatTwoComplexSweepsDo) {
  Random random(3);
  const Ratio pole{Complex(0.5, 1.5)};
  const Ratio shift{Complex(-0.3, 0.8)};
  const std::vector<Ratio> xi = {pole, conjugate(pole), {2.0}, pole, conjugate(pole), {-1.0}};
  Problem<double> real = krylov_problem<double>(xi, random);
  sweep(real, {shift, conjugate(shift)}, {Ratio::infinity(), Ratio::infinity()});
  expect_same_sequence(poles(real.pair()),
                       {{2.0}, pole, conjugate(pole), {-1.0}, Ratio::infinity(), Ratio::infinity()},
                       1e-12);
  const auto factor = [&](const Ratio& zero, const Ratio& point) {
    return product(shifted(real.a0, real.b0, zero), inverse(shifted(real.a0, real.b0, point)));
  };
  const Matrix<Complex> m = product(factor(shift, pole), factor(conjugate(shift), conjugate(pole)));
  EXPECT_LE(distance_from_span(Matrix<Complex>(real.q.view()), m, 1), 1e-12);
}

}  // namespace
}  // namespace rakes::dense::testing
