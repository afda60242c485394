#include "io/vector_file.hpp"

#include <gmock/gmock.h>

#include <rakes/rakes.hpp>

#include "files.hpp"
#include "io/column_reader.hpp"
#include "io/matrix_file.hpp"
#include "io/matrix_writer.hpp"

#include "space/assembly.hpp"
#include "support/world.hpp"

namespace rakes::io {
namespace {

using testing::HasSubstr;

std::string fixture(const std::string& name) { return RAKES_IO_FIXTURES "/" + name; }

class VectorFile : public testing::Test {
 protected:
  std::string refusal(const std::string& path, std::int64_t order) const {
    return test::message_of([&] { read_vectors(comm, path, order); });
  }

  /// This rank's rows.
  Column share_of(const Column& whole) const {
    const auto start = [&](int rank) {
      return whole.begin() +
             space::first_row(static_cast<std::int64_t>(whole.size()), comm.size(), rank);
    };
    return {start(comm.rank()), start(comm.rank() + 1)};
  }

  space::Comm comm = test::world();
  test::Scratch scratch{comm};
};

TEST_F(VectorFile, ReadsEigenvectorsBackBitForBitFromEveryFormat) {
  Options options;
  options.count = 4;
  options.left = true;
  const Result result = eigs({read_matrix(comm, fixture("complex_dense.mat"))}, options);
  ASSERT_EQ(result.pairs.size(), 4U);
  for (const Vectors which : {Vectors::right, Vectors::left}) {
    std::vector<Column> expected;
    for (const Eigenpair& pair : result.pairs) {
      const auto vector = which == Vectors::left ? pair.left : pair.vector;
      if (vector) expected.push_back(space::values_by_index(comm, *vector));
    }
    EXPECT_EQ(expected.size(), 4U);
    for (const auto& [name, mark] :
         {std::pair{"v.mtx", "%%Matrix"}, {"v.npy", "\x93NUMPY"}, {"v.MAT", "MATLAB 5"}}) {
      write_eigenvectors(comm, result, scratch.path(name), which);
      EXPECT_THAT(test::contents_of(scratch.path(name)), testing::StartsWith(mark));
      EXPECT_EQ(read_vectors(comm, scratch.path(name), 4), expected) << name;
    }
  }
  const auto values = read_vectors(comm, scratch.path("v.MAT:lambda"), 1);
  ASSERT_EQ(values.size(), 4U);
  for (std::size_t k = 0; k < 4; ++k) EXPECT_EQ(values[k], share_of({result.pairs[k].value}));
}

TEST_F(VectorFile, HoldsNoVectorsWhenNothingConverged) {
  Result result;
  result.size = 5;
  for (const char* name : {"v.mtx", "v.npy", "v.mat"}) {
    write_eigenvectors(comm, result, scratch.path(name));
    EXPECT_TRUE(read_vectors(comm, scratch.path(name), 5).empty()) << name;
  }
}

TEST_F(VectorFile, TakesTheArraysOfOtherTools) {
  const std::string zipped =
      scratch.write("z", test::gzip(test::contents_of(fixture("real_rows.npy"))));
  for (const std::string& path :
       {fixture("real_rows.npy"), fixture("pencil.npz:A"), fixture("pencil_7_3.mat:A"),
        fixture("real_octave_7.mat"), zipped}) {
    const auto vectors = read_vectors(comm, path, 4);
    ASSERT_EQ(vectors.size(), 4U) << path;
    EXPECT_EQ(vectors[1], share_of({0, 40, 0.1, 0})) << path;
  }
  const std::string real =
      scratch.write("r", "%%MatrixMarket matrix array real general\n3 1\n1\n2\n3\n");
  EXPECT_EQ(read_vectors(comm, real, 3), std::vector<Column>(1, share_of({1, 2, 3})));
}

TEST_F(VectorFile, NamesWhatIsWrongOnEveryRank) {
  const std::string head = "%%MatrixMarket matrix array real general\n2 1\n";
  EXPECT_THAT(refusal(scratch.write("v", head + "1\n2\n"), 3), HasSubstr("have 2 rows"));
  EXPECT_THAT(refusal(scratch.write("v", head + "1\n"), 2), HasSubstr("too few"));
  EXPECT_THAT(refusal(scratch.write("v", head + "1\n2\n3\n"), 2), HasSubstr("too many"));
  EXPECT_THAT(refusal(scratch.write("v", head + "1\nnan\n"), 2), HasSubstr("v:4: the value"));
  EXPECT_THAT(refusal(fixture("real_rows.npy"), 5), HasSubstr("have 4 rows"));
  EXPECT_THAT(refusal(fixture("real_scipy.mat"), 5), HasSubstr("no array of 5 rows"));
  EXPECT_THAT(refusal(fixture("real_scipy.mat"), 4), HasSubstr("'A', 'x'; choose one"));
}

}  // namespace
}  // namespace rakes::io
