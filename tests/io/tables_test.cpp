// Tables as people and spreadsheets save them.
#include <gmock/gmock.h>

#include "io/formats.hpp"
#include "samples.hpp"

namespace rakes::io {
namespace {

using namespace std::complex_literals;
using test::DenseMatrix;
using test::expect_refusal;
using test::parse;
using test::replace_all;
using test::warnings_of;
using testing::ElementsAre;
using testing::HasSubstr;

std::string body() { return "1,1,1.5\n2,1,-2.25\n1,2,3000.125\n2,2,40\n"; }
std::string table() { return "row,col,value\n" + body(); }
DenseMatrix example() { return {1.5, 3000.125, -2.25, 40}; }
std::string in_german(const std::string& text) {
  return replace_all(replace_all(text, ",", ";"), ".", ",");
}
DenseMatrix value_of(const std::string& cell) { return parse("i;j;x\n1;1;" + cell + "\n"); }

void expect_example(std::initializer_list<std::string> texts) {
  for (const std::string& text : texts) {
    SCOPED_TRACE(text);
    EXPECT_EQ(parse(text), example());
    EXPECT_THAT(warnings_of(text), ElementsAre());
  }
}

TEST(Tables, MayHaveHeadingsUnitsAndMargins) {
  expect_example({"Jacobian at Re = 100,,\n,,\n" + table(), "A heading\n" + body(),
                  "sep=,\n" + table(), "```csv\n" + table() + "```\n",
                  "row,col,value\n-,-,[1/s]\n" + body(), replace_all(table(), "\n", ",\n"),
                  replace_all("\n" + table(), "\n", "\n,"), replace_all("\n" + body(), "\n", "\n,"),
                  table() + "\"\",\"\",\"\"\n"});
}

TEST(Tables, HaveTheirColumnsFoundByTitle) {
  expect_example(
      {"Value,Col,Row\n1.5,1,1\n-2.25,1,2\n3000.125,2,1\n40,2,2\n",
       "row index\tcolumn index\tthe value\n" + replace_all(body(), ",", "\t"),
       "row,col,value,note\n" + replace_all(body(), "\n", ",\"is 5% \"\"sure\"\", #2\"\n")});
  expect_example({"value,col,row,\n1.5,1,1,0\n-2.25,1,2,1\n3000.125,2,1,2\n40,2,2,3\n"});
  EXPECT_EQ(parse("j,imag,i,real\n1,2,1,3\n"), DenseMatrix{3.0 + 2i});
  const std::string both = "row,col,A,B\n1,1,5,7\n";
  expect_refusal(both, "m:1:", "'A', 'B'; choose one as FILE:NAME");
  Entries entries;
  open_matrix(std::make_unique<MemorySource>(both), "m", {}, "B").reader->read(entries, 1);
  EXPECT_THAT(entries.real, ElementsAre(7));
}

TEST(Tables, MayHaveDecimalCommasAndThousands) {
  const std::string german = in_german(table());
  expect_example({german, in_german(body()), replace_all(german, ";", "\t"),
                  replace_all(in_german(body()), ";", "\t"), replace_all(german, "3000", "3.000"),
                  replace_all(german, "40", "40.0"),
                  replace_all(german, "3000",
                              "3\xC2\xA0"
                              "000"),
                  replace_all(table(), "3000.125", "\"3,000.125\""),
                  replace_all(table(), "-", "\xE2\x88\x92"), replace_all(table(), "-2.25", "2.25-"),
                  replace_all(table(), "40", "\xEF\xBC\x94\xEF\xBC\x90")});
  EXPECT_EQ(parse("1;1;1,234\n2;2;0,5\n"), (DenseMatrix{1.234, 0, 0, 0.5}));
  EXPECT_EQ(parse("1.0;1.0;5.000\n2;2;1.000,5\n"), (DenseMatrix{5000, 0, 0, 1000.5}));
  EXPECT_EQ(parse("1;1;5,000\n2;2;1,000.5\n"), (DenseMatrix{5000, 0, 0, 1000.5}));
  EXPECT_EQ(value_of("1,234,567"), DenseMatrix{1234567});
}

TEST(Tables, DoNotHaveTheirMarksGuessed) {
  expect_refusal("1;1;1,234\n", "m:1:", "decimal comma or part thousands");
  expect_refusal("1;1;1.234\n2;2;0,5\n", "m:1:", "decimal mark of the other numbers");
  expect_refusal("1,1,1.5\n2,2,\"1,234\"\n", "m:2:", "thousands");
  expect_refusal("1;1;12,34,5\n", "m:1:", "not a number");
  expect_refusal("1;1;1 5\n", "m:1:", "not a number");
  expect_refusal("1,1,(2.5)\n", "m:1:", "brackets");
  expect_refusal("1;1;(2,5)\n", "m:1:", "brackets");
  expect_refusal("1;1;50 %\n", "m:1:", "percent sign");
  EXPECT_THAT(warnings_of("1;1;1.234\n"), ElementsAre(HasSubstr("might part thousands")));
  EXPECT_THAT(warnings_of("1;1;1.234\n2;2;0.5\n"), ElementsAre());
}

TEST(Tables, MayHoldAComplexNumberInOneCell) {
  for (const char* cell :
       {"1.5-2i", "(1.5-2j)", "1,5-2i", "1.5 - 2.0im", "15e-1-2E+00j", "1.5+-2j"}) {
    EXPECT_EQ(value_of(cell), DenseMatrix{1.5 - 2i}) << cell;
  }
  EXPECT_EQ(value_of("-2e-1j"), DenseMatrix{-0.2i});
  EXPECT_EQ(value_of("3-i"), DenseMatrix{3.0 - 1i});
  EXPECT_EQ(parse("1 1 5\n2 2 (1,2)\n"), (DenseMatrix{5, 0, 0, 1.0 + 2i}));
}

TEST(Tables, NeverLoseALineWithABadCell) {
  for (const char* cell : {"NA", "n/a", "#DIV/0!", "about 1", ""}) {
    SCOPED_TRACE(cell);
    for (const std::string& line :
         {cell + std::string(",1,1\n"), "1,1," + std::string(cell) + "\n"}) {
      expect_refusal("row,col,value\n" + line + body(), "m:2:", "");
      expect_refusal(line + body(), "m:", "");
    }
  }
  expect_refusal("row,col,value\nNA,NA,NA\n" + body(), "m:2:", "not a number");
  expect_refusal(table() + "Total,,7\n", "m:6:", "not a number");
  expect_refusal(table() + table(), "m:6:", "not a number");
}

TEST(Tables, AreRefusedWhereTheColumnsAreAmbiguous) {
  expect_refusal("weight,to,from\n" + body(), "m:1:", "which column is which");
  expect_refusal("0,1,2\n" + body(), "m:1:", "pandas");
  expect_refusal("row,col\n1,1\n2,2\n", "m:1:", "no column holds the values");
  expect_refusal("row,col,value\n1,1,1,5\n2,2,2,5\n", "m:2:", "title row");
}

TEST(DenseTables, AreToldFromTripletsByTheirShapeAndNumbers) {
  expect_example({"1.5 3000.125\n-2.25 40\n", "u;v\n1,5;3000,125\n-2,25;40\n",
                  ",u,v\nu,1.5,3000.125\nv,-2.25,40\n"});
  expect_example(
      {",0.5,0.7\n0.5,1.5,3000.125\n0.7,-2.25,40\n", ",,0.0,1.0\n,0,1.5,3000.125\n,1,-2.25,40\n"});
  EXPECT_EQ(parse("0,1\n-1,0\n"), (DenseMatrix{0, 1, -1, 0}));
  EXPECT_EQ(parse("0,1\n0,1\n-1,0\n"), (DenseMatrix{0, 1, -1, 0}));
  EXPECT_EQ(parse("2 -1 0\n-1 2 -1\n0 -1 2\n"), (DenseMatrix{2, -1, 0, -1, 2, -1, 0, -1, 2}));
  const std::string either = "1 2 5\n2 1 6\n1 1 7\n";
  EXPECT_EQ(parse(either), (DenseMatrix{7, 5, 6, 0}));
  EXPECT_THAT(warnings_of(either), ElementsAre(HasSubstr("is read as triplets")));
  EXPECT_EQ(parse("a b c\n" + either), (DenseMatrix{1, 2, 5, 2, 1, 6, 1, 1, 7}));
  EXPECT_THAT(warnings_of("a b c\n" + either), ElementsAre(HasSubstr("is read as a dense matrix")));
  EXPECT_THAT(warnings_of("i j x\n" + either), ElementsAre());
}

TEST(DenseTables, NameWhatIsWrong) {
  expect_refusal(",6,7\n5,6,7\n8,9,9\n", "m:1:", "cell is empty");
  expect_refusal("5 6\n7\n", "m:2:", "1 item(s)");
  expect_refusal("5 6\n7 8\n9 9\n", "m:3:", "rectangular (3 x 2)");
  expect_refusal("5 6\n7 8\n9 9\n9 9\n", "m:4:", "no square matrix");
  expect_refusal("5,6,7,8,9\n5,,7,8,9\n", "m:2:", "cell is empty");
}

}  // namespace
}  // namespace rakes::io
