// The mesh, the element and the equations, against facts that need no solver.
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <rakes/error.hpp>

#include "flow/equations.hpp"
#include "support/world.hpp"

namespace rakes::flow {
namespace {

/// Rough values in the free unknowns of these rows, and zero in the fixed ones.
State disturbance(const Mesh& mesh, Range rows, double frequency) {
  State state;
  for (const Node node : mesh.nodes(rows)) {
    for (int component = 0; component < unknowns_at(node); ++component) {
      const std::int64_t index = mesh.index(node, component);
      const double phase = frequency * static_cast<double>(index);
      if (rows.holds(index))
        state.push_back(mesh.fixed_value(node, component) ? 0 : std::sin(phase));
    }
  }
  return state;
}

TEST(Mesh, HasThePublishedNumbersOfUnknowns) {
  EXPECT_EQ(unknown_count(Problem::cavity, 0), 2467);
  EXPECT_EQ(unknown_count(Problem::cavity, 1), 9539);
  EXPECT_EQ(unknown_count(Problem::obstacle, 0), 2488);
  EXPECT_EQ(unknown_count(Problem::obstacle, 1), 9512);
  EXPECT_EQ(unknown_count(Problem::obstacle, 2), 37168);
  EXPECT_EQ(unknown_count(Problem::obstacle, 3), 146912);
}

TEST(Mesh, CountsBeyondThirtyTwoBitsAndRefusesLevelsOutOfRange) {
  constexpr std::int64_t side = std::int64_t{16} << 12;
  EXPECT_EQ(unknown_count(Problem::cavity, 12),
            2 * (2 * side + 1) * (2 * side + 1) + (side + 1) * (side + 1));
  EXPECT_THROW(unknown_count(Problem::cavity, 13), InputError);
  EXPECT_THROW(unknown_count(Problem::cavity, -1), InputError);
}

TEST(Mesh, NumbersItsUnknownsWithoutGapsAroundTheObstacle) {
  const Mesh mesh(Problem::obstacle, 1);
  std::int64_t next = 0;
  std::int64_t number = 0;
  for (const Node node : mesh.nodes({0, mesh.size()})) {
    ASSERT_EQ(mesh.number(node), number++);
    ASSERT_EQ(mesh.index(node, 0), next);
    next += unknowns_at(node);
  }
  EXPECT_EQ(next, mesh.size());
}

TEST(Mesh, GivesARankOnlyAStripBeyondThirtyTwoBits) {
  const Mesh mesh(Problem::obstacle, 12);
  const Range rows{mesh.size() - 1000, mesh.size()};
  ASSERT_GT(rows.begin, std::int64_t{1} << 32);
  EXPECT_EQ(mesh.columns_around(rows).size(), 3U);
  EXPECT_EQ(mesh.index(mesh.nodes(rows).back(), pressure), rows.end - 1);
}

TEST(Patch, FetchesAnyColumnsFromTheirOwners) {
  const auto comm = test::world();
  const Mesh mesh(Problem::obstacle, 0);
  State state(own_rows(comm, mesh).size());
  std::iota(state.begin(), state.end(), static_cast<double>(own_rows(comm, mesh).begin));
  for (const Range columns : {own_columns(comm, mesh), Range{comm.rank(), 60}, Range{}}) {
    const Patch patch(comm, mesh, state, columns);
    const Range rows = mesh.rows_in(columns);
    std::size_t right = 0;
    for (auto row = rows.begin; row < rows.end; ++row) {
      if (patch[row] == static_cast<double>(row)) ++right;
    }
    EXPECT_EQ(right, rows.size());
  }
  EXPECT_LE(own_columns(comm, mesh).size(), static_cast<std::size_t>(65 / comm.size() + 8));
}

TEST(Equations, TheMassMatrixSumsToTheAreaForEachComponent) {
  const auto comm = test::world();
  for (const auto& [problem, area] :
       {std::pair(Problem::cavity, 4.0), {Problem::obstacle, 15.75}}) {
    const auto mass = mass_matrix(comm, Mesh(problem, 1));
    const long double sum = std::accumulate(mass.real.begin(), mass.real.end(), 0.0L);
    EXPECT_NEAR(comm.sum(static_cast<double>(sum)), 2 * area, 1e-12);
  }
}

TEST(Equations, TheJacobianIsTheDerivativeOfTheResidual) {
  const auto comm = test::world();
  for (const Problem problem : {Problem::cavity, Problem::obstacle}) {
    const Mesh mesh(problem, 0);
    const Range rows = own_rows(comm, mesh);
    const std::int64_t first = rows.begin;
    const State direction = disturbance(mesh, {0, mesh.size()}, 0.7);
    const auto state_at = [&](double step) {
      State state = disturbance(mesh, rows, 1.3);
      for (std::size_t k = 0; k < state.size(); ++k) {
        state[k] += step * direction[static_cast<std::size_t>(first) + k];
      }
      return state;
    };

    const auto jacobian = linearize(comm, mesh, state_at(0), 0.01, Linearization::newton);
    const auto ahead = residual(comm, mesh, state_at(1), 0.01).values;
    const auto behind = residual(comm, mesh, state_at(-1), 0.01).values;
    std::vector<double> product(ahead.size());
    for (std::size_t k = 0; k < jacobian.rows.size(); ++k) {
      product.at(static_cast<std::size_t>(jacobian.rows[k] - first)) +=
          jacobian.real[k] * direction[static_cast<std::size_t>(jacobian.columns[k])];
    }
    // The residual is quadratic, so a central difference is exact for any step.
    for (std::size_t k = 0; k < product.size(); ++k) {
      EXPECT_NEAR(product[k], (ahead[k] - behind[k]) / 2, 1e-14) << k;
    }
    EXPECT_EQ(comm.sum(static_cast<std::int64_t>(product.size())), mesh.size());
  }
}

}  // namespace
}  // namespace rakes::flow
