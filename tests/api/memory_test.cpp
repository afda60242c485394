#include <gtest/gtest.h>
#include <malloc.h>

#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

/// What the program, its libraries and MPI hold of the heap.
double bytes_in_use() {
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

TEST(Memory, DoesNotGrowOverAHundredSolves) {
  const Problem problem = standard(from_rows({{-1, 9}, {-9, -1}}) + tridiagonal(150, 20, -44, 20));
  const auto solve = [&](int turn) {
    Options options = iterating();
    options.count = 2;
    options.solver = turn % 5 == 0 ? "klu2" : turn % 10 == 1 ? "belos" : "";
    if (options.solver != "belos") options.pole_groups = 1 + turn % world().size();
    options.left = turn % 3 == 0;
    EXPECT_TRUE(eigs(problem.pencil(), options).coverage.certified);
  };
  // Libraries fill their pools and tables on the first calls.
  for (int turn = 0; turn < 10; ++turn) solve(turn);
  const double before = bytes_in_use();
  if (before == 0) GTEST_SKIP() << "this allocator gives no statistics";
  for (int turn = 0; turn < 100; ++turn) solve(turn);
  const double growth = bytes_in_use() - before;
  EXPECT_LT(growth, 100 * 150 * 8) << "one vector a solve";
}

}  // namespace
}  // namespace rakes::test
