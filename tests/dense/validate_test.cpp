// Bad input gets a message that names the cause.

#include <functional>
#include <string>

#include "dense/recurrence.hpp"
#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

void expect_refused(const std::string& cause, const std::function<void()>& call) {
  try {
    call();
    ADD_FAILURE() << "nothing was thrown for: " << cause;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
  }
}

class BadInput : public ::testing::Test {
 protected:
  Problem<double> problem_ = make_problem<double>(Kind::random, 4, 1);
  Pair<double> pair_ = problem_.pair();
};

TEST_F(BadInput, SizesThatDoNotMatchAreRefused) {
  const MatrixView<double> tall = pair_.a.block(0, 0, 4, 3);
  const MatrixView<double> overlapping(pair_.a.data(), 4, 4, 3);
  expect_refused("must be square", [&] { schur<double>({tall, tall}); });
  expect_refused("but B is 4 x 3", [&] { schur<double>({pair_.a, tall}); });
  expect_refused("Q is 4 x 3", [&] { schur<double>({pair_.a, pair_.b, tall}); });
  expect_refused("3 < 4", [&] { schur<double>({overlapping, pair_.b}); });
  expect_refused("no data", [&] { schur<double>({{nullptr, 4, 4}, pair_.b}); });
  expect_refused("(k + 1) x k", [&] { filter(pair_, {}); });
  expect_refused("one pole fewer", [&] { reduce_to_hessenberg(pair_, {{1.0}}); });
  schur(pair_);
  expect_refused("1 entries for 4", [&] { reorder(pair_, {true}); });
  expect_refused("4 x 4", [&] { right_eigenvectors(pair_, {}); });
}

TEST_F(BadInput, AnEntryThatIsNotFiniteIsNamed) {
  for (const double bad : {std::nan(""), std::numeric_limits<double>::infinity()}) {
    pair_.b(2, 1) = bad;
    expect_refused("B(2, 1) is not finite", [&] { schur(pair_); });
    expect_refused("B(2, 1) is not finite", [&] { balance(pair_); });
  }
}

TEST_F(BadInput, APairOfTheWrongFormIsRefused) {
  expect_refused("Hessenberg form: B(3, 0)", [&] { hessenberg_schur(pair_); });
  expect_refused("Schur form: B(1, 0)", [&] { eigenvalues(pair_); });
  pair_.a(3, 0) = pair_.b(3, 0) = 0.0;
  // Two pole blocks may not overlap.
  expect_refused("Hessenberg form: B(3, 1)", [&] { hessenberg_schur(pair_); });
}

TEST_F(BadInput, ARealPairTakesComplexPolesOnlyWithTheirConjugates) {
  const Ratio z{Complex(1, 1)};
  const Ratio nan{std::nan("")};
  expect_refused("pole 0 is complex", [&] { reduce_to_hessenberg(pair_, {z, z, {1.0}}); });
  expect_refused("pole 2 is complex", [&] { reduce_to_hessenberg(pair_, {z, conjugate(z), z}); });
  expect_refused("pole 0 needs", [&] { reduce_to_hessenberg(pair_, {nan, {1.0}, {1.0}}); });
}

TEST_F(BadInput, ImpossibleOptionsAreRefused) {
  SchurOptions options;
  options.shifts = -1;
  expect_refused("shifts >= 0", [&] { schur(pair_, options); });
  expect_refused("even number of nodes", [] { poles_on_ellipse({}, 3, 10); });
  const Pair<double> one_column{pair_.a.block(0, 0, 2, 1), pair_.b.block(0, 0, 2, 1)};
  expect_refused("2 > 1", [&] { filter(one_column, {{1.0}, {2.0}}); });
}

}  // namespace
}  // namespace rakes::dense::testing
