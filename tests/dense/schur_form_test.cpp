// Reordering a Schur form.

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class Reorder : public ::testing::Test {};
TYPED_TEST_SUITE(Reorder, Scalars, );

TYPED_TEST(Reorder, SelectedEigenvaluesComeFirstAndBothGroupsKeepTheirOrder) {
  Random random(1);
  for (const Kind kind : {Kind::random, Kind::singular_b}) {
    for (const Index n : {0, 1, 2, 3, 4, 9, 35, 120}) {
      for (const double share : {0.0, 0.1, 0.5, 0.9, 1.0}) {
        Problem<TypeParam> problem = make_problem<TypeParam>(kind, n, 2);
        const std::vector<Ratio> values = schur(problem.pair()).eigenvalues;
        std::vector<bool> selected;
        std::vector<Ratio> front;
        std::vector<Ratio> back;
        for (Index j = 0; j < n; ++j) {
          const bool is_conjugate = j > 0 && problem.a(j, j - 1) != 0.0;
          selected.push_back(is_conjugate ? selected.back() : random.uniform() < share);
          (selected.back() ? front : back).push_back(at(values, j));
        }
        ASSERT_TRUE(reorder(problem.pair(), selected));
        expect_schur_form(problem);
        front.insert(front.end(), back.begin(), back.end());
        expect_same_sequence(eigenvalues(problem.pair()), front, 1e-11);
        EXPECT_EQ(count_infinite(eigenvalues(problem.pair())), count_infinite(values));
      }
    }
  }
}

TYPED_TEST(Reorder, ClusteredEigenvaluesLeaveAValidSchurForm) {
  Random random(3);
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Problem<TypeParam> problem = make_problem<TypeParam>(Kind::defective, 24, seed);
    schur(problem.pair());
    std::vector<bool> selected(24);
    for (auto&& flag : selected) flag = random.uniform() < 0.5;
    reorder(problem.pair(), selected);
    expect_schur_form(problem);
  }
}

TEST(Reorder, HalfOfAConjugatePairTakesTheOtherHalfAlong) {
  Problem<double> problem(from_rows<double>({{5, 1, 2}, {0, 0, -1}, {0, 1, 0}}),
                          Matrix<double>::identity(3));
  ASSERT_TRUE(reorder(problem.pair(), {false, false, true}));
  expect_same_sequence(eigenvalues(problem.pair()), {{Complex(0, 1)}, {Complex(0, -1)}, {5.0}},
                       1e-15);
}

}  // namespace
}  // namespace rakes::dense::testing
