// The filter and its companions on (k+1) x k pairs.

#include "dense/recurrence.hpp"

#include "expectations.hpp"

namespace rakes::dense::testing {
namespace {

template <class T>
class Recurrence : public ::testing::Test {};
TYPED_TEST_SUITE(Recurrence, Scalars, );

template <class T>
Pair<T> leading(Problem<T>& problem, Index cols) {
  return {problem.a.view().block(0, 0, cols + 1, cols),
          problem.b.view().block(0, 0, cols + 1, cols)};
}

// Filters, checks the structure, and returns the poles that remain.
template <class T>
std::vector<Ratio> expect_filters(Problem<T>& problem, const std::vector<Ratio>& shifts) {
  filter(problem.pair(), shifts);
  expect_equivalent(problem);
  const Index kept = problem.a.cols() - length(shifts);
  for (auto* m : {&problem.a, &problem.b}) {
    EXPECT_EQ(largest_entry(m->view().block(kept + 1, 0, length(shifts), kept)), 0.0);
  }
  require_hessenberg(leading(problem, kept));
  for (Index j = 0; j + 2 <= kept; ++j) EXPECT_EQ(problem.b(j + 2, j), 0.0);
  return poles(leading(problem, kept));
}

// The kept basis is normal to the left null vector of H - shift G, for each shift, exactly when
// that matrix loses its rank in the columns and rows that were cut off.
template <class T>
void expect_shifts_were_cut_off(Problem<T>& problem, const std::vector<Ratio>& shifts) {
  const std::vector<Ratio> all = poles(problem.pair());
  expect_same_set({all.end() - length(shifts), all.end()}, shifts, 1e-9);
}

TYPED_TEST(Recurrence, TheFilterLeavesTheLaterPoles) {
  Random random(1);
  for (const Index kept : {0, 1, 2, 7, 60}) {
    for (const Index p : {0, 1, 2, 3, 8, 29}) {
      SCOPED_TRACE(::testing::Message() << "kept " << kept << ", p = " << p);
      const std::vector<Ratio> shifts = random_poles<TypeParam>(p, random);
      const std::vector<Ratio> later = random_poles<TypeParam>(kept, random);
      std::vector<Ratio> all = shifts;
      for (Ratio& pole : all) pole.alpha += 1.0;
      all.insert(all.end(), later.begin(), later.end());
      Problem<TypeParam> problem = with_poles<TypeParam>(all, kept + p, random);
      expect_same_sequence(poles(problem.pair()), all, 1e-15);
      expect_same_sequence(expect_filters(problem, shifts), later, 1e-9);
      expect_shifts_were_cut_off(problem, shifts);
    }
  }
}

TYPED_TEST(Recurrence, AnyMixOfShiftsAndPolesDropsOneColumnForEachShift) {
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Index k = 1 + trial % 14;
    std::vector<Ratio> shifts = random_poles<TypeParam>(trial % k, random);
    shifts.insert(trial % 2 == 0 ? shifts.begin() : shifts.end(), Ratio::infinity());
    Problem<TypeParam> problem =
        with_poles<TypeParam>(random_poles<TypeParam>(k, random), k, random);
    expect_filters(problem, shifts);
    expect_shifts_were_cut_off(problem, shifts);
  }
}

TEST(Recurrence, ARealShiftAmongComplexPolesLeavesOneInfinitePole) {
  Random random(3);
  const Ratio pole{Complex(1, 2)};
  Problem<double> problem =
      with_poles<double>({pole, conjugate(pole), pole, conjugate(pole)}, 4, random);
  expect_same_sequence(expect_filters(problem, {{0.5}}), {Ratio::infinity(), pole, conjugate(pole)},
                       1e-13);
}

TEST(Recurrence, TheNewStartVectorIsTheOldOneTimesShiftOverPole) {
  Random random(4);
  const Index k = 9;
  Problem<Complex> problem = with_poles<Complex>(random_poles<Complex>(k, random), k, random);
  const Ratio shift{Complex(0.4, -1.1)};
  expect_filters(problem, {shift});
  // (A - pole B)^-1 (A - shift B) V e1 is along V (H - shift G) e1.
  const Matrix<Complex> m = shifted(problem.a0, problem.b0, shift);
  const Matrix<Complex> turned = product(adjoint(problem.q), m);
  EXPECT_LE(frobenius_norm(turned.view().block(1, 0, k, 1)), 1e-14 * std::abs(turned(0, 0)));
}

TYPED_TEST(Recurrence, ShiftsMayEqualPolesThatRepeat) {
  Random random(5);
  for (const double offset : {0.0, 1e-15, 1e-12, 1e-8}) {
    for (const double imaginary : {2.0, 1e-4, 1e-9}) {
      const Ratio pole{Complex(0.3, imaginary)};
      const Ratio shift{pole.alpha + offset};
      std::vector<Ratio> all;
      std::vector<Ratio> shifts;
      for (int j = 0; j < 15; ++j) all.insert(all.end(), {pole, conjugate(pole)});
      for (int j = 0; j < 8; ++j) shifts.insert(shifts.end(), {shift, conjugate(shift)});
      Problem<TypeParam> problem = with_poles<TypeParam>(all, 30, random);
      // A nearly real pair is nearly a double pole, and so is sensitive.
      for (const Ratio& left : expect_filters(problem, shifts)) {
        EXPECT_LE(std::min(chordal_distance(left, pole), chordal_distance(left, conjugate(pole))),
                  imaginary > 1 ? 1e-9 : 1e-5);
      }
    }
  }
}

TYPED_TEST(Recurrence, SubdiagonalEntriesMayBeTinyOrZero) {
  Random random(6);
  for (int trial = 0; trial < 400; ++trial) {
    const Index k = 2 + trial % 17;
    Problem<TypeParam> given = with_poles<TypeParam>(random_poles<TypeParam>(k, random), k, random);
    for (Index s = 1; s <= k; ++s) {
      if (random.uniform() > 0.3) continue;
      const double factor = std::pow(10.0, -400 * std::pow(random.uniform(), 3));
      for (auto* m : {&given.a0, &given.b0}) scale(m->view().block(s, 0, k + 1 - s, s), factor);
    }
    scale(given.b0.view(), trial % 2 == 0 ? 1.0 : 1e-9);
    Problem<TypeParam> problem(given.a0, given.b0);
    Problem<TypeParam> other = problem;
    expect_filters(problem, random_poles<TypeParam>(1 + trial % k, random));
    make_last_pole_infinite(other.pair());
    expect_equivalent(other);
    require_hessenberg(other.pair());
    EXPECT_EQ(largest_entry(other.b.view().block(k, 0, 1, k)), 0.0);
  }
}

TYPED_TEST(Recurrence, ExactShiftsLeaveTheOtherRitzValues) {
  Random random(7);
  const Index k = 10;
  Problem<TypeParam> problem(gaussian<TypeParam>(k + 1, k, random),
                             gaussian<TypeParam>(k + 1, k, random));
  reduce_recurrence(problem.pair());
  const auto ritz_values = [&](Index size) {
    Problem<TypeParam> top(Matrix<TypeParam>(problem.a.view().block(0, 0, size, size)),
                           Matrix<TypeParam>(problem.b.view().block(0, 0, size, size)));
    return hessenberg_schur(top.pair()).eigenvalues;
  };
  const std::vector<Ratio> values = ritz_values(k);
  const std::vector<Ratio> shifts = last_shifts<TypeParam>(values, 4);
  expect_filters(problem, shifts);
  expect_same_set(ritz_values(k - length(shifts)), {values.begin(), values.end() - length(shifts)},
                  1e-10);
}

TYPED_TEST(Recurrence, AFullPairIsReducedToInfinitePoles) {
  Random random(8);
  for (const Index k : {0, 1, 2, 3, 20, 70}) {
    Problem<TypeParam> problem(gaussian<TypeParam>(k + 1, k, random),
                               gaussian<TypeParam>(k + 1, k, random));
    reduce_recurrence(problem.pair());
    expect_equivalent(problem);
    require_hessenberg(problem.pair());
    EXPECT_EQ(count_infinite(poles(problem.pair())), k);
  }
}

TYPED_TEST(Recurrence, LockedVectorsStayAsTheyAre) {
  Random random(9);
  const Index k = 12;
  const Index locked = 3;
  Matrix<TypeParam> h = gaussian<TypeParam>(k + 1, k, random);
  Matrix<TypeParam> g = gaussian<TypeParam>(k + 1, k, random);
  for (Index j = 0; j < locked; ++j) {
    for (Index i = j + 1; i <= k; ++i) h(i, j) = g(i, j) = 0.0;
  }
  Problem<TypeParam> problem(h, g);
  reduce_recurrence(problem.pair());
  expect_filters(problem, random_poles<TypeParam>(5, random));
  for (Index j = 0; j < locked; ++j) {
    EXPECT_EQ(problem.q(j, j), 1.0);
    EXPECT_EQ(problem.z(j, j), 1.0);
  }
}

}  // namespace
}  // namespace rakes::dense::testing
