// The reduction to prescribed poles, and the theory in sections 3 and 5 of "A rational QZ method".

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class Reduction : public ::testing::Test {};
TYPED_TEST_SUITE(Reduction, Scalars, );

bool is_deflated(const Ratio& pole) { return pole.alpha == 0.0 && pole.beta == 0.0; }

// The relative change of the pair that would make `pole` the pole at position j. Where the pair is
// about to split, this is small although the ratio of its tiny entries has lost digits.
template <class T>
double pole_residual(const Problem<T>& problem, Index j, const Ratio& pole) {
  const Matrix<Complex> m = shifted(problem.a, problem.b, pole);
  const double smallest =
      width_of<T>(pole) == 1
          ? std::abs(m(j + 1, j))
          : std::abs(m(j + 1, j) * m(j + 2, j + 1) - m(j + 2, j) * m(j + 1, j + 1)) /
                frobenius_norm(m.view().block(j + 1, j, 2, 2));
  return smallest / frobenius_norm(m.view());
}

template <class T>
void expect_poles(Problem<T> problem, const std::vector<Ratio>& wanted) {
  const std::vector<Deflation> deflations = reduce_to_hessenberg(problem.pair(), wanted);
  expect_equivalent(problem);
  const std::vector<Ratio> found = poles(problem.pair());
  EXPECT_EQ(std::count_if(found.begin(), found.end(), is_deflated), length(deflations));
  if (length(wanted) < 10) expect_same_sequence(found, wanted, 1e-12);
  for (Index j = 0; j < length(wanted); j += width_of<T>(at(wanted, j))) {
    const Index last = j + width_of<T>(at(wanted, j)) - 1;
    if (is_deflated(at(found, j)) || is_deflated(at(found, last))) continue;
    EXPECT_LE(pole_residual(problem, j, at(wanted, j)), allowed_error)
        << "pole " << j << " of " << wanted.size();
  }
}

// With eigenvalues all round the unit circle, no choice of poles comes near a deflation.
template <class T>
Problem<T> unitary_pair(Index n, Random& random) {
  return {random_unitary<T>(n, random), random_unitary<T>(n, random)};
}

TYPED_TEST(Reduction, GivesThePrescribedPolesWhereverItDoesNotDeflate) {
  Random random(1);
  for (const Index n : {3, 4, 5, 10, 33, 34, 35, 70, 130}) {
    std::vector<Ratio> wanted = {Ratio::infinity()};
    while (length(wanted) + 2 < n) wanted.push_back({scalar_cast<TypeParam>(random.normal())});
    wanted.push_back({0.0});
    expect_poles(make_problem<TypeParam>(Kind::random, n, 1), wanted);
  }
}

TEST(Reduction, GivesARealPairThePrescribedConjugatePoles) {
  Random random(1);
  for (const Index n : {1, 2, 3, 4, 5, 10, 35, 70}) {
    expect_poles(unitary_pair<double>(n, random), random_poles<double>(n - 1, random));
  }
}

TYPED_TEST(Reduction, IsStableOnEveryKindOfPairAndLeadsToTheSameEigenvalues) {
  Random random(2);
  for (const Kind kind : {Kind::random, Kind::graded, Kind::defective, Kind::singular_b}) {
    for (const Index n : {0, 1, 6, 50, 120}) {
      Problem<TypeParam> problem = make_problem<TypeParam>(kind, n, 2);
      Problem<TypeParam> direct = problem;
      reduce_to_hessenberg(problem.pair(), random_poles<TypeParam>(n - 1, random));
      const SchurReport report = hessenberg_schur(problem.pair());
      expect_schur_form(problem);
      expect_same_set(report.eigenvalues, schur(direct.pair()).eigenvalues,
                      kind == Kind::random ? 1e-11 : std::cbrt(allowed_error));
    }
  }
}

TYPED_TEST(Reduction, DeflatesALastPoleThatIsAnEigenvalue) {
  Random random(3);
  Problem<TypeParam> problem = disguised(from_rows<TypeParam>({{2, 0, 0}, {0, 0, 0}, {0, 0, -1}}),
                                         Matrix<TypeParam>::identity(3), random);
  const std::vector<Deflation> found = reduce_to_hessenberg(problem.pair(), {{5.0}, {0.0}});
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].row, 2);
  EXPECT_LE(std::abs(problem.a(2, 2) / problem.b(2, 2)), 1e-15);
  expect_equivalent(problem);
}

TYPED_TEST(Reduction, WithPolesOnAnEllipseSplitsTheOutsideFromTheInside) {
  const Index n = 100;
  const Index outside = 12;
  Random random(4);
  Matrix<TypeParam> a(n, n);
  for (Index j = 0; j < n; ++j) {
    const double u = random.uniform();
    a(j, j) = j < outside ? (j % 2 == 0 ? 1 : -1) * (3 + 3 * u) : u - 0.5;
  }
  Problem<TypeParam> problem = disguised(a, Matrix<TypeParam>::identity(n), random);
  const std::vector<Deflation> found =
      reduce_to_hessenberg(problem.pair(), poles_on_ellipse({0.0, 1.0, 0.5}, 20, n - 1));
  EXPECT_TRUE(std::any_of(found.begin(), found.end(),
                          [](const Deflation& split) { return split.row == outside; }));
  const std::vector<Ratio> values = hessenberg_schur(problem.pair()).eigenvalues;
  expect_schur_form(problem);
  for (Index j = 0; j < n; ++j) EXPECT_EQ(std::abs(at(values, j).value()) > 1, j < outside);
}

TEST(Reduction, PolesOnAnEllipseLieOnItAndRepeat) {
  const Ellipse ellipse{Complex(1, -2), 3.0, 0.5, 0.7};
  const std::vector<Ratio> found = poles_on_ellipse(ellipse, 8, 12);
  ASSERT_EQ(found.size(), 12U);
  for (const Ratio& pole : found) {
    const Complex z = (pole.value() - ellipse.center) * std::polar(1.0, -ellipse.angle);
    EXPECT_NEAR(std::hypot(z.real() / 3.0, z.imag() / 0.5), 1.0, 1e-14);
  }
  EXPECT_EQ(found[9].value(), found[1].value());
}

// The implicit Q theorem. The second reduction takes another road from the same first column.
TYPED_TEST(Reduction, TheSamePolesAndFirstColumnGiveTheSamePairUpToPhases) {
  using T = TypeParam;
  const Index n = 10;
  Random random(5);
  std::vector<Ratio> wanted;
  while (length(wanted) + 1 < n) wanted.push_back({scalar_cast<T>(random.normal())});
  Problem<T> first = unitary_pair<T>(n, random);
  ASSERT_TRUE(reduce_to_hessenberg(first.pair(), wanted).empty());

  Problem<T> second = first;
  Matrix<T> mix = Matrix<T>::identity(n);
  copy(random_unitary<T>(n - 1, random).view(), mix.view().block(1, 1, n - 1, n - 1));
  second.q = product(first.q, mix);
  second.z = random_unitary<T>(n, random);
  second.a = product(adjoint(second.q), product(first.a0, second.z));
  second.b = product(adjoint(second.q), product(first.b0, second.z));
  reduce_with_fixed_start(second.pair(), wanted);
  expect_equivalent(second);
  expect_same_up_to_phases(first, second, 1e-9);
}

}  // namespace
}  // namespace rakes::dense::testing
