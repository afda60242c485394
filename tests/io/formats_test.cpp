// The serial parsers of the formats other than Matrix Market.
#include "io/formats.hpp"

#include <gtest/gtest.h>

#include <clocale>
#include <cmath>

#include "samples.hpp"

namespace rakes::io {
namespace {

using namespace std::complex_literals;
using test::big_endian;
using test::DenseMatrix;
using test::expect_refusal;
using test::gzip;
using test::parse;
using test::petsc_matrix;
using test::petsc_vector;
using test::replace_all;

DenseMatrix example() { return {1.5, 3, -2, 40}; }

std::string boeing(const std::string& type, const std::string& formats, const std::string& body) {
  return "A title\n 3 1 1 1\n" + type + "\n" + formats + "\n" + body;
}
std::string with_values(const std::string& format, const std::string& values) {
  return boeing("RUA 2 2 4 0", "(3I2) (4I1) " + format, " 1 3 5\n1212\n" + values);
}
std::string boeing_example() {
  return with_values("(3E8.2)", "1.50E+00-2.0E+003.00E+00\n4.00E+01\n");
}
std::string lower_triangle(const std::string& type, const std::string& values) {
  return boeing(type + " 2 2 2", "(3I2) (2I2) (4F4.1)", " 1 3 3\n 1 2\n" + values);
}
std::string triplets_example() { return "1 1 1.5\n2 1 -2\n1 2 3\n2 2 4e1\n"; }

std::string petsc(std::size_t width, const std::vector<double>& values) {
  return big_endian(width, {petsc_matrix, 2, 2, 4, 2, 2, 0, 1, 0, 1}, values);
}
std::string petsc_example() { return petsc(4, {1.5, 3, -2, 40}); }

TEST(EveryTextFormat, IsReadAsEditorsSaveIt) {
  for (const std::string& text : {boeing_example(), "# A title\n" + triplets_example()}) {
    const std::u32string wide(text.begin(), text.end());
    for (const std::string& bytes :
         {text, replace_all(text, "\n", "\r\n"), replace_all(text, "\n", "\r"),
          replace_all(text, "\n", " \t\n\n"), replace_all(text, " ", "\t"), "\n" + text,
          text.substr(0, text.size() - 1), text + "\x1A", "\xEF\xBB\xBF" + text,
          replace_all(text, "title", "caf\xE9 caf\xC3\xA9"), replace_all(text, "E", "d"),
          replace_all(replace_all(text, "RUA", "rUa"), "I", "i"), test::widen(wide, 2, false),
          test::widen(U'\uFEFF' + wide, 2, true), test::widen(wide, 4, true)}) {
      EXPECT_EQ(parse(bytes), example()) << bytes;
      EXPECT_EQ(parse(gzip(bytes)), example()) << bytes;
    }
  }
}

TEST(EveryTextFormat, IsReadInALocaleWithADecimalComma) {
  const std::string before = std::setlocale(LC_ALL, nullptr);
  if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) GTEST_SKIP() << "no German locale";
  EXPECT_EQ(parse(boeing_example()), example());
  EXPECT_EQ(parse(triplets_example()), example());
  EXPECT_EQ(parse("%%MatrixMarket matrix array real general\n1 1\n1.5D0"), DenseMatrix{1.5});
  std::setlocale(LC_ALL, before.c_str());
}

TEST(EveryFormat, IsRefusedWhenItsGzipIsCutAtAnyByte) {
  for (const std::string& bytes : {boeing_example(), triplets_example(), petsc_example()}) {
    const std::string packed = gzip(bytes);
    for (std::size_t length = 2; length < packed.size(); ++length) {
      expect_refusal(packed.substr(0, length), "m:", "truncated");
    }
  }
}

TEST(EveryFormat, ShowsItsOrderToTheCallerBeforeTheEnd) {
  const Capacity capacity{std::nullopt, 2e9, [](std::int64_t order) {
                            if (order > 1) throw InputError("too large");
                          }};
  for (const std::string& bytes : {boeing_example(), triplets_example(), petsc_example()}) {
    const auto message = test::message_of(
        [&] { parse_matrix(std::make_unique<MemorySource>(bytes + "x"), "m", capacity); });
    EXPECT_EQ(message, "too large");
  }
}

TEST(HarwellBoeing, ReadsEveryFieldAndSymmetry) {
  EXPECT_EQ(parse(lower_triangle("RSA", " 1.0 2.0")), (DenseMatrix{1, 2, 2, 0}));
  EXPECT_EQ(parse(lower_triangle("rza", " 0.0 2.0")), (DenseMatrix{0, -2, 2, 0}));
  EXPECT_EQ(parse(lower_triangle("CHA", " 1.0 0.0 0.0 2.0")), (DenseMatrix{1, -2i, 2i, 0}));
  EXPECT_EQ(parse(lower_triangle("csa", " 1.0 0.0 0.0 2.0")), (DenseMatrix{1, 2i, 2i, 0}));
  EXPECT_EQ(parse(lower_triangle("PUA", "")), (DenseMatrix{1, 0, 1, 0}));
  EXPECT_EQ(parse(boeing("iua 2 2 2", "(3I2) (2I2) (2I2)", " 1 1 3\n 1 1\n11-4")),
            (DenseMatrix{0, 7, 0, 0}));
  EXPECT_EQ(parse(boeing("rua 1 1 0", "(2I2) (2I2) (2F4.1)", " 1 1\n")), DenseMatrix{0.0});
}

TEST(HarwellBoeing, TakesNumbersAsOtherProgramsLayThemOut) {
  const std::string serial_number = std::string(72 - 16, ' ') + "CARD0007\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(1P,4D7.1)", "1.5D+00-2.D+003.0D+004.0D+01"},
      {"(1P4E7.1)", "1.5E 00-2.E 003.0E 004.0E 01"},
      {"( 2(1X, ES8.1E2) )", "  1.5E+00 -2.0E+00\n +3.0E+00  4.0+001"},
      {"(4F4.1)", " 1.5-2.0 3.040.0" + serial_number},
      {"(4E9.1)", " 1.5E+00-2.0E+00 3.0E+00 4.0E+01"},
      {"(4E26.18)", "1.5 -2. 3. 40."}};
  for (const auto& [format, values] : cases) {
    EXPECT_EQ(parse(with_values(format, values)), example()) << format;
  }
}

TEST(HarwellBoeing, SkipsRightHandSidesAndTakesAnyTitle) {
  const std::string with_sides = replace_all(boeing_example(), " 3 1 1 1", " 4 1 1 1 1");
  EXPECT_EQ(parse(replace_all(with_sides, "2)\n", "2) (2F4.1)\nF 1 0\n") + " 1.0 2.0\n"),
            example());
  for (const char* title : {"", "%% 1", "1 1 1", "RUA 1 1"}) {
    EXPECT_EQ(parse(replace_all(boeing_example(), "A title", title)), example()) << title;
  }
}

TEST(HarwellBoeing, NamesWhatIsWrongOrAmbiguous) {
  const auto expect_fault = [](const char* from, const char* to, const char* place,
                               const char* cause) {
    expect_refusal(replace_all(boeing_example(), from, to), place, cause);
  };
  expect_fault("RUA", "RUE", "m:3:", "elemental");
  expect_fault("RUA", "QUA", "m:3:", "another file");
  expect_fault("RUA", "XUA", "m:3:", "not a Harwell-Boeing type");
  expect_fault("RUA 2 2", "RRA 2 3", "m:3:", "rectangular");
  expect_fault("RUA", "RSA", "m:6:", "both triangles");
  expect_fault("RUA", "PUA", "m:7:", "without values");
  expect_fault("RUA", "CUA", "m:8:", "calls for 3 number(s)");
  expect_fault("(4I1)", "(4Z1)", "m:4:", "Fortran formats");
  expect_fault("(3E8.2)", "", "m:4:", "third format");
  expect_fault(" 1 3 5", " 0 2 4", "m:5:", "counts from 1");
  expect_fault(" 1 3 5", " 1 6 5", "m:5:", "fall from 6 to 5");
  expect_fault(" 1 3 5", " 1 3 4", "m:5:", "span 3 entries");
  expect_fault("1212", "1202", "m:6:", "outside 1 to 2");
  expect_fault("1.50E+00", "1,50E+00", "m:7:", "comma");
  expect_fault("1.50E+00", "     NaN", "m:7:", "not finite");
  expect_fault("1.50E+00", "********", "m:7:", "not a number");
  expect_fault("1.50E+00", "     150", "m:7:", "without a decimal point");
  expect_fault("4.00E+01\n", "", "m:7:", "too few entries");
  expect_fault("4.00E+01\n", "4.00E+0", "m:8:", "truncated");
  expect_fault("4.00E+01\n", "4.00E+01\n5.00E+01\n", "m:9:", "too many entries");
  expect_refusal(with_values("(1P4F4.1)", " 1.5-2.0 3.040.0"), "m:7:", "without an exponent");
  expect_refusal(boeing_example() + boeing_example(), "m:11:", "second matrix");
  expect_refusal(lower_triangle("RZA", " 1.0 2.0"), "m:7:", "must be zero");
  expect_refusal(lower_triangle("CHA", " 1.0 1.0 2.0 2.0"), "m:7:", "must be real");
}

TEST(HarwellBoeing, RefusesAtTheHeaderWhatTheFileOrTheMemoryCannotHold) {
  const std::string huge = replace_all(boeing_example(), "2 2 4 0", "2 2 900000000000 0");
  expect_refusal(huge, "m:3:", "too many for the file");
  expect_refusal(gzip(huge), "m:3:", "memory");
}

TEST(PetscBinary, TellsRealFromComplexWithEitherIndexWidth) {
  for (const std::size_t width : {4U, 8U}) {
    const std::string real_vector = big_endian(width, {petsc_vector, 2}, {7, 8});
    const std::string complex_vector = big_endian(width, {petsc_vector, 2}, {7, 8, 9, 10});
    const std::string real = petsc(width, {1.5, 3, -2, 40});
    const std::string complex = petsc(width, {1, 2, 0, 3, 0, 0, 0, 0});
    for (const auto& bytes : {real, real + real_vector, gzip(real + real_vector)}) {
      EXPECT_EQ(parse(bytes), example());
    }
    for (const auto& bytes :
         {complex, complex + complex_vector, complex + real_vector, gzip(complex)}) {
      EXPECT_EQ(parse(bytes), (DenseMatrix{1.0 + 2i, 3i, 0, 0}));
    }
    EXPECT_EQ(parse(big_endian(width, {petsc_matrix, 2, 2, -1}, {1.5, 3, -2, 40})), example());
    EXPECT_EQ(parse(big_endian(width, {petsc_matrix, 2, 2, 1, 0, 1, 0}, {5})),
              (DenseMatrix{0, 0, 5, 0}));
  }
}

TEST(PetscBinary, NamesWhatIsWrong) {
  const auto file = [](std::vector<std::int64_t> integers, const std::vector<double>& reals = {}) {
    integers.insert(integers.begin(), petsc_matrix);
    return big_endian(8, integers, reals);
  };
  expect_refusal(big_endian(4, {petsc_vector, 1}, {1}), "m: byte 0:", "vector");
  expect_refusal(file({2, 3, 0, 0, 0}), "m: byte 16:", "rectangular");
  expect_refusal(file({1, 1, -2}), "m: byte 24:", "cannot be -2");
  expect_refusal(file({1, 1, 1, 2, 0}, {1}), "m: byte 32:", "too many entries");
  expect_refusal(file({1, 1, 1, 1, 1}, {1}), "m: byte 40:", "outside 0 to 0");
  expect_refusal(file({1, 1, 1, 1, 0}, {std::nan("")}), "m: byte 48:", "not finite");
  expect_refusal(petsc(4, {1, 2}), "m:", "single precision");
  expect_refusal(petsc(4, {1, 2, 3, 4, 5}), "m:", "ends within the values");
  expect_refusal(petsc_example() + petsc_example(), "m: byte 72:", "second matrix");
  expect_refusal(petsc_example() + big_endian(4, {petsc_vector, 1}, {7}) + petsc_example(),
                 "m: byte 88:", "second matrix");
  expect_refusal(petsc(4, {1, 2, 3, 4, 5, 6, 7, 8, 9}), "m: byte 104:", "not a PETSc object");
  expect_refusal(file({9, 9, 1'000'000'000'000}), "m:", "too few entries");
  expect_refusal(gzip(file({9, 9, 1'000'000'000'000})), "m:", "memory");
  expect_refusal(file({4'000'000'000, 4'000'000'000, -1}), "m:", "no file can hold");
  for (std::size_t length = 4; length < petsc_example().size(); ++length) {
    expect_refusal(petsc_example().substr(0, length), "m: byte", "");
  }
}

TEST(Triplets, AreReadAsMatlabNumPyAndSpreadsheetsWriteThem) {
  for (const std::string& text :
       {replace_all(triplets_example(), "2 1 ", "   2.0000000e+00  +1.0000000e+00 "),
        replace_all(triplets_example(), "4e1", "3.0D+01 # twice\n% again\n2 2 10"),
        "row,col,value\n" + replace_all(triplets_example(), " ", ", "),
        replace_all(triplets_example(), " ", ";") + ";;\n\"1\";\"1\";\"0\"",
        "# name: A\n# type: sparse matrix\n# nnz: 4\n" + triplets_example(),
        std::string("1 1 4e1\n0 0 1.5\n1 0 -2\n0 1 3\n")}) {
    EXPECT_EQ(parse(text), example()) << text;
  }
  EXPECT_EQ(parse("i,j,re,im\n1,1,1,2"), DenseMatrix{1.0 + 2i});
  EXPECT_EQ(parse("1 1 1 2\n2 2 0 0"), (DenseMatrix{1.0 + 2i, 0, 0, 0}));
}

TEST(Triplets, NameWhatIsWrongOrAmbiguous) {
  expect_refusal("1 1 1,5\n", "m:1:", "comma");
  expect_refusal("1,1,1,5\n", "m:1:", "decimal comma");
  expect_refusal("1,1,1\n1,1,1,5\n", "m:2:", "unexpected '5'");
  expect_refusal("1,,1,5\n", "m:1:", "cell is empty");
  expect_refusal("1 1 1 1\n2 2 2\n", "m:2:", "imaginary part is missing");
  expect_refusal("1 1 1.#INF\n", "m:1:", "not a number");
  expect_refusal("1,1,1\n#DIV/0!,1,1\n", "m:2:", "not a number");
  expect_refusal("1 1 1 #N/A\n", "m:1:", "not a number");
  expect_refusal("1,1,50%\n", "m:1:", "percent sign");
  expect_refusal("row col value\n7 1 1 5\n", "m:2:", "title row");
  expect_refusal("1 -1 1\n", "m:1:", "negative");
  expect_refusal("1\n2\n", "m:1:", "vector");
  expect_refusal("1 1 1\n2 3 1.5\n", "m:", "if it is square, add the line '3 3 0'");
  expect_refusal("% no banner\n2 2 1\n1 1 5\n", "m:2:", "an entry or the size");
  expect_refusal("% first\n%%MatrixMarket matrix coordinate real symmetric\n",
                 "m:2:", "first line");
  expect_refusal("1 1 1\n# name: B\n# type: sparse matrix\n1 1 2\n", "m:3:", "one sparse matrix");
  expect_refusal("# nothing\n", "m:1:", "no entries");
  expect_refusal("<html>\n", "m:1:", "expected Matrix Market, Harwell-Boeing, PETSc");
  expect_refusal("1 1 1\n9000000000 1 1\n", "m:2:", "memory");
}

}  // namespace
}  // namespace rakes::io
