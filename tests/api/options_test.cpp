#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "api/option_table.hpp"
#include "api/parse.hpp"
#include "support/oracle.hpp"

namespace rakes::test {
namespace {

using namespace std::complex_literals;
using testing::HasSubstr;

/// The message for options given as names and values, on a pencil of order 100.
std::string refusal_of(const std::vector<std::pair<std::string, std::string>>& settings) {
  Options options;
  for (const auto& [name, text] : settings) {
    for (const api::OptionSpec& spec : api::option_table()) {
      if (spec.name == name) spec.set(options, text);
    }
  }
  return refusal({tridiagonal(100, 1, -2, 1).matrix()}, options);
}

TEST(Options, ComplexNumbersAreReadAsPeopleTypeThem) {
  const std::vector<std::pair<std::string, Complex>> cases = {{"2i", 2i},
                                                              {"-0.1+2.2j", -0.1 + 2.2i},
                                                              {"(1,2)", 1.0 + 2i},
                                                              {"( -1 , +2e1 )", -1.0 + 20i},
                                                              {"-i", -1i},
                                                              {"3 - 4*I", 3.0 - 4i},
                                                              {"1e-3-1e+2J", 1e-3 - 1e2i},
                                                              {"2j+.5", 0.5 + 2i},
                                                              {"(1+2j)", 1.0 + 2i},
                                                              {"+7", 7}};
  for (const auto& [text, value] : cases) EXPECT_EQ(api::parse_complex(text), value) << text;
  for (const char* text :
       {"", "1,5", "1+2", "i2", "2ii", "1 2i", "nan", "inf", "1e999", "(1,2,3)", "2*", "--1"}) {
    EXPECT_THROW(api::parse_complex(text), InputError) << text;
  }
}

TEST(Options, PolesComeAsListsAndRangesWithExactConjugates) {
  EXPECT_TRUE(api::parse_poles("auto").empty());
  EXPECT_THAT(
      api::parse_poles("1,(2,3),inf,3:-1:2"),
      testing::ElementsAre(1.0, 2.0 + 3i, std::numeric_limits<double>::infinity(), 3.0, 2.0));
  EXPECT_EQ(api::parse_poles("-20i:2i:20i").size(), 21U);
  const std::vector<Complex> fine = api::parse_poles("-0.7i:0.1i:0.7i");
  ASSERT_EQ(fine.size(), 15U);
  for (std::size_t i = 0; i < fine.size(); ++i) EXPECT_EQ(fine[i], std::conj(fine[14 - i]));
  for (const char* text : {"", "1,,2", "0:0:1", "0:-1:5", "0:1:5i", "0:1", "0:1e-9:1"}) {
    EXPECT_THROW(api::parse_poles(text), InputError) << text;
  }
}

TEST(Options, ImpossibleOnesAreRefusedWithTheInequalityThatFails) {
  EXPECT_THAT(refusal_of({{"nev", "0"}}), HasSubstr("at least 1, but it is 0"));
  EXPECT_THAT(refusal_of({{"tol", "0"}}), HasSubstr("tol must be at least"));
  EXPECT_THAT(refusal_of({{"radius", "-1"}}), HasSubstr("radius must be positive"));
  EXPECT_THAT(refusal_of({{"which", "region"}}), HasSubstr("needs a region"));
  EXPECT_THAT(refusal_of({{"region", "1,0,0,1"}}), HasSubstr("X0 <= X1"));
  EXPECT_THAT(refusal_of({{"region", "0,1,0,1"}, {"target", "0"}}), HasSubstr("not both"));
  EXPECT_THAT(refusal_of({{"max-basis", "6"}}), HasSubstr("max-basis must be at least 10"));
  EXPECT_THAT(refusal_of({{"max-basis", "20"}, {"restart-length", "15"}}),
              HasSubstr("at most max-basis - nev = 14"));
  Options infinite;
  infinite.poles = api::parse_poles("inf");
  EXPECT_THAT(refusal({identity(3).matrix(), diagonal({1, 1, 0}).matrix()}, infinite),
              HasSubstr("nonsingular B"));
  Options with_target;
  with_target.target = 1;
  EXPECT_THROW(stability({identity(3).matrix()}, with_target), InputError);
}

TEST(Options, TheManualHoldsEachRowOfTheTable) {
  std::ostringstream manual;
  manual << std::ifstream(RAKES_OPTIONS_PAGE).rdbuf();
  for (const api::OptionSpec& spec : api::option_table()) {
    std::ostringstream row;
    row << "` | `" << spec.field << "` | " << spec.description << " | " << spec.default_text
        << " |";
    EXPECT_THAT(manual.str(), HasSubstr("| `--" + std::string(spec.name)));
    EXPECT_NE(manual.str().find(row.str()), std::string::npos) << row.str();
  }
}

}  // namespace
}  // namespace rakes::test
