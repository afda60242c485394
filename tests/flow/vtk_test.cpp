#include "flow/vtk.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>

#include "flow/patch.hpp"
#include "io/files.hpp"
#include "space/block.hpp"
#include "support/world.hpp"

namespace rakes::flow {
namespace {

/// Bilinear, so that the elements hold it exactly.
double field(int component, double x, double y) { return component + x - 2 * y + x * y; }

/// The real part is the field, and the imaginary part its negative.
ComplexVector sampled(const space::Comm& comm, const Mesh& mesh) {
  const Range rows = own_rows(comm, mesh);
  space::Block block(space::Layout::contiguous(comm, static_cast<space::Index>(rows.size())), 2);
  for (const Node node : mesh.nodes(rows)) {
    const auto [x, y] = mesh.position(node);
    for (int component = 0; component < unknowns_at(node); ++component) {
      const std::int64_t row = mesh.index(node, component);
      if (!rows.holds(row)) continue;
      block.column(0)[row - rows.begin] = field(component, x, y);
      block.column(1)[row - rows.begin] = -field(component, x, y);
    }
  }
  return block.share();
}

/// The numbers that follow a heading.
std::vector<double> section(const std::string& path, const std::string& heading) {
  std::ifstream file(path);
  std::string line;
  while (std::getline(file, line) && line != heading) continue;
  if (file.peek() == 'L') std::getline(file, line);  // LOOKUP_TABLE
  std::vector<double> numbers;
  for (double number = 0; file >> number;) numbers.push_back(number);
  return numbers;
}

TEST(Vtk, HoldsTheFieldsAtTheirPointsAndCellsThatTileTheDomain) {
  const auto comm = test::world();
  const test::Scratch scratch(comm);
  const std::string path = scratch.path("mode.vtk");
  write_vtk(comm, Problem::obstacle, 0, sampled(comm, Mesh(Problem::obstacle, 0)), path);

  constexpr std::size_t count = 65 * 17 - 9;
  const auto points = section(path, "POINTS 1096 double");
  const auto velocities = section(path, "VECTORS velocity_real double");
  const auto pressures = section(path, "SCALARS pressure_imag double");
  ASSERT_EQ(points.size(), 3 * count);
  ASSERT_EQ(velocities.size(), 3 * count);
  ASSERT_EQ(pressures.size(), count);
  for (std::size_t k = 0; k < count; ++k) {
    const auto expected = [&](int c) { return field(c, points[3 * k], points[3 * k + 1]); };
    ASSERT_NEAR(velocities[3 * k], expected(0), 1e-14) << k;
    ASSERT_NEAR(velocities[3 * k + 1], expected(1), 1e-14) << k;
    ASSERT_NEAR(pressures[k], -expected(pressure), 1e-14) << k;
  }

  // The nodes of VTK's biquadratic quadrilateral, in half sides from its first.
  const std::vector<std::complex<double>> places{{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0},
                                                 {2, 1}, {1, 2}, {0, 1}, {1, 1}};
  const auto cells = section(path, "CELLS 252 2520");
  ASSERT_EQ(cells.size(), 2520U);
  const auto point = [&](std::size_t entry) {
    const auto k = static_cast<std::size_t>(cells[entry]);
    return std::complex(points.at(3 * k), points.at(3 * k + 1));
  };
  for (std::size_t cell = 0; cell < cells.size(); cell += 10) {
    for (std::size_t k = 0; k < places.size(); ++k) {
      ASSERT_EQ(point(cell + 1 + k) - point(cell + 1), places[k] / 8.0) << cell;
    }
  }
}

TEST(Vtk, RefusesAModeOfAnotherMesh) {
  const auto comm = test::world();
  const test::Scratch scratch(comm);
  const ComplexVector mode = sampled(comm, Mesh(Problem::cavity, 0));
  EXPECT_EQ(
      test::message_of([&] { write_vtk(comm, Problem::obstacle, 0, mode, scratch.path("m")); }),
      "the mode has 2467 entries, but the mesh has 2488 unknowns");
}

}  // namespace
}  // namespace rakes::flow
