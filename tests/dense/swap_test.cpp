// Swaps of 1x1 and 2x2 blocks.

#include "dense/swap.hpp"

#include "dense/two_by_two.hpp"
#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

// Block triangular, with entries spread over `decades` orders of magnitude.
template <class T>
Problem<T> two_blocks(Index upper, Index lower, double decades, Random& random) {
  const Index n = upper + lower;
  std::vector<Matrix<T>> pair;
  for (int k = 0; k < 2; ++k) {
    Matrix<T> m = gaussian<T>(n, n, random);
    for (Index i = 0; i < n * n; ++i)
      m(i % n, i / n) *= std::pow(10.0, -decades * random.uniform());
    scale(m.view().block(upper, 0, lower, upper), 0.0);
    pair.push_back(m);
  }
  return {pair[0], pair[1]};
}

template <class T>
bool swap_them(Problem<T>& problem, Index upper, Index lower) {
  Frame<T> frame(problem.pair());
  const bool done = swap_blocks(frame, 0, 0, upper, lower);
  frame.flush();
  return done;
}

template <class T>
void expect_always_stable(Index upper, Index lower) {
  Random random(1);
  for (int trial = 0; trial < 10000; ++trial) {
    Problem<T> problem = two_blocks<T>(upper, lower, trial % 10 == 0 ? 200 : 24, random);
    ASSERT_TRUE(swap_them(problem, upper, lower));
    for (const double error : {problem.error_in_a(), problem.error_in_b(),
                               largest_entry(problem.a.view().block(lower, 0, upper, lower)),
                               largest_entry(problem.b.view().block(lower, 0, upper, lower))}) {
      ASSERT_LE(error, 10 * epsilon);
    }
  }
}

TEST(Swap, OfTwoComplexValuesIsStableInAAndBSeparately) { expect_always_stable<Complex>(1, 1); }
TEST(Swap, OfTwoRealValuesIsStableInAAndBSeparately) { expect_always_stable<double>(1, 1); }

TEST(Swap, OfABlockWithAValueIsStableInAAndBSeparately) {
  expect_always_stable<double>(2, 1);
  expect_always_stable<double>(1, 2);
}

TEST(Swap, OfTwoBlocksExchangesTheirEigenvalues) {
  Random random(2);
  for (int trial = 0; trial < 500; ++trial) {
    Problem<double> problem = two_blocks<double>(2, 2, 0, random);
    const auto before = block_eigenvalues(problem.pair(), 2, 2);
    ASSERT_TRUE(swap_them(problem, 2, 2));
    const auto after = block_eigenvalues(problem.pair(), 0, 0);
    expect_same_set({after.begin(), after.end()}, {before.begin(), before.end()}, 1e-10);
  }
}

TEST(Swap, OfTwoBadlyScaledBlocksIsStableOrChangesNothing) {
  Random random(3);
  for (int trial = 0; trial < 10000; ++trial) {
    Problem<double> problem = two_blocks<double>(2, 2, 24, random);
    const double bound = swap_them(problem, 2, 2) ? 16 * epsilon : 0.0;
    ASSERT_LE(problem.error_in_a(), bound);
    ASSERT_LE(problem.error_in_b(), bound);
  }
}

}  // namespace
}  // namespace rakes::dense::testing
