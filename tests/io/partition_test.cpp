#include "io/partition.hpp"

#include <gtest/gtest.h>

#include <fstream>
#include <set>

#include "files.hpp"
#include "io/matrix_writer.hpp"
#include "space/assembly.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

constexpr Index length = 200;
constexpr Index breadth = 25;
constexpr Index order = length * breadth;
/// Coprime to the order, and near its golden section, so that neighbours end up far apart.
constexpr Index scrambling = 3091;

/// Convection and diffusion on a strip, with node k numbered k * factor.
Entries strip(Index factor, Complex convection) {
  Entries a{order};
  const auto add = [&](Index row, Index column, Complex value) {
    a.add(row * factor % order, column * factor % order, value);
  };
  for (Index k = 0; k < order; ++k) {
    add(k, k, -4);
    if (k % breadth > 0) add(k, k - 1, 1.0 + convection);
    if (k % breadth < breadth - 1) add(k, k + 1, 1.0 - convection);
    if (k >= breadth) add(k, k - breadth, 1);
    if (k + breadth < order) add(k, k + breadth, 1);
  }
  return a;
}

std::int64_t halo_of(const Matrix& matrix) {
  const space::Triplets entries = space::local_triplets(matrix);
  std::set<std::int64_t> ghosts(entries.columns.begin(), entries.columns.end());
  for (const std::int64_t row : entries.rows) ghosts.erase(row);
  return world().sum(static_cast<std::int64_t>(ghosts.size()));
}

TEST(Partition, LeavesABandedOrASmallPencilAlone) {
  Random random(1);
  for (const Entries& a : {strip(1, 0.1), random_problem(30, false, random).a}) {
    const Pencil pencil(a.matrix());
    EXPECT_TRUE(io::partitioned(world(), pencil).a().real() == pencil.a().real());
  }
}

TEST(Partition, LeavesAPencilAloneThatNoPartitionWouldHelp) {
  Random random(2);
  Entries a = identity(order);
  for (Index k = 0; k < 12 * order; ++k) a.add(k % order, static_cast<Index>(random() % order), 1);
  const Pencil pencil(a.matrix());
  EXPECT_TRUE(io::partitioned(world(), pencil).a().real() == pencil.a().real());
}

TEST(Partition, ShrinksTheHaloOfAScrambledPencilAndBalancesTheRows) {
  const Pencil scrambled(strip(scrambling, {0.1, 0.1}).matrix());
  const Pencil pencil = io::partitioned(world(), scrambled);
  EXPECT_GT(halo_of(scrambled.a()), order / 2);
  EXPECT_LE(halo_of(pencil.a()), 3 * halo_of(strip(1, 0.1).matrix()));
  EXPECT_FALSE(pencil.a().imag().is_null());
  EXPECT_TRUE(pencil.b().real().is_null());
  const std::vector<std::int64_t> rows = space::local_triplets(pencil.a()).rows;
  EXPECT_LE(static_cast<Index>(std::set(rows.begin(), rows.end()).size()),
            order * 11 / 10 / world().size());
}

TEST(Partition, PrintsNothingSinceStandardOutputMayHoldTheResult) {
  const Pencil scrambled(strip(scrambling, 0.1).matrix());
  testing::internal::CaptureStdout();
  const Pencil pencil = io::partitioned(world(), scrambled);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  EXPECT_FALSE(pencil.a().real() == scrambled.a().real());
}

/// Collective. The first column that write_eigenvectors() writes.
space::SmallVector written(const Result& result) {
  const Scratch scratch(world());
  io::write_eigenvectors(world(), result, scratch.path("x"));
  std::ifstream file(scratch.path("x"));
  std::string line;
  while (std::getline(file, line) && line[0] == '%') continue;
  space::SmallVector x(order);
  for (Complex& entry : x) {
    double re = 0;
    double im = 0;
    EXPECT_TRUE(file >> re >> im);
    entry = {re, im};
  }
  return x;
}

TEST(Partition, KeepsTheEigenvaluesAndWritesVectorsInTheUsersNumbering) {
  const Pencil scrambled(strip(scrambling, 0.1).matrix(), (2 * identity(order)).matrix());
  const Pencil pencil = io::partitioned(world(), scrambled);
  ASSERT_FALSE(pencil.b().real() == scrambled.b().real());
  Options options;
  options.count = 1;
  options.target = 0;
  options.certify = false;
  const Result result = eigs(pencil, options);

  const double pi = std::acos(-1.0);
  const double across = pi / (breadth + 1);
  const double along = pi / (length + 1);
  expect_values(result, {std::sqrt(0.99) * std::cos(across) + std::cos(along) - 2}, 1e-10);
  space::SmallVector expected(order);
  for (Index k = 0; k < order; ++k) {
    const Index column = k / breadth;
    const auto i = static_cast<double>(column + 1);
    const auto j = static_cast<double>(k % breadth + 1);
    expected(k * scrambling % order) =
        std::sin(i * along) * std::sin(j * across) * std::pow(1.1 / 0.9, j / 2);
  }
  EXPECT_NEAR(std::abs(expected.normalized().dot(written(result))), 1, 1e-10);
}

}  // namespace
}  // namespace rakes::test
