// The text that FreeFEM and PETSc print for a matrix.
#include <gmock/gmock.h>

#include "samples.hpp"

namespace rakes::io {
namespace {

using namespace std::complex_literals;
using test::DenseMatrix;
using test::expect_refusal;
using test::gzip;
using test::parse;
using test::replace_all;
using test::warnings_of;
using testing::ElementsAre;
using testing::HasSubstr;

std::string morse(const std::string& body) {
  return "# Sparse Matrix (Morse)  0x1\n# n m\n" + body;
}
std::string coo(const std::string& body) {
  return "#  HashMatrix Matrix (COO) 0x1\n# n m\n" + body;
}
std::string ascii(const std::string& body) {
  return "Mat Object: 2 MPI processes\n  type: mpiaij\n" + body;
}
std::string script(const std::string& body) {
  return "%Mat Object: A 1 MPI process\n%  type: seqaij\n% Size = 2 2 \n% Nonzeros = 1 \n"
         "zzz = zeros(2,3);\nzzz = [\n" +
         body + "];\n A = spconvert(zzz);\n";
}

TEST(Freefem, HasItsOrderAndItsFirstIndexFromTheHeader) {
  for (const std::string& text :
       {morse("2 2 0 1\n1 1 5\n"), coo("2 2 1 0 0 0 0\n0 0 5\n"), coo("2 2 1 0 1 0 0\n1 1 5\n")}) {
    EXPECT_EQ(parse(text), (DenseMatrix{5, 0, 0, 0})) << text;
  }
}

TEST(Freefem, HasHalfStorageMirroredAndSaysWhenItMayBeHermitian) {
  EXPECT_EQ(parse(morse("2 2 1 2\n1 1 5\n2 1 3\n")), (DenseMatrix{5, 3, 3, 0}));
  const std::string half = coo("2 2 2 1 0 0 0\n0 0 (5,0)\n1 0 (0,3)\n");
  EXPECT_EQ(parse(half), (DenseMatrix{5, 3i, 3i, 0}));
  EXPECT_THAT(warnings_of(half), ElementsAre(HasSubstr("Hermitian")));
  EXPECT_THAT(warnings_of(replace_all(half, "(5,0)", "(5,1)")), ElementsAre());
}

TEST(Freefem, NamesWhatIsWrong) {
  expect_refusal(morse("2 3 0 0\n"), "m:3:", "rectangular");
  expect_refusal(morse("2 2 0 1\n0 1 5\n"), "m:4:", "outside 1 to 2");
  expect_refusal(coo("2 2 1 0 0 0 0\n0 2 5\n"), "m:4:", "outside 0 to 1");
  expect_refusal(morse("2 2 0 2\n1 1 5.00000000\n"), "m:4:", "too few entries");
  expect_refusal(morse("2 2 0 1\n1 1 5\n1 1 5\n"), "m:5:", "too many entries");
  expect_refusal(morse("2 2 0 1\n1 1 (5,0\n"), "m:4:", "brackets");
  expect_refusal(morse("2 2 0 1\n1 1 -nan\n"), "m:4:", "not finite");
  expect_refusal(morse("2 2 1 2\n1 2 5\n2 1 5\n"), "m:5:", "both triangles");
  expect_refusal(morse("1 1 0 1\n1 1 5\n") + morse(""), "m:5:", "second matrix");
  expect_refusal(morse("9 9 0 900000000000\n"), "m:3:", "bytes follow");
  expect_refusal(gzip(morse("9 9 0 900000000000\n")), "m:3:", "memory");
}

TEST(PetscAscii, IsReadWithAWarningAboutItsDigits) {
  const std::string text = ascii("row 0: (0, 1.)  (1, -2.12346e-05) \nrow 1:\n");
  EXPECT_EQ(parse(text), (DenseMatrix{1, -2.12346e-05, 0, 0}));
  EXPECT_THAT(warnings_of(text), ElementsAre(HasSubstr("only six digits")));
  EXPECT_EQ(parse(ascii("row 0: (0, 1.) (1, 0. - 1e-05 i)\nrow 1: (0, -2. + 3. i) (1, 4.)\n")),
            (DenseMatrix{1, -1e-5i, -2.0 + 3i, 4}));
}

TEST(PetscText, MayBeDense) {
  const std::string rounded = ascii(" 1.00000e+00  -2.00000e+00 \n 0.00000e+00  4.00000e+00 \n");
  const std::string exact = replace_all(rounded, "e+", "00000000000e+");
  EXPECT_EQ(parse(rounded), (DenseMatrix{1, -2, 0, 4}));
  EXPECT_EQ(parse(exact), (DenseMatrix{1, -2, 0, 4}));
  EXPECT_THAT(warnings_of(rounded), ElementsAre(HasSubstr("only six digits")));
  EXPECT_THAT(warnings_of(exact), ElementsAre());
  EXPECT_EQ(parse("%Mat Object: 1 MPI process\n% Size = 2 2\nA = zeros(2,2);\nA = [\n"
                  "1. + 2.i 0. + -3.i \n0. + 0.i 4. + 0.i \n];\n"),
            (DenseMatrix{1.0 + 2i, -3i, 0, 4}));
}

TEST(PetscScript, IsReadWithoutAWarning) {
  const std::string blocks = "%Mat Object: 1 MPI process\n%  type: seqbaij\n";
  EXPECT_EQ(parse(blocks + script("1 1 5\n2 2 0\n")), (DenseMatrix{5, 0, 0, 0}));
  EXPECT_EQ(parse(script("2 1  5.0e+00\n2 2  0.0e+00\n")), (DenseMatrix{0, 0, 5, 0}));
  EXPECT_EQ(parse(script("1 2  5 6\n2 2  0 0\n")), (DenseMatrix{0, 5.0 + 6i, 0, 0}));
  EXPECT_THAT(warnings_of(script("2 1 5\n2 2 0\n")), ElementsAre());
}

TEST(PetscText, NamesWhatIsWrong) {
  const std::string whole = script("1 1 1\n2 2 1\n");
  expect_refusal(whole.substr(0, whole.find("];")), "m:8:", "truncated");
  expect_refusal(whole + whole, "m:11:", "second matrix");
  expect_refusal(script("1 1 1\n"), "m:", "promises 2");
  expect_refusal(script("1 3 1\n"), "m:7:", "outside 1 to 2");
  expect_refusal(replace_all(whole, "= 2 2", "= 2 3"), "m:3:", "rectangular");
  expect_refusal(replace_all(whole, "= 2 2", "= 9000000000 9000000000"), "m:3:", "memory");
  expect_refusal(ascii("row 0: (0, 1.) (1, 2.)\n"), "m:3:", "truncated");
  expect_refusal(ascii("row 0: (0, 1.\n"), "m:3:", "expected '(column, value)'");
  expect_refusal(ascii("row 0: (0, 1.)\nrow 2: (0, 1.)\n"), "m:4:", "expected 'row 1:'");
  expect_refusal(ascii("row 0: (0, nan.)\n"), "m:3:", "not a number");
  expect_refusal(ascii("row 0: (0, 1.)\n") + ascii(""), "m:4:", "second matrix");
  expect_refusal(ascii("  rows=6, cols=6\n"), "m:3:", "before any entry");
}

}  // namespace
}  // namespace rakes::io
