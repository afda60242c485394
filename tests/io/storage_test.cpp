#include <fmt/format.h>
#include <gmock/gmock.h>

#include "io/matrix_file.hpp"
#include "samples.hpp"
#include "support/world.hpp"

namespace rakes::io {
namespace {

using Complex = std::complex<double>;
using Symmetry = MatrixHeader::Symmetry;
using test::DenseMatrix;
using testing::AllOf;
using testing::HasSubstr;

constexpr std::size_t order = 36;

/// No entry within the band is zero, but those that the symmetry makes so.
DenseMatrix banded(Symmetry symmetry, Complex factor = 1, std::size_t width = 13) {
  DenseMatrix matrix(order * order);
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = i; j < std::min(order, i + width + 1); ++j) {
      const Complex value = factor * static_cast<double>(1 + i + 2 * j);
      matrix[i * order + j] += value;
      matrix[j * order + i] += mirror_image(symmetry, value);
    }
  }
  return matrix;
}

DenseMatrix block_triangle(DenseMatrix matrix, std::size_t block, bool upper = true) {
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    const std::size_t i = k / order / block, j = k % order / block;
    if (upper ? i > j : i < j) matrix[k] = 0;
  }
  return matrix;
}

/// The matrix as PETSc binary, triplets, Matrix Market and, transposed, Harwell-Boeing.
std::vector<std::string> files_of(const DenseMatrix& matrix) {
  const bool is_complex =
      std::any_of(matrix.begin(), matrix.end(), [](Complex z) { return z.imag() != 0; });
  const auto text_of = [&](Complex z) {
    return is_complex ? fmt::format("{:.16e} {:.16e}\n", z.real(), z.imag())
                      : fmt::format("{:.16e}\n", z.real());
  };
  std::vector<std::int64_t> integers{test::petsc_matrix, order, order, 0};
  integers.resize(4 + order);
  std::vector<double> values;
  std::string triplets, pointers = "1\n", indices, numbers;
  for (std::size_t i = 0, stored = 0; i < order; ++i) {
    for (std::size_t j = 0; j < order; ++j) {
      if (const Complex z = matrix[i * order + j]; z != 0.0 || i == j) {
        ++integers[3], ++integers[4 + i];
        integers.push_back(static_cast<std::int64_t>(j));
        values.push_back(z.real());
        if (is_complex) values.push_back(z.imag());
        triplets += fmt::format("{} {} {}", i + 1, j + 1, text_of(z));
      }
      if (const Complex z = matrix[j * order + i]; z != 0.0 || i == j) {
        ++stored;
        indices += fmt::format("{}\n", j + 1);
        numbers += text_of(z);
      }
    }
    pointers += fmt::format("{}\n", stored + 1);
  }
  const std::string size = fmt::format("{0} {0} {1}\n", order, integers[3]);
  return {test::big_endian(4, integers, values), triplets,
          fmt::format("%%MatrixMarket matrix coordinate {} general\n{}{}",
                      is_complex ? "complex" : "real", size, triplets),
          fmt::format("Title\n0 0 0 0\n{}UA {}(I9) (I9) ({}E25.16)\n{}{}{}", is_complex ? 'C' : 'R',
                      size, is_complex ? 2 : 1, pointers, indices, numbers)};
}

class StorageTest : public testing::Test {
 protected:
  DenseMatrix read(const std::string& bytes, std::optional<Symmetry> said = std::nullopt) {
    warnings.clear();
    return test::dense_matrix(
        comm, read_described_matrix(comm, scratch.write("m", bytes), hooks, {said}).matrix);
  }

  void expect_unchanged(const DenseMatrix& matrix, std::optional<Symmetry> said = std::nullopt) {
    for (const std::string& file : files_of(matrix)) {
      EXPECT_EQ(read(file, said), matrix);
      EXPECT_EQ(warnings, "");
    }
  }

  void expect_refusal(const std::string& bytes, Symmetry said, const std::string& cause) {
    EXPECT_THAT(test::message_of([&] { read(bytes, said); }),
                AllOf(HasSubstr(scratch.path("m") + ": --storage says"), HasSubstr(cause)));
  }

  space::Comm comm = test::world();
  test::Scratch scratch{comm};
  std::string warnings;
  ReadHooks hooks{[this](const std::string& warning) { warnings += warning; }};
};

TEST_F(StorageTest, OneTriangleIsReadAsItIsWithAWarningInEveryFormatAndBlockSize) {
  for (const DenseMatrix& whole : {banded(Symmetry::symmetric), banded(Symmetry::symmetric, {1, 2}),
                                   banded(Symmetry::hermitian, {1, 2})}) {
    for (const std::size_t block : {1U, 3U, 12U}) {
      const DenseMatrix half = block_triangle(whole, block, block != 3);
      for (const std::string& file : files_of(half)) {
        EXPECT_EQ(read(file), half);
        EXPECT_THAT(warnings, AllOf(HasSubstr("symmetric storage, give '--storage symmetric'"),
                                    HasSubstr(block == 3 ? "lower" : "upper")));
      }
    }
  }
}

TEST_F(StorageTest, TheUsersSymmetryCompletesATriangleAndLeavesAWholeMatrixAlone) {
  for (const Symmetry said : {Symmetry::symmetric, Symmetry::hermitian, Symmetry::skew_symmetric}) {
    for (const Complex factor : {Complex(1), Complex(1, 2)}) {
      const DenseMatrix whole = banded(said, factor);
      for (const std::size_t block : {1U, 2U, 9U, 36U}) {
        for (const std::string& file : files_of(block_triangle(whole, block, block != 2))) {
          EXPECT_EQ(read(file, said), whole);
          EXPECT_EQ(warnings, "");
        }
      }
    }
  }
}

TEST_F(StorageTest, AMatrixThatIsSaidToBeTriangularGetsNoWarning) {
  expect_unchanged(block_triangle(banded(Symmetry::symmetric), 1), Symmetry::general);
}

TEST_F(StorageTest, OtherShapesGetNoWarning) {
  const DenseMatrix whole = banded(Symmetry::symmetric, 1, 1);
  expect_unchanged(whole);
  expect_unchanged(banded(Symmetry::symmetric, 1, 0));
  expect_unchanged(block_triangle(block_triangle(whole, 3), 3, false));
  expect_unchanged(block_triangle(whole, order / 2));  // two fields, coupled one way
  expect_unchanged(block_triangle(banded(Symmetry::skew_symmetric), 2));
  read("1 1 1.5\n1 2 0\n2 2 1.5\n3 3 1.5\n");
  EXPECT_EQ(warnings, "");
}

TEST_F(StorageTest, AHeaderIsBelievedIfFewUnknownsAreCoupledOrTheZerosAreWritten) {
  DenseMatrix matrix = banded(Symmetry::symmetric, 1, 0);
  matrix[1] = 1;
  const std::vector<std::string> files = files_of(matrix);
  for (std::size_t k = 0; k < files.size(); ++k) {
    read(files[k]);
    EXPECT_EQ(warnings.empty(), k >= 2);
  }
  const std::string array =
      "%%MatrixMarket matrix array real general\n3 3\n1\n2\n3\n0\n4\n5\n0\n0\n6";
  read(array);
  EXPECT_EQ(warnings, "");
  EXPECT_EQ(read(array, Symmetry::symmetric), (DenseMatrix{1, 2, 3, 2, 4, 5, 3, 5, 6}));
}

TEST_F(StorageTest, BothTrianglesMayDifferByRoundingAndHoldDuplicates) {
  DenseMatrix matrix = banded(Symmetry::symmetric);
  matrix[1] *= 1 + 1e-15;
  matrix[order - 1] = 1e-17;
  expect_unchanged(matrix, Symmetry::symmetric);
  EXPECT_EQ(read("1 2 1\n2 1 3\n1 2 2\n", Symmetry::symmetric), (DenseMatrix{0, 3, 3, 0}));
}

TEST_F(StorageTest, EntriesThatContradictTheUserAreRefused) {
  for (const double last_coupling : {0.0, 7.0}) {
    DenseMatrix matrix = banded(Symmetry::symmetric);
    matrix[order * order - 2] = last_coupling;
    for (const std::string& file : files_of(matrix)) {
      expect_refusal(file, Symmetry::symmetric, "(35, 36) does not mirror (36, 35)");
    }
  }
  expect_refusal("1 2 1 2\n2 1 1 2\n", Symmetry::hermitian, "(1, 2) does not mirror");
  expect_refusal("1 2 1 2\n2 2 1 2\n", Symmetry::hermitian,
                 "entry 2, counting from 1, is not real");
  expect_refusal("1 2 1\n2 2 1.5\n", Symmetry::skew_symmetric, "is not zero");
}

TEST_F(StorageTest, ASymmetryInTheHeaderIsAppliedOnceAndCannotBeOverruled) {
  const std::string file = "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 3\n";
  for (const Symmetry said : {Symmetry::symmetric, Symmetry::hermitian}) {
    EXPECT_EQ(read(file, said), (DenseMatrix{0, 3, 3, 0}));
  }
  for (const Symmetry said : {Symmetry::general, Symmetry::skew_symmetric}) {
    expect_refusal(file, said, "the file says symmetric");
  }
}

TEST_F(StorageTest, EachMatrixOfAPencilHasItsOwn) {
  const DenseMatrix whole = banded(Symmetry::symmetric);
  const DenseMatrix half = block_triangle(whole, 1);
  const std::string path = scratch.write("m", files_of(half).front());
  PencilStorage storage;
  storage.a.symmetry = Symmetry::symmetric;
  const Pencil pencil = read_pencil(comm, path, path, hooks, storage);
  EXPECT_EQ(test::dense_matrix(comm, pencil.a()), whole);
  EXPECT_EQ(test::dense_matrix(comm, pencil.b()), half);
  EXPECT_THAT(warnings, AllOf(HasSubstr("--b-storage"), testing::Not(HasSubstr("--a-storage"))));
}

}  // namespace
}  // namespace rakes::io
