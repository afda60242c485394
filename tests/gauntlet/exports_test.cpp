// Pencils as analysts' own tools write them, with default options.

#include <gtest/gtest.h>

#include <algorithm>
#include <iomanip>
#include <rakes/rakes.hpp>

#include "gauntlet/exported.hpp"
#include "gauntlet/matching.hpp"
#include "support/world.hpp"

namespace rakes::gauntlet {
namespace {

struct Export {
  std::string name;
  Verdict verdict;
  /// Rightmost first. A stable pencil may have more than its verdict lists.
  std::vector<Complex> values;
};

std::ostream& operator<<(std::ostream& out, const Export& pencil) { return out << pencil.name; }

std::vector<Complex> with_conjugates(const std::vector<Complex>& values) {
  std::vector<Complex> all;
  for (const Complex z : values) {
    all.push_back(z);
    if (z.imag() != 0) all.push_back(std::conj(z));
  }
  return all;
}

// `acoustic` is left out: it may be inconclusive, and takes minutes to say so.
std::vector<Export> exports() {
  return {
      {"oseen", Verdict::stable, with_conjugates({-0.530105187, {-1.017679287, 2.317491958}})},
      {"benard", Verdict::stable, {-0.063328356, -0.063328356}},
      {"biglobal", Verdict::stable, {-0.074710274}},
      {"cylinder", Verdict::stable, with_conjugates({{-0.030313338, 0.733461835}})},
      {"advection", Verdict::unstable, {{0.0631967943, -2.36756266}}},
      {"duct", Verdict::unstable,
       with_conjugates(
           {{0.0540495973, 15.801294}, {0.00619997, 3.359686}, {0.00135812, 28.305076}})},
      {"beam", Verdict::stable, with_conjugates({{-0.251377419, 52.4859535}})},
  };
}

void expect_values(const Result& result, const std::vector<Complex>& values) {
  EXPECT_TRUE(result.coverage.certified) << result.coverage.statement;
  ASSERT_EQ(result.pairs.size(), values.size());
  const auto stray = unmatched(values.size(), values.size(), [&](Index i, Index k) {
    return std::abs(result.pairs[i].value - values[k]) <= 1e-7 * std::max(1.0, std::abs(values[k]));
  });
  if (stray) ADD_FAILURE() << std::setprecision(12) << "unexpected: " << result.pairs[*stray].value;
}

class Exports : public testing::TestWithParam<Export> {};

TEST_P(Exports, GetTheirVerdictAndValuesCertified) {
  if (!has_exports()) GTEST_SKIP() << "RAKES_DATA_DIR has no exports";
  const auto& [name, verdict, values] = GetParam();
  const Pencil pencil = read_export(test::world(), name);
  const StabilityResult result = stability(pencil);
  EXPECT_EQ(result.verdict, verdict);
  if (verdict == Verdict::unstable || result.pairs.size() >= values.size()) {
    return expect_values(result, values);
  }
  ASSERT_FALSE(result.pairs.empty());
  std::vector<Complex> leaders = values;
  leaders.resize(result.pairs.size());
  expect_values(result, leaders);
  Options options;
  options.count = static_cast<int>(values.size());
  expect_values(eigs(pencil, options), values);
}

INSTANTIATE_TEST_SUITE_P(, Exports, testing::ValuesIn(exports()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace rakes::gauntlet
