// The serial parsers together, from bytes to entries.
#include <gtest/gtest.h>

#include "io/formats.hpp"
#include "samples.hpp"

namespace rakes::io {
namespace {

using namespace std::complex_literals;
using namespace std::string_literals;
using test::DenseMatrix;
using test::expect_refusal;
using test::gzip;
using test::parse;
using test::replace_all;
using test::widen;

std::string file(const std::string& kind, const std::string& body) {
  return "%%MatrixMarket matrix " + kind + "\n" + body;
}
std::string general(const std::string& body) { return file("coordinate real general", body); }
std::string with_value(const std::string& text) { return general("1 1 1\n1 1 " + text + "\n"); }
std::string with_row(const std::string& text) { return general("2 2 1\n" + text + " 1 5\n"); }

std::string plain() { return general("% note\n2 2 3\n1 1 1.5\n2 1 -2\n2 2 4e1\n"); }
DenseMatrix plain_matrix() { return {1.5, 0, -2, 40}; }

TEST(MatrixMarket, ReadsEveryFieldAndSumsDuplicates) {
  EXPECT_EQ(parse(plain()), plain_matrix());
  EXPECT_EQ(parse(file("coordinate integer general", "2 2 2\n1 2 3\n1 2 4")),
            (DenseMatrix{0, 7, 0, 0}));
  EXPECT_EQ(parse(file("coordinate pattern general", "2 2 1\n2 1")), (DenseMatrix{0, 0, 1, 0}));
  EXPECT_EQ(parse(file("coordinate complex general", "1 1 1\n1 1 2 -3")), DenseMatrix{2.0 - 3i});
  EXPECT_EQ(parse(general("1 1 0")), DenseMatrix{0.0});
}

TEST(MatrixMarket, MirrorsEitherTriangleAsTheSymmetrySays) {
  EXPECT_EQ(parse(file("coordinate real symmetric", "2 2 2\n1 1 1\n1 2 3")),
            (DenseMatrix{1, 3, 3, 0}));
  EXPECT_EQ(parse(file("coordinate complex symmetric", "2 2 1\n2 1 0 3")),
            (DenseMatrix{0, 3i, 3i, 0}));
  EXPECT_EQ(parse(file("coordinate real skew-symmetric", "2 2 1\n2 1 3")),
            (DenseMatrix{0, -3, 3, 0}));
  EXPECT_EQ(parse(file("coordinate complex hermitian", "2 2 2\n2 1 1 3\n2 2 5 0")),
            (DenseMatrix{0, 1.0 - 3i, 1.0 + 3i, 5}));
}

TEST(MatrixMarket, ReadsArraysColumnByColumn) {
  EXPECT_EQ(parse(file("array real general", "2 2\n1\n2\n0\n4")), (DenseMatrix{1, 0, 2, 4}));
  EXPECT_EQ(parse(file("array integer symmetric", "2 2\n1\n2\n3")), (DenseMatrix{1, 2, 2, 3}));
  EXPECT_EQ(parse(file("array real skew-symmetric", "3 3\n1\n2\n3")),
            (DenseMatrix{0, -1, -2, 1, 0, -3, 2, 3, 0}));
  EXPECT_EQ(parse(file("array complex hermitian", "2 2\n1 0\n0 2\n3 0")),
            (DenseMatrix{1, -2i, 2i, 3}));
}

TEST(MatrixMarket, KeepsIndicesBeyondThirtyTwoBits) {
  const auto text = general("5000000000 5000000000 1\n5000000000 4294967297 1");
  const auto entries = parse_matrix(std::make_unique<MemorySource>(text), "m").entries;
  EXPECT_EQ(entries.rows.at(0), 4'999'999'999);
  EXPECT_EQ(entries.columns.at(0), 4'294'967'296);
}

TEST(MatrixMarket, TakesTextAsEditorsSaveIt) {
  for (const std::string& bytes :
       {replace_all(plain(), "\n", "\r\n"), replace_all(plain(), "\n", "\r"),
        replace_all(plain(), "\n", "  \n\n\t"), replace_all(plain(), " ", "\t"),
        replace_all(plain(), "note", "caf\xE9 caf\xC3\xA9"),
        replace_all(plain(), "-2", "-2 % x\n%"),
        replace_all(plain(), "MatrixMarket matrix", "MATRIXMARKET Matrix"), "\n  " + plain(),
        replace_all(plain(), "real ", "real\xC2\xA0"), plain().substr(1), "\xEF\xBB\xBF" + plain(),
        plain() + "\x1A"}) {
    EXPECT_EQ(parse(bytes), plain_matrix()) << bytes;
  }
}

TEST(MatrixMarket, TakesUtf16AndUtf32WithOrWithoutAMark) {
  const std::string narrow = plain();
  std::u32string text(narrow.begin(), narrow.end());
  text[narrow.find("note")] = U'\u0A0D';  // its bytes are those of LF and CR
  for (const std::size_t width : {2U, 4U}) {
    for (const bool little_endian : {true, false}) {
      EXPECT_EQ(parse(widen(text, width, little_endian)), plain_matrix());
      EXPECT_EQ(parse(gzip(widen(U'\uFEFF' + text, width, little_endian))), plain_matrix());
    }
  }
  expect_refusal(widen(text, 2, true) + "1", "m:7:", "ends within a character");
}

TEST(MatrixMarket, TakesGzipOfOneOrSeveralMembers) {
  EXPECT_EQ(parse(gzip(plain())), plain_matrix());
  EXPECT_EQ(parse(gzip(plain().substr(0, 60)) + gzip(plain().substr(60)) + "\0\0"s),
            plain_matrix());
}

TEST(MatrixMarket, RefusesGzipCutAtAnyByteOrWithAWrongChecksum) {
  std::string packed = gzip(plain());
  for (std::size_t length = 2; length < packed.size(); ++length) {
    expect_refusal(packed.substr(0, length), "m:", "truncated");
  }
  constexpr std::size_t checksum_from_end = 8;
  packed[packed.size() - checksum_from_end] ^= 1;
  expect_refusal(packed, "m:", "corrupt");
}

TEST(MatrixMarket, NamesTheArchivesThatItCannotOpen) {
  expect_refusal("BZh91AY&SY", "m:", "bzip2");
  expect_refusal("PK\x03\x04", "m:", "zip");
  expect_refusal(gzip("a.mtx" + std::string(252, '\0') + "ustar"), "m:", "tar");
  expect_refusal(gzip(gzip(plain())), "m:", "twice");
  expect_refusal("MATLAB 5.0 MAT-file, Platform", "m:", "MATLAB");
  expect_refusal("\x89HDF\r\n", "m:", "HDF5");
  expect_refusal("\x93NUMPY\x01", "m:", "NumPy");
}

TEST(MatrixMarket, ReadsNumbersAsCAndFortranWriteThem) {
  const std::vector<std::pair<std::string, double>> cases{
      {"+1.5", 1.5},          {"1.5D+02", 150},
      {"-.5d0", -0.5},        {"2.Q1", 20},
      {"1E3", 1000},          {"1.0-100", 1.0e-100},
      {"-2.5+100", -2.5e100}, {"1e-999", 0},
      {"5e-324", 5e-324},     {"0.10000000000000001", 0.1}};
  for (const auto& [text, value] : cases) EXPECT_EQ(parse(with_value(text)), DenseMatrix{value});
  for (const char* row : {"+2", "002", "2.", "2.0000000e+00", "0.2D1"}) {
    EXPECT_EQ(parse(with_row(row)), (DenseMatrix{0, 0, 5, 0})) << row;
  }
}

TEST(MatrixMarket, RefusesValuesThatItMightMisread) {
  for (const char* text : {"NaN", "-inf", "+Infinity", "1e999", "1D999"}) {
    expect_refusal(with_value(text), "m:3:", "not finite");
  }
  for (const char* text :
       {"1.5x", "1-2", "1.0-2.0", "+-1", "1e", "0x10", "1/2", "\xE2\x88\x92.5"}) {
    expect_refusal(with_value(text), "m:3:", "not a number");
  }
  expect_refusal(with_value("1,5"), "m:3:", "comma");
  expect_refusal(with_value(""), "m:3:", "value is missing");
  expect_refusal(with_value("1 2"), "m:3:", "unexpected '2'");
  expect_refusal(file("coordinate complex general", "1 1 1\n1 1 2"), "m:3:", "imaginary part");
  expect_refusal(file("coordinate integer general", "1 1 1\n1 1 2.5"), "m:3:", "not whole");
}

TEST(MatrixMarket, RefusesIndicesThatItMightMisread) {
  expect_refusal(with_row("0"), "m:3:", "counts from 1");
  expect_refusal(with_row("3"), "m:3:", "outside 1 to 2");
  expect_refusal(with_row("-1"), "m:3:", "outside 1 to 2");
  expect_refusal(with_row("1.5"), "m:3:", "not a whole number");
  expect_refusal(with_row("1.2345678e+08"), "m:3:", "rounded");
  expect_refusal(with_row("18446744073709551617"), "m:3:", "too large");
}

TEST(MatrixMarket, RefusesEntriesThatContradictTheHeader) {
  expect_refusal(general("2 2 2\n1 1 1.0000\n\n"), "m:4:", "too few entries");
  expect_refusal(general("2 2 1\n1 1 1\n2 2 1\n"), "m:4:", "too many entries");
  expect_refusal(file("array real symmetric", "2 2\n1\n2\n2\n3"), "m:6:", "too many entries");
  expect_refusal(file("coordinate real symmetric", "2 2 2\n2 1 1\n1 2 1"),
                 "m:4:", "both triangles");
  expect_refusal(file("coordinate real skew-symmetric", "1 1 1\n1 1 1"), "m:3:", "must be zero");
  expect_refusal(file("coordinate complex hermitian", "1 1 1\n1 1 1 1"), "m:3:", "must be real");
}

TEST(MatrixMarket, RefusesHeadersThatDescribeNoSquareMatrix) {
  expect_refusal("", "m:1:", "empty");
  expect_refusal("\x1B[32m" + plain(), "m:1:", "colour codes");
  expect_refusal("%%MatrixMarkt matrix array real general\n1 1\n1\n", "m:1:", "expected a banner");
  expect_refusal("%%MatrixMarket vector array real general\n1\n1\n", "m:1:", "vector");
  expect_refusal(file("coordinate quaternion general", ""), "m:1:", "'quaternion'");
  expect_refusal(file("coordinate real", ""), "m:1:", "symmetry is missing");
  expect_refusal(file("array pattern general", ""), "m:1:", "pattern");
  expect_refusal(general("% only this\n"), "m:2:", "ends before");
  expect_refusal(general("3 4 0"), "m:2:", "3 x 4");
  expect_refusal(general("0 0 0"), "m:2:", "no rows");
  expect_refusal(general("2 2 -1"), "m:2:", "negative");
  expect_refusal(file("array real general", "1 1 1\n1"), "m:2:", "after the size");
}

TEST(MatrixMarket, RefusesAtTheHeaderWhatTheFileOrTheMemoryCannotHold) {
  expect_refusal(general("9 9 1000000\n1 1 1\n"), "m:2:", "only 6 bytes follow");
  expect_refusal(file("array real general", "100000 100000\n1\n"), "m:2:", "bytes follow");
  expect_refusal(file("array real general", "4000000000 4000000000\n"), "m:2:", "no file can hold");
  expect_refusal(general("9000000000000000000 9000000000000000000 0\n"), "m:2:", "memory");
  expect_refusal(gzip(general("9 9 1000000000000\n1 1 1\n")), "m:2:", "memory");
}

}  // namespace
}  // namespace rakes::io
