// The public Matrix Market samples under RAKES_DATA_DIR.
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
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

}  // namespace
}  // namespace rakes::io
