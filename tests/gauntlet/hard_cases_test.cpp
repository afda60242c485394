// Pencils that once drew a false claim, or no answer. Each is asked bare, bare without the dense
// kernel, and mixed and padded without it, so that neither that kernel nor a permutation can
// answer for the iteration.

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <rakes/error.hpp>

#include "gauntlet/ask.hpp"
#include "gauntlet/disguise.hpp"
#include "gauntlet/exported.hpp"
#include "gauntlet/judge.hpp"
#include "space/assembly.hpp"

namespace rakes::gauntlet {
namespace {

using testing::IsEmpty;

enum class Form { bare, bare_without_dense, disguised };

/// Far more solves than an answer needs, and far fewer than a run that uses up its restarts.
constexpr std::int64_t many_solves = 5000;

/// The blocks, and factor times diag(-1, ..., -300).
Design with_diagonal(std::vector<Block> blocks, double factor = 1, Group group = main_group) {
  for (int k = 1; k <= 300; ++k) blocks.push_back(in_group(jordan(-k * factor), group));
  return {std::move(blocks), {}};
}

Design far_value_beside_index_3() {
  Design design = with_diagonal({soft_constraint(1e-4)});
  design.blocks.insert(design.blocks.end(), 20, nilpotent(3));
  return design;
}

void add_terms(const Matrix& matrix, double factor, std::vector<Block::Term>& terms) {
  const space::Triplets entries = space::local_triplets(matrix);
  for (Index k = 0; k < entries.rows.size(); ++k) {
    const Complex value(entries.real[k], entries.is_complex ? entries.imag[k] : 0);
    terms.push_back({static_cast<Index>(entries.rows[k]), static_cast<Index>(entries.columns[k]),
                     factor * value});
  }
}

/// (A + shift B, B), with no known values. Penalty rows and multipliers have groups of their own.
Block exported(const std::string& name, double shift) {
  const Pencil pencil = read_export(space::Comm(MPI_COMM_SELF), name);
  const auto size = static_cast<Index>(space::local_triplets(pencil.a()).size);
  Block block;
  add_terms(pencil.a(), 1, block.a);
  if (pencil.b().real().is_null()) {
    for (Index i = 0; i < size; ++i) block.b.push_back({i, i, 1});
  } else {
    add_terms(pencil.b(), 1, block.b);
  }
  block.unknowns.assign(size, {multiplier_group(2)});
  for (const auto& [i, j, value] : block.b) {
    block.a.push_back({i, j, Real{shift} * value});
    if (value != Wide(0)) block.unknowns[i].group = main_group;
  }
  for (const auto& [i, j, value] : block.a) {
    if (std::abs(value) > 1e29) block.unknowns[i].group = boundary_group;
  }
  return block;
}

Question verdict() {
  Question question;
  question.is_stability = true;
  return question;
}

Question nearest_to(Complex target) {
  Question question;
  question.options.target = target;
  question.options.count = 1;
  return question;
}

void expect_first(const Answer& answer, const std::vector<Complex>& values, double within = 1e-7) {
  EXPECT_TRUE(answer.coverage.certified) << answer.coverage.statement;
  ASSERT_GE(answer.pairs.size(), values.size());
  for (Index i = 0; i < values.size(); ++i) {
    EXPECT_LE(std::abs(answer.pairs[i].value - values[i]),
              within * std::max(1.0, std::abs(values[i])))
        << in_words(answer.pairs[i].value) << " is not " << in_words(values[i]);
  }
}

class HardCase : public testing::TestWithParam<Form> {
 protected:
  /// The padding lies between -20 and -300, times `scale`, so that it does not widen the radius.
  static Specimen formed(Design design, double scale = 1) {
    constexpr int padding = 2000;
    if (GetParam() == Form::disguised) {
      for (int k = 0; k < padding; ++k) {
        design.blocks.push_back(jordan(scale * (-20 - 280 * (k + 0.5) / padding)));
      }
      design.disguise.layers = 3;
      design.disguise.shuffles = true;
    } else {
      design.disguise = {};
    }
    Random random(1);
    return build(std::move(design), random);
  }

  static Answer asked(const Specimen& specimen, Question question) {
    if (GetParam() != Form::bare) question.options.dense = Dense::never;
    return ask(specimen, question);
  }

  static Answer judged(const Specimen& specimen, const Question& question) {
    Answer answer = asked(specimen, question);
    const Judgement judgement = judge(specimen, question, answer);
    EXPECT_THAT(judgement.faults, IsEmpty());
    EXPECT_THAT(judgement.understated_error, IsEmpty());
    return answer;
  }

  /// Once it is mixed, a single rounding moves the far value by 1e-8 of itself.
  static double far_accuracy() { return GetParam() == Form::disguised ? 1e-5 : 1e-7; }

  static void expect_marginal_soon(const Block& block) {
    const Answer answer = judged(formed({{block}, {}}), verdict());
    EXPECT_EQ(answer.verdict, Verdict::marginal) << answer.coverage.statement;
    EXPECT_LT(answer.counts.solves, many_solves);
  }

  /// With the values -1 to -300, and B = I or singular.
  static std::array<Specimen, 2> plain_specimens() {
    return {formed(with_diagonal({})), formed(with_diagonal({constraint(2)}))};
  }

  static void expect_values_or_refusal(const Specimen& specimen, const Question& question) {
    SCOPED_TRACE(specimen.is_standard ? "B = I" : "B is singular");
    try {
      const Answer answer = judged(specimen, question);
      EXPECT_EQ(answer.status, Status::converged) << answer.coverage.statement;
      EXPECT_EQ(answer.pairs.size(), 6U);
      for (Index i = 0; i < answer.pairs.size(); ++i) {
        EXPECT_LE(std::abs(answer.pairs[i].value + static_cast<double>(i + 1)), 1e-7);
      }
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), testing::ContainsRegex("radius|tol"));
    }
  }
};

TEST_P(HardCase, ALeaderBeforeAnIllConditionedValueComesFirst) {
  const Answer answer = judged(formed(with_diagonal({jordan(-0.001), jordan(-0.1, 5)})), verdict());
  EXPECT_EQ(answer.verdict, Verdict::stable);
  expect_first(answer, {-0.001});
}

TEST_P(HardCase, PenaltyRowsDoNotHideAnUnstableFlow) {
  if (!has_exports()) GTEST_SKIP() << "RAKES_DATA_DIR has no exports";
  const Answer answer = asked(formed({{exported("oseen", 0.6)}, {}}), verdict());
  EXPECT_EQ(answer.verdict, Verdict::unstable);
  EXPECT_EQ(answer.pairs.size(), 1U);
  expect_first(answer, {0.6 - 0.530105187});
}

TEST_P(HardCase, PenaltyRowsInThreeDimensionsLeaveTheValueAtTheTarget) {
  const Block block = heat(9, 3, 0, -1e30);
  const Complex leader(block.values.front().value);
  expect_first(judged(formed({{block}, {}}, 5), nearest_to(leader)), {leader});
}

TEST_P(HardCase, AStiffPartLeavesTheSlowValues) {
  Design design = with_diagonal(
      {jordan(0.5), jordan(-1), jordan(-2), jordan(-3), jordan_pair({-0.1, 2})}, 1e15, stiff_group);
  design.disguise.links = {{main_group, stiff_group, 1e-15, true}};
  expect_first(judged(formed(design), {}), {0.5, {-0.1, 2}, {-0.1, -2}, -1, -2, -3});
}

TEST_P(HardCase, AFarValueBesideIndexThreeIsUnstable) {
  const Answer answer = judged(formed(far_value_beside_index_3()), verdict());
  EXPECT_EQ(answer.verdict, Verdict::unstable);
  ASSERT_FALSE(answer.pairs.empty());
  EXPECT_LE(std::abs(answer.pairs[0].value - 9999.0), far_accuracy() * 9999);
}

TEST_P(HardCase, ATargetBeyondTheRadiusFindsItsValue) {
  const Answer answer = judged(formed(far_value_beside_index_3()), nearest_to(1e4));
  EXPECT_EQ(answer.status, Status::converged);
  ASSERT_EQ(answer.pairs.size(), 1U);
  EXPECT_LE(std::abs(answer.pairs[0].value - 9999.0), far_accuracy() * 9999);
}

TEST_P(HardCase, ThousandsOfUnstableValuesGiveTheRightmostSoon) {
  const Block block = grid(-4 + 5, {60, 1.1, 0.9}, {60, 1.05, 0.95});
  const Answer answer = judged(formed({{block}, {}}), verdict());
  EXPECT_EQ(answer.verdict, Verdict::unstable);
  expect_first(answer, {Complex(block.values.front().value)});
  EXPECT_LT(answer.counts.solves, many_solves);
}

TEST_P(HardCase, ASkewSymmetricOperatorIsMarginalSoon) {
  expect_marginal_soon(grid(0, {20, -1, 1}, {20, -0.5, 0.5}));
}

TEST_P(HardCase, AnUndampedBeamIsMarginalSoon) { expect_marginal_soon(beam(100)); }

TEST_P(HardCase, StrongAdvectionHasOneUnstableValue) {
  if (!has_exports()) GTEST_SKIP() << "RAKES_DATA_DIR has no exports";
  const Answer answer = asked(formed({{exported("advection", 0)}, {}}), verdict());
  EXPECT_EQ(answer.verdict, Verdict::unstable);
  ASSERT_EQ(answer.pairs.size(), 1U);
  EXPECT_LE(std::abs(answer.pairs[0].value - Complex(0.0631967943, -2.36756266)), 1e-7);
  // Mixing leaves no diagonal similarity, and the resolvent beside the leader drowns the bound.
  EXPECT_TRUE(answer.coverage.certified || GetParam() == Form::disguised);
}

TEST_P(HardCase, StrongerWindsHaveOneUnstableValue) {
  constexpr Index points = 800;
  const Complex diffusion = 4000.0 * Complex(1, -1);
  for (const double span : {1e80, 1e140}) {  // of the entries of an eigenvector
    SCOPED_TRACE(span);
    const double grading = std::pow(span, 1.0 / points);
    const Stencil stencil{points, diffusion * grading, diffusion / grading};
    const Complex leader(0.05, -2);
    const Block block = grid(leader - Complex(grid(0, stencil).values.front().value), stencil);
    const Answer answer = judged(formed({{block}, {}}), verdict());
    EXPECT_EQ(answer.verdict, Verdict::unstable);
    EXPECT_EQ(answer.pairs.size(), 1U);
    expect_first(answer, {leader});
  }
}

// B is singular, since otherwise this pole is as good as the one at infinity.
TEST_P(HardCase, AUselessPoleDoesNotConverge) {
  Question question;
  question.options.poles = {1e16};
  const Answer answer = judged(formed(with_diagonal({constraint(2)})), question);
  EXPECT_EQ(answer.status, Status::not_converged);
  EXPECT_THAT(answer.warnings, testing::Each(testing::Not(testing::HasSubstr("are finite"))));
}

TEST_P(HardCase, AHugeRadiusGivesTheValuesOrARefusal) {
  Question question;
  question.options.radius = 1e15;
  for (const Specimen& specimen : plain_specimens()) expect_values_or_refusal(specimen, question);
}

TEST_P(HardCase, AToleranceAtRoundingGivesTheValuesOrARefusal) {
  Question question;
  question.options.tolerance = 2.3e-16;
  for (const Specimen& specimen : plain_specimens()) expect_values_or_refusal(specimen, question);
}

TEST_P(HardCase, AHugeRegionGivesTheValuesOrAQuickRefusal) {
  constexpr Index longest_list = 500;  // see docs/command-line.md
  const Specimen specimen = formed(with_diagonal({}));
  Question question;
  question.options.region = {-1e300, 1e300, -1e300, 1e300};
  try {
    const Answer answer = judged(specimen, question);
    EXPECT_LT(answer.counts.solves, many_solves);
    if (specimen.size > longest_list && answer.status == Status::not_converged) {
      EXPECT_THAT(answer.warnings, testing::Not(IsEmpty()));
    } else {
      EXPECT_EQ(answer.pairs.size(), specimen.size);
    }
  } catch (const InputError& error) {
    EXPECT_THAT(error.what(), testing::HasSubstr("region"));
  }
}

std::string name_of(const testing::TestParamInfo<Form>& form) {
  return std::array{"Bare", "BareWithoutDense", "Disguised"}.at(form.index);
}

INSTANTIATE_TEST_SUITE_P(, HardCase,
                         testing::Values(Form::bare, Form::bare_without_dense, Form::disguised),
                         name_of);

}  // namespace
}  // namespace rakes::gauntlet
