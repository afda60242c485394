// Balancing.

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class Balance : public ::testing::Test {};
TYPED_TEST_SUITE(Balance, Scalars, );

TYPED_TEST(Balance, RecoversTheEigenvaluesOfAPairInMixedUnits) {
  const Index n = 40;
  Random random(1);
  Problem<TypeParam> plain = make_problem<TypeParam>(Kind::random, n, 1);
  for (Index k = 0; k < n; ++k) {
    const double row = std::pow(10.0, 40 * random.uniform() - 20);
    const double col = std::pow(10.0, 40 * random.uniform() - 20);
    for (auto* m : {&plain.a0, &plain.b0}) {
      scale(m->view().block(k, 0, 1, n), row);
      scale(m->view().block(0, k, n, 1), col);
    }
  }
  Problem<TypeParam> mixed(plain.a0, plain.b0);
  const Balancing scales = balance(mixed.pair());
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < n; ++i) {
      EXPECT_EQ(mixed.a(i, j), mixed.a0(i, j) * at(scales.rows, i) * at(scales.cols, j));
      EXPECT_EQ(mixed.b(i, j), mixed.b0(i, j) * at(scales.rows, i) * at(scales.cols, j));
    }
  }
  const SchurReport report = schur(mixed.pair());
  EXPECT_EQ(report.status, Status::converged);
  expect_same_set(report.eigenvalues, schur(plain.pair()).eigenvalues, 1e-12);
}

TYPED_TEST(Balance, LeavesAWellScaledPairAlone) {
  Problem<TypeParam> problem = make_problem<TypeParam>(Kind::random, 50, 2);
  const Balancing scales = balance(problem.pair());
  EXPECT_EQ(scales.rows, std::vector<double>(50, 1.0));
  EXPECT_EQ(scales.cols, scales.rows);
}

TYPED_TEST(Balance, CopesWithZeroRowsAndExtremeEntries) {
  Problem<TypeParam> problem(from_rows<TypeParam>({{1e308, 1e308, 0}, {0, 0, 0}, {1e-300, 1, 0}}),
                             Matrix<TypeParam>(3, 3));
  balance(problem.pair());
  EXPECT_NO_THROW(require_finite(problem.pair()));
  EXPECT_TRUE(balance(Pair<TypeParam>()).rows.empty());
}

}  // namespace
}  // namespace rakes::dense::testing
