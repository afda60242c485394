#include "io/matrix_writer.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "files.hpp"
#include "io/matrix_file.hpp"
#include "space/assembly.hpp"
#include "support/world.hpp"

namespace rakes::io {
namespace {

/// Dense, with values of every magnitude that need all 17 digits.
Matrix awkward_matrix(const space::Comm& comm, std::int64_t order, bool is_complex) {
  space::Triplets entries;
  entries.size = order;
  entries.is_complex = is_complex;
  for (std::int64_t k = comm.rank(); k < order * order; k += comm.size()) {
    entries.rows.push_back(k / order);
    entries.columns.push_back(k % order);
    const double value = std::ldexp(std::sin(k), static_cast<int>(k % 2000) - 1000);
    entries.real.push_back(value);
    if (is_complex) entries.imag.push_back(value / 3);
  }
  return space::assemble(comm, entries);
}

TEST(MatrixWriter, WritesMatricesThatReadBackBitForBit) {
  const auto comm = test::world();
  const test::Scratch scratch(comm);
  // The large order gives two ranks several pieces each; the small one leaves ranks empty.
  for (const std::int64_t order : {1, 300}) {
    for (const bool is_complex : {false, true}) {
      const Matrix matrix = awkward_matrix(comm, order, is_complex);
      write_matrix(comm, matrix, scratch.path("m"), "a comment");
      const Matrix copy = read_matrix(comm, scratch.path("m"));
      EXPECT_EQ(copy.imag().is_null(), !is_complex);
      EXPECT_TRUE(test::dense_matrix(comm, copy) == test::dense_matrix(comm, matrix));
    }
  }
}

TEST(MatrixWriter, ReportsAFullDiskOnEveryRank) {
  const auto comm = test::world();
  const Matrix matrix = awkward_matrix(comm, 4, false);
  EXPECT_EQ(test::message_of<Error>([&] { write_matrix(comm, matrix, "/dev/full", ""); }),
            "/dev/full: cannot write: No space left on device");
}

TEST(MatrixWriter, WritesAnArrayWithNoColumnsWhenNothingConverged) {
  const auto comm = test::world();
  const test::Scratch scratch(comm);
  Result result;
  result.size = 5;
  write_eigenvectors(comm, result, scratch.path("v"));
  EXPECT_EQ(test::contents_of(scratch.path("v")),
            "%%MatrixMarket matrix array complex general\n5 0\n");
}

}  // namespace
}  // namespace rakes::io
