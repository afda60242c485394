#include "io/matrix_file.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "samples.hpp"
#include "support/world.hpp"

namespace rakes::io {
namespace {

using test::DenseMatrix;
using test::gzip;
using test::replace_all;

constexpr int order = 9;

class MatrixFileTest : public testing::Test {
 protected:
  DenseMatrix read(const std::string& bytes) const {
    return test::dense_matrix(comm, read_matrix(comm, scratch.write("m", bytes)));
  }

  /// Plain files are split by bytes and gzip is streamed, so both are tried.
  void expect_matrix(const std::string& text, const DenseMatrix& expected) const {
    EXPECT_EQ(read(text), expected);
    EXPECT_EQ(read(gzip(text)), expected);
  }

  void expect_refusal(const std::string& text, int line, const std::string& cause) const {
    for (const auto& bytes : {text, gzip(text)}) {
      const auto message = test::message_of([&] { read(bytes); });
      EXPECT_EQ(message.rfind(fmt::format("{}:{}: {}", scratch.path("m"), line, cause), 0), 0U)
          << message;
    }
  }

  space::Comm comm = test::world();
  test::Scratch scratch{comm};
};

/// A first column of halves, one entry on each of the lines 3, 5, 7 and so on.
std::string first_column(const std::string& symmetry, int promised) {
  std::string text = fmt::format("%%MatrixMarket matrix coordinate real {0}\n{1} {1} {2}\n",
                                 symmetry, order, promised);
  for (int row = 1; row <= order; ++row) text += fmt::format("{} 1 0.5\n% a comment\n", row);
  return text;
}

TEST_F(MatrixFileTest, SumsDuplicatesAcrossRanksAndBatches) {
  constexpr int count = 150'000;
  std::string text =
      fmt::format("%%MatrixMarket matrix coordinate complex general\n{0} {0} {1}\n", order, count);
  DenseMatrix expected(std::size_t{order} * order);
  for (int k = 0; k < count; ++k) {
    const int place = k * 7 % (order * order);
    text += fmt::format("{} {} {} {}\n", place / order + 1, place % order + 1, k, -k % 5);
    expected[static_cast<std::size_t>(place)] += std::complex<double>(k, -k % 5);
  }
  expect_matrix(text, expected);
}

TEST_F(MatrixFileTest, TakesATableThatTurnsComplexBatchesLater) {
  constexpr int count = 70'000;
  std::string text;
  for (int k = 0; k < count; ++k) text += "1 1 1\n";
  expect_matrix(text + "2 2 3+4i\n2 1 5\n", {count, 0, 5, {3, 4}});
}

TEST_F(MatrixFileTest, MirrorsFreefemsComplexTriangleAsTheUserSays) {
  const std::string path = scratch.write("m", "# Sparse Matrix (Morse)\n2 2 1 1\n2 1 (0,3)\n");
  const auto read_as = [&](std::optional<MatrixHeader::Symmetry> symmetry, std::size_t doubts) {
    std::vector<std::string> warnings;
    const ReadHooks hooks{[&](const std::string& warning) { warnings.push_back(warning); }};
    const auto file = read_described_matrix(comm, path, hooks, {symmetry});
    EXPECT_EQ(warnings.size(), doubts);
    return test::dense_matrix(comm, file.matrix);
  };
  EXPECT_EQ(read_as(std::nullopt, 1), (DenseMatrix{0, {0, 3}, {0, 3}, 0}));
  EXPECT_EQ(read_as(MatrixHeader::Symmetry::symmetric, 0), (DenseMatrix{0, {0, 3}, {0, 3}, 0}));
  EXPECT_EQ(read_as(MatrixHeader::Symmetry::hermitian, 0), (DenseMatrix{0, {0, -3}, {0, 3}, 0}));
}

TEST_F(MatrixFileTest, PairsIndicesWithValuesThatComeBatchesLater) {
  constexpr int per_line = 20'000;  // entries in each row of PETSc's file, and in each column
  std::vector<std::int64_t> integers{test::petsc_matrix, order, order, order * per_line};
  integers.insert(integers.end(), order, per_line);
  std::vector<double> values;
  std::string pointers = "1\n", indices, numbers, triplets;
  DenseMatrix expected(std::size_t{order} * order), transposed = expected;
  for (std::size_t k = 0; k < std::size_t{order} * per_line; ++k) {
    const std::size_t row = k / per_line, column = k * 7 % order;
    const std::complex<double> value(static_cast<double>(k), static_cast<double>(k % 5));
    integers.push_back(static_cast<std::int64_t>(column));
    values.insert(values.end(), {value.real(), value.imag()});
    if ((k + 1) % per_line == 0) pointers += fmt::format("{}\n", k + 2);
    indices += fmt::format("{}\n", column + 1);
    numbers += fmt::format("{} {}\n", k, k % 5);
    triplets += fmt::format("{} {} {} {}\n", row, column, k, k % 5);
    expected[row * order + column] += value;
    transposed[column * order + row] += value;
  }
  expect_matrix(test::big_endian(4, integers, values), expected);
  expect_matrix(triplets, expected);
  expect_matrix(fmt::format("Title\n0 0 0 0\nCUA {0} {0} {1}\n(I9) (I9) (2F9.0)\n{2}{3}{4}", order,
                            order * per_line, pointers, indices, numbers),
                transposed);
}

TEST_F(MatrixFileTest, GivesTripletsTheOrderOfTheirPencil) {
  const std::string market = "%%MatrixMarket matrix coordinate real general\n2 2 0\n";
  std::string warnings;
  const auto b_beside = [&](const std::string& a, const std::string& b) {
    warnings.clear();
    const ReadHooks hooks{[&](const std::string& warning) { warnings += warning; }};
    const auto pencil = read_pencil(comm, scratch.write("a", a), scratch.write("b", b), hooks);
    return test::dense_matrix(comm, pencil.b());
  };
  EXPECT_EQ(b_beside("1 1 1\n2 2 1", "1 1 5"), (DenseMatrix{5, 0, 0, 0}));
  EXPECT_NE(warnings.find("filled with zeros"), std::string::npos);
  EXPECT_EQ(b_beside(market, "0 0 5"), (DenseMatrix{5, 0, 0, 0}));
  EXPECT_EQ(b_beside("0 0 1\n1 1 1", "1 1 5\n2 2 0"), (DenseMatrix{5, 0, 0, 0}));
  EXPECT_EQ(warnings, "");
  EXPECT_EQ(b_beside(market, "2 1 5"), (DenseMatrix{0, 0, 5, 0}));
  EXPECT_NE(warnings.find("one triangle"), std::string::npos);
  b_beside(market, "2 2 7\n1 1 1");
  EXPECT_NE(warnings.find("If it gives the size"), std::string::npos);

  for (const std::string& a : {market, std::string("0 0 1\n1 1 1")}) {
    EXPECT_NE(test::message_of([&] { b_beside(a, "1 1 5"); }).find("from 0 or from 1"),
              std::string::npos);
  }
  EXPECT_EQ(test::message_of([&] { b_beside(market, "3 3 5"); }).rfind("the sizes differ", 0), 0U);
}

TEST_F(MatrixFileTest, PlacesTheEntriesOfAnArrayWhereverARankStarts) {
  std::string text =
      fmt::format("\xEF\xBB\xBF%%MatrixMarket matrix array real skew-symmetric\n{0} {0}\n", order);
  DenseMatrix expected(std::size_t{order} * order);
  for (std::size_t column = 0; column < order; ++column) {
    for (std::size_t row = column + 1; row < order; ++row) {
      text += fmt::format("{}\n\n", 10 * row + column);
      expected[row * order + column] = static_cast<double>(10 * row + column);
      expected[column * order + row] = -expected[row * order + column];
    }
  }
  for (const char* ending : {"\n", "\r\n", "\r"}) {
    expect_matrix(replace_all(text, "\n", ending), expected);
  }
}

TEST_F(MatrixFileTest, ReadsFewerEntriesThanThereAreRanks) {
  expect_matrix("%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 3", DenseMatrix{3.0});
  expect_matrix("%%MatrixMarket matrix coordinate real general\n2 2 0", DenseMatrix(4));
}

TEST_F(MatrixFileTest, EveryRankNamesTheTrueLineOfTheFirstFault) {
  const std::string last_is_bad = replace_all(first_column("general", order), "9 1 0.5", "9 1 x");
  for (int row = 1; row < order; ++row) {
    expect_refusal(replace_all(last_is_bad, fmt::format("{} 1 0.5", row), "1 1 nan"), 2 * row + 1,
                   "the value 'nan'");
  }
  expect_refusal(last_is_bad, 19, "the value 'x'");
  expect_refusal(replace_all(last_is_bad, "x\n%", std::string(3'000'000, '1')), 19,
                 "the line is longer");
}

TEST_F(MatrixFileTest, FindsFaultsThatNoSingleRangeShows) {
  expect_refusal(first_column("general", order + 1), 20, "too few entries");
  expect_refusal(first_column("general", order - 1), 19, "too many entries");
  expect_refusal(first_column("general", 2), 7, "too many entries");
  expect_refusal(replace_all(first_column("symmetric", order), "9 1 ", "1 9 "), 19,
                 "both triangles hold entries (here and on line 5)");
}

TEST_F(MatrixFileTest, RefusesAnOrderBeyondThisMachinesMemory) {
  expect_refusal("%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 0\n",
                 2, "a matrix of order 1000000000000");
}

TEST_F(MatrixFileTest, NamesAMissingFileAndADirectory) {
  EXPECT_EQ(test::message_of([&] { read_matrix(comm, scratch.path("absent")); }),
            scratch.path("absent") + ": cannot read: No such file or directory");
  EXPECT_EQ(test::message_of([&] { read_matrix(comm, scratch.path()); }),
            scratch.path() + ": cannot read: Is a directory");
}

TEST_F(MatrixFileTest, NamesBothFilesOfAPencilWhoseSizesDiffer) {
  const auto a = scratch.write("a", first_column("general", order));
  const auto b = scratch.write("b", "%%MatrixMarket matrix array real general\n1 1\n1\n");
  EXPECT_EQ(test::message_of([&] { read_pencil(comm, a, b); }),
            "the sizes differ: " + a + " is 9 x 9, but " + b + " is 1 x 1");
  EXPECT_TRUE(read_pencil(comm, a, std::nullopt).b().real().is_null());
}

}  // namespace
}  // namespace rakes::io
