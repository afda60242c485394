// The public samples under RAKES_DATA_DIR.
#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <rakes/rakes.hpp>
#include <set>

#include "files.hpp"
#include "io/matrix_file.hpp"
#include "support/world.hpp"

namespace rakes::io {
namespace {

namespace fs = std::filesystem;

class Samples : public testing::Test {
 protected:
  void SetUp() override {
    const char* data = std::getenv("RAKES_DATA_DIR");
    if (data == nullptr || *data == '\0') GTEST_SKIP() << "RAKES_DATA_DIR is not set";
    root = fs::path(data) / "formats/matrix-market";
  }

  /// Sorted, so that all ranks agree on the order.
  std::set<fs::path> files_in(const std::string& folder) const {
    std::set<fs::path> files;
    for (const auto& entry : fs::directory_iterator(root / folder)) {
      if (entry.path().extension() == ".mtx") files.insert(entry.path());
    }
    EXPECT_FALSE(files.empty()) << folder;
    return files;
  }

  test::DenseMatrix read(const fs::path& path) const {
    return test::dense_matrix(comm, read_matrix(comm, path));
  }

  space::Comm comm = test::world();
  fs::path root;
};

TEST_F(Samples, EveryInvalidFileIsRefusedByName) {
  for (const auto& path : files_in("invalid")) {
    EXPECT_EQ(test::message_of([&] { read(path); }).rfind(path.string() + ":", 0), 0U) << path;
  }
}

TEST_F(Samples, EveryValidFileIsReadUnlessItIsNotSquare) {
  for (const char* folder : {".", "permissive", "symmetry", "symmetry_array"}) {
    for (const auto& path : files_in(folder)) {
      const std::string name = path.stem();
      const bool is_square =
          name.rfind("vector", 0) != 0 && name != "row_3by4" && name != "2col_array";
      const auto message = test::message_of([&] { read(path); });
      EXPECT_NE(message.find(is_square ? "no error" : "needs square"), std::string::npos)
          << message;
    }
  }
}

TEST_F(Samples, AFileWithASymmetryEqualsItsGeneralTwin) {
  for (const char* folder : {"symmetry", "symmetry_array"}) {
    for (const auto& path : files_in(folder)) {
      const auto twin = test::replace_all(path, "_general.mtx", ".mtx");
      if (twin != path) {
        EXPECT_EQ(read(path), read(twin)) << path;
      }
    }
  }
}

TEST_F(Samples, EverySpellingOfAMatrixGivesTheSameMatrix) {
  for (const char* name : {"eye3_array", "eye3_complex", "eye3_pattern", "eye3_str"}) {
    EXPECT_EQ(read(root / (std::string(name) + ".mtx")), read(root / "eye3.mtx")) << name;
  }
  EXPECT_EQ(read(root / "permissive/windows_lineendings_nist_ex1_more_freeformat.mtx"),
            read(root / "nist_ex1.mtx"));
}

TEST_F(Samples, EveryFormatGivesTheSameMatrixAsItsTwin) {
  const std::vector<std::pair<std::string, std::string>> twins{
      {"harwell-boeing/lund_a.rsa", "../collection/lund_a.mtx.gz"},
      {"harwell-boeing/lund_b.rsa", "../collection/lund_b.mtx.gz"},
      {"harwell-boeing/mhd416a.rua", "../collection/mhd416a.mtx.gz"},
      {"harwell-boeing/mhd416b.rua", "../collection/mhd416b.mtx.gz"},
      {"harwell-boeing/qc324.rb", "../collection/qc324.mtx.gz"},
      {"harwell-boeing/west0479.rb", "harwell-boeing/west0479.rua"},
      {"petsc/bfw62a.petsc", "../collection/bfw62a.mtx.gz"},
      {"petsc/bfw62b.petsc", "../collection/bfw62b.mtx.gz"},
      {"petsc/rdb200.petsc", "../collection/rdb200.mtx.gz"},
      {"petsc/nh-complex-int32-float64", "petsc/nh-complex-int64-float64"},
      {"petsc/ns-real-int32-float64", "petsc/ns-real-int64-float64"}};
  for (const auto& [name, twin] : twins) {
    EXPECT_TRUE(read(root / ".." / name) == read(root / ".." / twin)) << name;
  }
}

TEST_F(Samples, TheOtherHarwellBoeingFilesAreReadOrRefusedByName) {
  const std::vector<std::pair<std::string, std::string>> cases{{"plskz362.rb", "no error"},
                                                               {"can_24.psa", "no error"},
                                                               {"lap_25.pse", "elemental"},
                                                               {"lp_afiro.rra", "rectangular"}};
  for (const auto& [name, cause] : cases) {
    const fs::path path = root / "../harwell-boeing" / name;
    EXPECT_NE(test::message_of([&] { read(path); }).find(cause), std::string::npos) << name;
  }
}

TEST_F(Samples, FreefemsPencilsHaveTheirListedValues) {
  for (const char* form : {"coo", "morse"}) {
    const std::string stem = root / "../tools/freefem_" += form;
    Options options;
    options.count = 2;
    const Result result = eigs(read_pencil(comm, stem + "_A.txt", stem + "_B.txt"), options);
    ASSERT_EQ(result.pairs.size(), 2U);
    EXPECT_LT(std::abs(result.pairs[0].value - 0.729084834859), 1e-11);
    EXPECT_LT(std::abs(result.pairs[1].value + 2.369932015172), 1e-11);
  }
  for (const std::string kind : {"complex.txt", "half.txt"}) {
    EXPECT_TRUE(read(root / ("../tools/freefem_coo_" + kind)) ==
                read(root / ("../tools/freefem_morse_" + kind)));
  }
}

TEST_F(Samples, PetscsViewersGiveTheListedMatrix) {
  for (const std::string field : {"real", "complex"}) {
    const std::complex<double> factor(1, field == "real" ? 0 : 0.5);
    const std::string stem = root / "../tools/petsc_" += field;
    for (const std::string viewer : {"_aij.bin", "_matlab.txt", "_ascii.txt", "_sbaij.bin"}) {
      SCOPED_TRACE(stem + viewer);
      const bool is_rounded = viewer == "_ascii.txt";
      const bool is_sum = viewer == "_sbaij.bin";
      std::size_t warnings = 0;
      Storage storage;
      if (is_sum) storage.symmetry = MatrixHeader::Symmetry::symmetric;
      const auto file =
          read_described_matrix(comm, stem + viewer, {[&](const auto&) { ++warnings; }}, storage);
      EXPECT_EQ(warnings, is_rounded ? 1U : 0U);
      const auto entry = [](std::size_t i, std::size_t j) {
        return i == j ? -2.123456789012 : i == j + 1 ? 1 : j == i + 1 ? 0.5 : 0;
      };
      const auto matrix = test::dense_matrix(comm, file.matrix);
      ASSERT_EQ(matrix.size(), 36U);
      for (std::size_t k = 0; k < matrix.size(); ++k) {
        const double expected = entry(k / 6, k % 6) + (is_sum ? entry(k % 6, k / 6) : 0);
        EXPECT_LE(std::abs(matrix[k] - factor * expected), is_rounded ? 5e-6 : 0);
      }
    }
    EXPECT_THAT(test::message_of([&] { read(stem + "_two.bin"); }),
                testing::HasSubstr("second matrix"));
  }
}

}  // namespace
}  // namespace rakes::io
