// Input and output maps, which may be rectangular.
#include <gtest/gtest.h>

#include "files.hpp"
#include "io/matrix_file.hpp"
#include "space/assembly.hpp"
#include "support/world.hpp"

namespace rakes::io {
namespace {

class MapFileTest : public testing::Test {
 protected:
  /// Row by row.
  std::vector<double> read(const std::string& bytes) const {
    const DescribedMatrix map = read_map(comm, scratch.write("m", bytes));
    const std::int64_t width = map.header.columns();
    std::vector<double> dense(static_cast<std::size_t>(map.header.size * width));
    const space::Triplets entries = space::local_triplets(map.matrix);
    for (std::size_t k = 0; k < entries.rows.size(); ++k) {
      dense.at(static_cast<std::size_t>(entries.rows[k] * width + entries.columns[k])) =
          entries.real[k];
    }
    comm.sum(dense.data(), dense.size());
    return dense;
  }

  void expect_refusal(const std::string& bytes, const std::string& cause) const {
    const std::string message = test::message_of([&] { read(bytes); });
    EXPECT_NE(message.find(cause), std::string::npos) << message;
  }

  space::Comm comm = test::world();
  test::Scratch scratch{comm};
};

std::string market(const std::string& rest) { return "%%MatrixMarket matrix " + rest; }

/// With indices of 32 bits, and twos for values.
std::string petsc(const std::vector<int>& integers, int values) {
  std::string bytes("\x00\x12\x7B\x50", 4);
  for (const int integer : integers) {
    bytes += std::string(3, integer < 0 ? '\xFF' : '\0') + static_cast<char>(integer);
  }
  for (int k = 0; k < values; ++k) bytes += '\x40' + std::string(7, '\0');
  return bytes;
}

TEST_F(MapFileTest, ReadsWideAndTallMatrices) {
  using Dense = std::vector<double>;
  EXPECT_EQ(read(market("array real general\n2 3\n1\n2\n3\n4\n5\n6\n")), (Dense{1, 3, 5, 2, 4, 6}));
  EXPECT_EQ(read(market("array real general\n3 2\n1\n2\n3\n4\n5\n6\n")), (Dense{1, 4, 2, 5, 3, 6}));
  const Dense wide{0, 0, 2, 2, 0, 0};
  EXPECT_EQ(read(market("coordinate real general\n2 3 2\n1 3 2\n2 1 2\n")), wide);
  EXPECT_EQ(read("# Sparse Matrix (Morse)\n2 3 0 2\n1 3 2\n2 1 2\n"), wide);
  EXPECT_EQ(read(petsc({2, 3, 2, 1, 1, 2, 0}, 2)), wide);
  EXPECT_EQ(read(petsc({1, 3, -1}, 3)), (Dense{2, 2, 2}));
}

TEST_F(MapFileTest, HoldsEachIndexToItsOwnBound) {
  expect_refusal(market("coordinate real general\n2 3 1\n3 1 2\n"), "outside 1 to 2");
  expect_refusal(market("coordinate real general\n3 2 1\n1 3 2\n"), "outside 1 to 2");
  expect_refusal(petsc({3, 2, 1, 1, 0, 0, 2}, 1), "outside 0 to 1");
}

TEST_F(MapFileTest, RefusesAShapeThatCannotBe) {
  expect_refusal(market("coordinate real symmetric\n3 2 1\n3 1 2\n"), "cannot be symmetric");
  expect_refusal(market("coordinate real general\n3 0 0\n"), "no columns");
  expect_refusal(market("coordinate real general\n1 900000000000000 0\n"), "memory");
}

}  // namespace
}  // namespace rakes::io
