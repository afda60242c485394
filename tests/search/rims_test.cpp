// Eigenvalues on a circle that bounds a search: the radius, or the edge between two bands.
#include <gmock/gmock.h>

#include <rakes/rakes.hpp>

#include "problem/bands.hpp"
#include "support/oracle.hpp"

namespace rakes::test {
namespace {

/// A real block with the eigenvalues z and its conjugate, which no method computes exactly.
Entries block_of(Complex z, Random& random) {
  const double skew = std::uniform_real_distribution(0.1, 0.9)(random) * z.imag();
  const double side = std::hypot(z.imag(), skew);
  return from_rows({{z.real() + skew, side}, {-side, z.real() - skew}});
}

/// Joins all unknowns, far too weakly to move an eigenvalue, so that the pencil does not split.
Pencil linked(Entries a) {
  const Dense entries = a.dense();
  for (Index i = 0; i < a.size; ++i) {
    const Index j = (i + 1) % a.size;
    if (entries(i, j) == 0.0) a.add(i, j, 1e-3);
  }
  return {a.matrix()};
}

Entries slow_modes() { return diagonal({-1, -2, -3, -1.5, -2.5, -1.2}); }

/// Beside the slow modes, a row of this size makes three bands.
constexpr double stiff = 0x1p26;

double first_edge() { return problem::bands_of({1, stiff}, 1).front().outer; }

TEST(Rim, AnUnstablePairOnTheRadiusCounts) {
  Random random(1);
  for (Options options : {Options{}, iterating()}) {
    options.radius = 5;
    for (int trial = 0; trial < 10; ++trial) {
      const Complex z = std::polar(5.0, 0.3 + 0.1 * trial);
      const StabilityResult result = stability(linked(slow_modes() + block_of(z, random)), options);
      EXPECT_EQ(result.verdict, Verdict::unstable);
      expect_certified(result, {z, std::conj(z)}, 1e-9);
    }
  }
}

TEST(Rim, EveryOrderingSeesTheValuesOnARoundRadius) {
  const std::vector<Complex> within{{3, 4}, {3, -4}, {-4, 3}, {-4, -3}, 5, -5, 2, 0.5, -1};
  const Problem problem = standard(from_rows({{3, 4}, {-4, 3}}) + from_rows({{-4, 3}, {-3, -4}}) +
                                   diagonal({5, -5, 2, 0.5, -1, 6, 9, -7, -12}));
  Random random(5);
  for (const Which which : {Which::rightmost, Which::leftmost, Which::largest, Which::nearest}) {
    for (int trial = 0; trial < 6; ++trial) {
      Options options = trial % 2 == 0 ? Options{} : iterating();
      options.which = which;
      if (which == Which::nearest) options.target = 4;
      options.count = 7;
      options.radius = 5;
      const Result result = eigs(mixed(problem, random).pencil(), options);
      EXPECT_TRUE(result.coverage.certified) << result.coverage.statement;
      expect_best_of(result, within, options, 1e-9);
    }
  }
}

TEST(Rim, APairJustBeyondTheRadiusDoesNot) {
  Random random(2);
  for (Options options : {Options{}, iterating()}) {
    options.radius = 5;
    for (const double excess : {3e-8, 1e-7, 4e-7, 6e-7, 1e-6, 1e-5}) {
      SCOPED_TRACE(excess);
      const Complex z = std::polar(5 * (1 + excess), 0.7);
      const StabilityResult result = stability(linked(slow_modes() + block_of(z, random)), options);
      EXPECT_EQ(result.verdict, Verdict::stable);
      expect_certified(result, {-1}, 1e-9);
    }
  }
}

TEST(Rim, APairOnTheEdgeOfTwoBandsIsListedOnce) {
  const double edge = first_edge();
  Random random(3);
  for (const Options& route : {Options{}, iterating()}) {
    for (const double offset : {0.0, 1e-15, -1e-15, 1e-9, -1e-9, 3e-7, -3e-7}) {
      SCOPED_TRACE(offset);
      const Complex z = std::polar(edge * (1 + offset), 0.7);
      const Pencil pencil = linked(slow_modes() + block_of(z, random) + diagonal({-stiff}));
      Options options = route;
      expect_certified(stability(pencil, options), {z, std::conj(z)}, 1e-9);
      // These begin with the outermost band.
      options.which = Which::largest;
      options.count = 4;
      expect_certified(eigs(pencil, options), {-stiff, z, std::conj(z), -3}, 1e-9);
    }
  }
}

TEST(Rim, TheDenseRouteListsItOnceHoweverItsBandsRound) {
  const double edge = first_edge();
  Random random(4);
  for (int trial = 0; trial < 20; ++trial) {
    const Complex z = std::polar(edge, 0.3 + 0.05 * trial);
    const Entries core = block_of(z, random) + (edge / 2.2) * slow_modes();
    const Dense turn = orthogonal(core.size, random);
    const Entries middle = from_dense(turn * core.dense() * turn.transpose());
    expect_certified(stability(linked(slow_modes() + middle + diagonal({-stiff}))),
                     {z, std::conj(z)}, 1e-9);
  }
}

TEST(Rim, AnEdgeStaysUnlessAValueIsNear) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  EXPECT_EQ(problem::edge_clear_of({}, 100, true), 100);
  EXPECT_EQ(problem::edge_clear_of({1, 89, nan, 111, 1e9}, 100, true), 100);
  EXPECT_EQ(problem::edge_clear_of({100}, 100, true), 80);
  EXPECT_EQ(problem::edge_clear_of({100}, 100, false), 120);
  EXPECT_EQ(problem::edge_clear_of({101, 79, 97, 85}, 100, true), 91);
}

}  // namespace
}  // namespace rakes::test
