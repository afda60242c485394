// Files as other tools have written them; make_fixtures.sh says how.
#include <gmock/gmock.h>

#include <filesystem>

#include "io/atomic_file.hpp"
#include "io/formats.hpp"
#include "samples.hpp"
#include "support/world.hpp"

namespace rakes::io {
namespace {

using namespace std::complex_literals;
using test::DenseMatrix;
using test::expect_refusal;
using test::gzip;
using test::parse;
using test::replace_all;
using testing::ElementsAre;
using testing::HasSubstr;

std::string fixture(const std::string& name) { return RAKES_IO_FIXTURES "/" + name; }
std::string bytes_of(const std::string& name) { return test::contents_of(fixture(name)); }
DenseMatrix read(const std::string& name) {
  return test::dense_of(parse_matrix_file(fixture(name)));
}
std::string refusal(const std::string& name) {
  return test::message_of([&] { read(name); });
}

DenseMatrix real_matrix() {
  return {1.5, 0, 3, 0, -2.25, 40, 0, 0, 0, 0.1, 0, -7, 0, 0, 1234.5, 1e-20};
}
DenseMatrix complex_matrix() {
  DenseMatrix matrix = real_matrix();
  for (auto& value : matrix) value *= 1.0 + 0.5i;
  return matrix;
}

/// In the byte order of the fixtures.
std::string words(std::initializer_list<std::uint32_t> numbers) {
  std::string bytes;
  for (const std::uint32_t number : numbers) {
    for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(number >> shift);
  }
  return bytes;
}

TEST(OtherTools, GiveTheSameMatrixWithoutAWarningAlsoWhenGzipped) {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(fixture(""))) {
    const std::string name = entry.path().filename();
    const bool is_complex = name.rfind("complex_", 0) == 0;
    if (!is_complex && name.rfind("real_", 0) != 0) continue;
    SCOPED_TRACE(name);
    const DenseMatrix expected = is_complex ? complex_matrix() : real_matrix();
    const ParsedMatrix matrix = parse_matrix_file(entry.path());
    EXPECT_EQ(test::dense_of(matrix), expected);
    EXPECT_EQ(matrix.header.is_complex(), is_complex);
    EXPECT_THAT(matrix.warnings, ElementsAre());
    EXPECT_EQ(parse(gzip(bytes_of(name))), expected);
    ++files;
  }
  EXPECT_GE(files, 30);
}

TEST(OtherTools, MayUseIntegersOrSinglePrecision) {
  EXPECT_EQ(read("integers.npy"), (DenseMatrix{1, -2, 3, 4}));
  EXPECT_EQ(read("pencil.mat:D"), (DenseMatrix{1, -2, 3, 4}));
  EXPECT_EQ(read("single.npy").at(9), double{0.1F});
  EXPECT_THAT(parse_matrix_file(fixture("single.npy")).warnings, ElementsAre(HasSubstr("single")));
}

TEST(AName, PicksOneOfSeveralMatrices) {
  for (const std::string file : {"pencil.mat", "pencil_7_3.mat", "pencil.npz", "pencil.xlsx"}) {
    SCOPED_TRACE(file);
    EXPECT_EQ(read(file + ":A"), real_matrix());
    EXPECT_EQ(read(file + (file == "pencil.xlsx" ? ":B & co" : ":B")), complex_matrix());
    EXPECT_THAT(refusal(file), testing::AllOf(HasSubstr("'A', 'B"), HasSubstr("FILE:NAME")));
    EXPECT_THAT(refusal(file + ":K"), testing::AllOf(HasSubstr("'K'"), HasSubstr("'A'")));
  }
  EXPECT_EQ(read("pencil.mat:Problem.A"), real_matrix());
  EXPECT_EQ(read("pencil_7_3.mat:Problem.A"), real_matrix());
  EXPECT_EQ(read("real_scipy.mat:nu"), DenseMatrix{0.5});
}

TEST(AName, IsRefusedUnlessItMeansASquareMatrix) {
  EXPECT_THAT(refusal("real_scipy.mat:x"), HasSubstr("a vector (4 x 1)"));
  EXPECT_THAT(refusal("real_scipy.mat:note"), HasSubstr("'note' is text"));
  EXPECT_THAT(refusal("pencil.mat:Problem"), HasSubstr("is a struct"));
  EXPECT_THAT(refusal("pickled.npz"), HasSubstr("save_npz"));
  for (const char* name : {"real_csr.npz:A", "real_rows.npy:A", "real_freefem_coo.txt:A"}) {
    EXPECT_THAT(refusal(name), HasSubstr("give no name"));
  }
  EXPECT_THAT(refusal("missing.mat:A"), HasSubstr("No such file"));
}

TEST(AName, YieldsToAFileOfThatWholeName) {
  const test::Scratch scratch(test::world());
  scratch.write("m", bytes_of("pencil.mat"));
  const std::string path = scratch.write("m:A", "1 1 7\n");
  EXPECT_EQ(test::dense_of(parse_matrix_file(path)), DenseMatrix{7});
}

TEST(AName, DoesNotHideThatAnOutputWouldOverwriteTheInput) {
  EXPECT_TRUE(same_file(fixture("pencil.mat"), fixture("pencil.mat:A")));
  EXPECT_FALSE(same_file(fixture("pencil.npz"), fixture("pencil.mat:A")));
}

TEST(BinaryFiles, AreRefusedWhenCutAtAnyByte) {
  for (const char* name : {"real_octave_7.mat", "complex_octave_6.mat", "real_struct.mat",
                           "real_csr.npz", "real_rows.npy", "real_7_3.mat"}) {
    SCOPED_TRACE(name);
    const std::string bytes = bytes_of(name);
    constexpr std::size_t longest_mark = 19;
    constexpr std::size_t empty_workspace = 128;
    for (std::size_t length = longest_mark; length < bytes.size();
         length += 1 + bytes.size() / 500) {
      const std::string cause = length == empty_workspace && bytes[0] == 'M' ? "" : "truncated";
      expect_refusal(bytes.substr(0, length), "m: ", cause);
      expect_refusal(gzip(bytes.substr(0, length)), "m: ", cause);
    }
  }
}

TEST(BinaryFiles, AreRefusedWhenTheirChecksumIsWrong) {
  std::string matlab = bytes_of("real_octave_7.mat");
  matlab.back() ^= 1;
  expect_refusal(matlab, "m: ", "corrupt");
  const std::string one_and_a_half = words({0, 0x3FF80000});
  expect_refusal(replace_all(bytes_of("complex_stored.npz"), one_and_a_half, words({0, 0})),
                 "m: ", "CRC");
}

TEST(MatlabFiles, AreRefusedAtAHeaderThatPromisesTooMuch) {
  const auto resized = [](const std::string& name, std::uint32_t order) {
    return replace_all(bytes_of(name), words({5, 8, 4, 4}), words({5, 8, order, order}));
  };
  expect_refusal(resized("complex_dense.mat", 100'000), "m: ", "160 GB of memory");
  expect_refusal(resized("complex_dense.mat", 5), "m: ", "do not fit its size");
  expect_refusal(resized("complex_octave_6.mat", 2'000'000'000), "m: ", "memory");
  expect_refusal(resized("complex_octave_6.mat", 5), "m: ", "do not fit its size");
  expect_refusal(resized("complex_octave_6.mat", 3'000'000'000), "m: ", "negative");
  expect_refusal(bytes_of("huge_7_3.mat"), "m: ", "100000000 entries");
  std::string longer = bytes_of("complex_octave_6.mat");
  longer.replace(132, 4, words({4'000'000'000}));
  expect_refusal(longer, "m: ", "truncated");
  expect_refusal(gzip(longer), "m: ", "memory");
}

TEST(MatlabFiles, AreRefusedForAnEntryOutsideTheMatrixOrNotFinite) {
  const std::string bytes = bytes_of("complex_octave_6.mat");
  expect_refusal(replace_all(bytes, words({0, 1, 1, 2}), words({0, 9, 1, 2})),
                 "m: ", "outside 4 x 4");
  expect_refusal(replace_all(bytes, words({0, 2, 4, 6}), words({0, 5, 4, 6})), "m: ", "corrupt");
  expect_refusal(replace_all(bytes, words({0, 0x3FF80000}), words({0, 0x7FF80000})),
                 "m: ", "(1, 1), counting from 1, is not finite");
}

TEST(MatlabFiles, MayHaveUnsignedDimensionsAndNamesInUtf8) {
  const std::string bytes = bytes_of("complex_dense.mat");
  for (const std::string& other :
       {replace_all(bytes, words({5, 8}), words({6, 8})),
        replace_all(bytes, words({0x10001, 'Z'}), words({0x10010, 'Z'}))}) {
    EXPECT_NE(other, bytes);
    EXPECT_EQ(parse(other), complex_matrix());
  }
}

TEST(MatlabFiles, OfVersion4AreRefusedByName) {
  EXPECT_THAT(refusal("version_4.mat"), HasSubstr("version 4"));
}

TEST(NumPyFiles, NameWhatIsWrong) {
  const std::string bytes = bytes_of("real_rows.npy");
  const auto with_shape = [&](std::string shape) {
    const std::string old = "(4, 4), }" + std::string(24, ' ');
    shape.resize(old.size(), ' ');
    return replace_all(bytes, old, shape);
  };
  expect_refusal(with_shape("(100000, 100000)}"), "m: ", "promises 80000000000 bytes");
  expect_refusal(gzip(with_shape("(100000, 100000)}")), "m: ", "80 GB of memory");
  expect_refusal(with_shape("(9000000000, 9000000000)}"), "m: ", "no file can hold");
  expect_refusal(with_shape("(2, 8)}"), "m: ", "rectangular");
  expect_refusal(with_shape("(16,)}"), "m: ", "a vector");
  expect_refusal(with_shape("(2, 2, 4)}"), "m: ", "3 dimensions");
  expect_refusal(with_shape("(4, -4)}"), "m: ", "corrupt");
  expect_refusal(replace_all(bytes, "<f8", "<f2"), "m: ", "'<f2'");
  expect_refusal(bytes + bytes, "m: ", "separate files");

  const std::string archive = bytes_of("complex_stored.npz");
  expect_refusal(replace_all(archive, "(8,), }        ", "(9000000000,),}"), "m: ", "promises");
  expect_refusal(replace_all(archive, words({0, 2, 0, 1}), words({0, 4, 0, 1})), "m: ", "outside");
  expect_refusal(replace_all(archive, words({0, 2, 4, 6}), words({0, 2, 1, 6})),
                 "m: ", "'indptr' falls");
  expect_refusal(replace_all(archive, "format.npy", "tamrof.npy"), "m: ", "rows or columns");
  expect_refusal(replace_all(archive, ".npy", ".txt"), "m: ", "unpack it first");
}

}  // namespace
}  // namespace rakes::io
