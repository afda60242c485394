#include <gmock/gmock.h>

#include <rakes/amplification.hpp>

#include "dense_answers.hpp"
#include "support/oracle.hpp"

namespace rakes::test {
namespace {

TEST(Growth, KeepsToTheStatesThatMeetTheConstraints) {
  const Problem free = wake(80);
  AmplificationOptions options;
  options.vectors = true;
  const Problem problem = incompressible_wake(80);
  const GrowthResult result = growth(problem.pencil(), {0, 0.1, 3, 10, 40}, options);
  expect_growth(result, on_null_space(free.a), on_null_space(free.b), on_null_space(free.b));
  for (const Growth& found : result.times) {
    const Dense start = gathered(found.initial_state);
    const Dense end = gathered(found.final_state);
    const auto energy = [&](const Dense& q) {
      return times(q.adjoint(), times(problem.b.dense(), q))(0).real();
    };
    EXPECT_LT(times(problem.a.dense(), start).bottomRows(20).norm(), 1e-9);
    EXPECT_EQ(start.imag().norm(), 0);
    EXPECT_NEAR(energy(start), 1, 1e-9);
    EXPECT_NEAR(energy(end), found.gain, 1e-9 * found.gain);
  }
}

TEST(Growth, AgreesWithTheExponentialOfSeededPencils) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    Random random(seed);
    const auto size = static_cast<Index>(seed * seed);
    const Problem problem = random_problem(size, seed % 2 == 0, random);
    const Entries w = tridiagonal(size, 1, 2.2, 1);
    AmplificationOptions options;
    options.weight = w.matrix();
    SCOPED_TRACE(seed);
    expect_growth(growth(problem.pencil(), {0.05, 1}, options), problem.a.dense(),
                  problem.b.dense(), w.dense());
  }
}

TEST(Growth, FollowsAWaveOverManyPeriods) {
  const Problem problem = damped(standard(from_rows({{-0.001, 1}, {-400, 0}})));
  const Dense a = from_rows({{-0.001, 1}, {-400, 0}}).dense();
  const Dense one = identity(2).dense();
  expect_growth(growth(problem.pencil(), {25}), a, one, one);
}

TEST(Growth, SeesAFastModeWithLittleDamping) {
  const Problem problem =
      standard(tridiagonal(100, 12, -20, 8) + from_rows({{-0.001, 300}, {-300, -0.001}}));
  const GrowthResult result = growth(problem.pencil(), {30});
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_NEAR(result.times[0].gain, std::exp(-0.06), 1e-4);
}

// The wave is slow enough for one step at the first time, and too fast at the others.
TEST(Growth, SeesAFastModeAtEachOfManyTimesInAnyOrder) {
  const Problem problem =
      standard(tridiagonal(100, 12, -20, 8) + from_rows({{-0.001, 4}, {-4, -0.001}}));
  const GrowthResult result = growth(problem.pencil(), {24, 45, 100, 190, 30});
  EXPECT_EQ(result.status, Status::converged);
  for (const Growth& found : result.times)
    EXPECT_NEAR(found.gain, std::exp(-0.002 * found.time), 1e-4) << "at " << found.time;
}

TEST(Growth, DoesNotConvergeOverMorePeriodsThanItCanFollow) {
  const GrowthResult result = growth({from_rows({{0, 1}, {-1, 0}}).matrix()}, {3000, 1e6});
  EXPECT_TRUE(result.times[0].has_converged);
  EXPECT_NEAR(result.times[0].gain, 1, 1e-6);
  EXPECT_FALSE(result.times[1].has_converged);
}

TEST(Growth, DoesNotConvergeNearOverflow) {
  const GrowthResult result = growth(damped(standard(diagonal({300}))).pencil(), {0.1, 1});
  EXPECT_NEAR(result.times[0].gain / std::exp(60.0), 1, 1e-4);
  EXPECT_FALSE(result.times[1].has_converged);
}

TEST(Growth, TakesEveryStateIfBIsRegularHoweverIllConditioned) {
  Random random(5);
  std::vector<Complex> masses(30);
  double power = 0;
  for (Complex& mass : masses) mass = std::pow(0.7, power++);
  const Dense q = orthogonal(30, random);
  const Dense b = times(q, times(diagonal(masses).dense(), q.adjoint()));
  const Dense a = times(b, gaussian(30, 30, false, random)) - 0.01 * identity(30).dense();
  AmplificationOptions options;
  options.weight = identity(30).matrix();
  expect_growth(growth({from_dense(a).matrix(), from_dense(b).matrix()}, {0.01, 0.3}, options), a,
                b, identity(30).dense());
}

// Streamwise streaks in plane Poiseuille flow at Re = 1000: Schmid and Henningson, Stability and
// Transition in Shear Flows, table 4.1. The velocities u, v, w and the pressure are staggered.
TEST(Growth, OfPoiseuilleFlowIs196) {
  constexpr Index cells = 200;
  constexpr double h = 2.0 / cells;
  constexpr double beta = 2.04;
  constexpr double viscosity = 1e-3;
  Problem flow{{4 * cells - 1}, {4 * cells - 1}};
  const auto diffuse = [&](Index k, Index cell, Index last, double at_wall) {
    const double walls = cell == 0 || cell == last ? at_wall : 0;
    flow.b.add(k, k, h);
    flow.a.add(k, k, -viscosity * ((2 + walls) / h + beta * beta * h));
    if (cell > 0) flow.a.add(k, k - 4, viscosity / h);
    if (cell < last) flow.a.add(k, k + 4, viscosity / h);
  };
  const auto constrain = [&](Index velocity, Index pressure, double entry) {
    flow.a.add(velocity, pressure, entry);
    flow.a.add(pressure, velocity, entry);
  };
  for (Index cell = 0; cell < cells; ++cell) {
    const Index u = 4 * cell;
    const Index w = u + 1;
    const Index p = u + 2;
    const Index v = u + 3;  // on the upper face
    diffuse(u, cell, cells - 1, 1);
    diffuse(w, cell, cells - 1, 1);
    constrain(w, p, beta * h);
    if (cell == cells - 1) continue;
    diffuse(v, cell, cells - 2, 0);
    constrain(v, p, 1);
    constrain(v, p + 4, -1);
    const double shear = -2 * (h * static_cast<double>(cell + 1) - 1);
    for (const Index row : {u, u + 4}) flow.a.add(row, v, -shear * h / 2);
  }
  const GrowthResult result = growth(flow.pencil(), {70, 76, 82});
  EXPECT_EQ(result.status, Status::converged);
  EXPECT_NEAR(result.times[1].gain, 196, 0.5);
  EXPECT_GT(result.times[1].gain, std::max(result.times[0].gain, result.times[2].gain));
}

TEST(Growth, RefusesANegativeTimeAndAWeightThatMissesPartOfTheState) {
  const Pencil pencil = wake(20).pencil();
  EXPECT_THROW(growth(pencil, {1, -1}), InputError);
  AmplificationOptions options;
  options.weight = (identity(10) + Entries{10}).matrix();
  EXPECT_THAT([&] { growth(pencil, {1}, options); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("the gain is infinite")));
}

}  // namespace
}  // namespace rakes::test
