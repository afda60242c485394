// The vectorised rotations, for every instruction set that this processor has.

#include "dense/kernels.hpp"

#include <hwy/targets.h>

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class RotationKernels : public ::testing::Test {
 protected:
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};
TYPED_TEST_SUITE(RotationKernels, Scalars, );

// Chains that run up, chains that run down, and jumps.
template <class T>
RotationList<T> random_list(Index size, Index count, Random& random) {
  RotationList<T> list;
  Index index = 0;
  Index step = 1;
  while (length(list) < count) {
    if (random.uniform() < 0.2) step = static_cast<Index>(5 * random.uniform()) - 2;
    index = (index + step + 2 * (size - 1)) % (size - 1);
    const Matrix<T> x = gaussian<T>(2, 1, random);
    list.push_back({zero_second(x(0, 0), x(1, 0)), index});
  }
  return list;
}

template <class T>
void expect_like_the_definition(const Kernels<T>& kernels, Index size, Index breadth, Index count) {
  Random random(1);
  const RotationList<T> list = random_list<T>(size, count, random);
  const Matrix<T> given = gaussian<T>(breadth, size, random);
  Matrix<T> expected = given;
  for (const auto& [g, j] : list) {
    for (Index i = 0; i < breadth; ++i) g.apply(expected(i, j), expected(i, j + 1));
  }

  // The rows of the adjoint take the conjugate rotations.
  std::vector<Matrix<T>> cols(3, given);
  std::vector<Matrix<T>> rows(3, adjoint(given));
  RotationList<T> conjugates;
  for (const auto& [g, j] : list) {
    kernels.rotate_cols(&cols[0](0, j), breadth, &cols[1](0, j), breadth, breadth, g.c, g.s);
    kernels.rotate_rows(&rows[0](j, 0), size, &rows[1](j, 0), size, breadth, g.c, conjugate(g.s));
    conjugates.push_back({g.conjugated(), j});
  }
  kernels.rotate_cols_by_list(cols[2].view(), list);
  kernels.rotate_rows_by_list(rows[2].view(), conjugates);
  for (const Matrix<T>& m : rows) cols.push_back(adjoint(m));
  for (const Matrix<T>& m : cols) {
    EXPECT_LE(largest_entry(shifted(m, expected, {1.0, 1.0}).view()), 1e-13);
  }
}

TYPED_TEST(RotationKernels, AgreeWithTheDefinitionAtEveryWidth) {
  for (std::int64_t targets = hwy::SupportedTargets(); targets != 0; targets &= targets - 1) {
    const std::int64_t target = targets & -targets;
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    for (Index breadth = 1; breadth < 140; breadth += breadth < 20 ? 1 : 7) {
      for (const Index size : {2, 3, 19}) {
        for (const Index count : {1, 100}) {
          expect_like_the_definition(best_kernels<TypeParam>(), size, breadth, count);
        }
      }
    }
  }
}

TYPED_TEST(RotationKernels, RotationsAreUnitaryForEntriesOfAnySize) {
  Random random(2);
  for (const double first : {0.0, 1e-320, 1e-200, 1e-70, 1.0, 1e70, 1e200, 1e307}) {
    for (const double second : {0.0, 1e-300, 1e-160, 1.0, 1e160, 1e307}) {
      TypeParam x = first * scalar_cast<TypeParam>(random.normal());
      TypeParam y = second * scalar_cast<TypeParam>(random.normal());
      const Rotation<TypeParam> g = zero_second(x, y);
      g.apply(x, y);
      EXPECT_NEAR(g.c * g.c + abs2(g.s), 1.0, 4 * epsilon);
      EXPECT_LE(abs1(y), 4 * epsilon * abs1(x));
    }
  }
}

}  // namespace
}  // namespace rakes::dense::testing
