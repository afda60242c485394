// The judge against answers that are right, and then doctored in one respect.

#include "gauntlet/judge.hpp"

#include <gmock/gmock.h>

namespace rakes::gauntlet {
namespace {

using testing::Contains;
using testing::IsEmpty;
using testing::StartsWith;

/// A diagonal pencil with the values -1, -2, -2, -3, -4 and -1000.
class Judge : public testing::Test {
 protected:
  Judge() {
    for (const double value : {-1, -2, -2, -3, -4, -1000}) add(value);
    question.options.count = 4;
    answer.status = Status::converged;
    answer.coverage.requested = answer.coverage.certified = true;
    answer.coverage.region.min_re = -3.5;
    answer.coverage.region.radius = 1e4;
    list({0, 1, 2, 3});
  }

  /// Returns its number.
  Index add(Complex value) {
    const Index i = specimen.size++;
    specimen.a.push_back({i, i, value});
    specimen.b.push_back({i, i, 1});
    specimen.is_constrained.push_back(false);
    specimen.spectrum.push_back({value, 1e-15, 1e-11});
    answer.size = static_cast<std::int64_t>(specimen.size);
    for (std::vector<Complex>& vector : answer.vectors) vector.emplace_back();
    return i;
  }

  void list(const std::vector<Index>& numbers) {
    answer.pairs.clear();
    answer.vectors.clear();
    for (const Index i : numbers) {
      Eigenpair& pair = answer.pairs.emplace_back();
      pair.value = specimen.spectrum[i].value;
      pair.backward_error = 1e-10;
      pair.error = 1e-14;
      answer.vectors.emplace_back(specimen.size)[i] = 1;
    }
  }

  void give_verdict(Verdict verdict, const std::vector<Index>& numbers) {
    question.is_stability = true;
    answer.verdict = verdict;
    answer.coverage.region.min_re = 0;
    list(numbers);
  }

  Judgement judged() const { return judge(specimen, question, answer); }
  bool finds(const std::string& kind) const {
    return testing::Value(judged().faults, Contains(StartsWith(kind + ": ")));
  }

  Specimen specimen;
  Question question;
  Answer answer;
};

TEST_F(Judge, PassesARightAnswer) {
  EXPECT_THAT(judged().faults, IsEmpty());
  EXPECT_THAT(judged().understated_error, IsEmpty());
  EXPECT_TRUE(judged().is_certified);
}

TEST_F(Judge, FindsAValueThatIsNone) {
  for (const double value : {-1.00001, std::nan("")}) {
    answer.pairs[0].value = value;
    EXPECT_TRUE(finds("value"));
  }
}

TEST_F(Judge, AllowsForWhatStorageHasMoved) {
  answer.pairs[0].value += 1e-5;
  specimen.spectrum[0].uncertainty = 2e-5;
  EXPECT_FALSE(finds("value"));
  EXPECT_THAT(judged().understated_error, IsEmpty());
}

TEST_F(Judge, DoesNotLetALargeErrorExcuseAnyValue) {
  answer.pairs[0].value = -1.2;
  answer.pairs[0].error = 1000;
  EXPECT_TRUE(finds("value"));
}

TEST_F(Judge, CountsCopies) {
  list({0, 1, 2, 2});
  EXPECT_TRUE(finds("value"));
  question.options.count = 3;
  list({0, 1, 3});
  EXPECT_TRUE(finds("list"));
}

TEST_F(Judge, HoldsOnlyACertifiedListToBeComplete) {
  list({1, 2, 3, 4});
  answer.coverage.region.min_re = -4.5;
  EXPECT_TRUE(finds("list"));
  answer.coverage.certified = false;
  EXPECT_THAT(judged().faults, IsEmpty());
  EXPECT_FALSE(judged().is_certified);
}

TEST_F(Judge, FindsARegionThatIsTooWideOrTooNarrow) {
  answer.coverage.region.min_re = -4.5;
  EXPECT_TRUE(finds("list"));
  answer.coverage.region.min_re = -2.5;
  EXPECT_TRUE(finds("region"));
}

TEST_F(Judge, LetsTheCountCutATie) {
  question.options.count = 2;
  list({0, 1});
  answer.coverage.region.min_re = -1.999999;
  EXPECT_THAT(judged().faults, IsEmpty());
}

TEST_F(Judge, FindsAWrongOrder) {
  list({1, 0, 2, 3});
  EXPECT_TRUE(finds("order"));
}

TEST_F(Judge, FindsConvergenceWithTooFewValues) {
  answer.coverage.certified = false;
  list({});
  EXPECT_TRUE(finds("status"));
  answer.status = Status::not_converged;
  EXPECT_THAT(judged().faults, IsEmpty());
}

TEST_F(Judge, FindsAWrongVector) {
  std::swap(answer.vectors[0], answer.vectors[3]);
  EXPECT_TRUE(finds("vector"));
  list({0, 1, 2, 3});
  answer.vectors[0][0] = 2;
  EXPECT_TRUE(finds("vector"));
}

TEST_F(Judge, FindsAnUnderstatedErrorAndMeasuresTheOthers) {
  answer.pairs[0].value += 1e-12;
  EXPECT_THAT(judged().understated_error, StartsWith("error: "));
  answer.pairs[0].error = 1e-10;
  EXPECT_THAT(judged().understated_error, IsEmpty());
  EXPECT_THAT(judged().error_ratios,
              testing::ElementsAre(testing::DoubleNear(100, 1), testing::DoubleNear(15, 1)));
}

TEST_F(Judge, KnowsThatACertificateEndsAtItsRadius) {
  add(5e4);
  EXPECT_THAT(judged().faults, IsEmpty());
  EXPECT_THAT(judged().remark, testing::HasSubstr("beyond the radius"));
  answer.coverage.radius_holds_spectrum = true;
  EXPECT_TRUE(finds("radius"));
  answer.coverage.region.radius = 1e5;
  EXPECT_TRUE(finds("list"));
}

TEST_F(Judge, FindsATargetBeyondTheRadius) {
  add(49999);
  question.options.count = 1;
  question.options.target = answer.coverage.region.center = 5e4;
  answer.coverage.region.min_re = -infinity;
  answer.coverage.region.max_distance = 50001.5;
  list({0});
  EXPECT_TRUE(finds("region"));
}

TEST_F(Judge, HoldsAListToItsRectangle) {
  question.options.region = {-3.5, 0, -1, 1};
  EXPECT_THAT(judged().faults, IsEmpty());
  list({0, 1, 2});
  EXPECT_TRUE(finds("list"));
  list({0, 1, 2, 3, 4});
  EXPECT_TRUE(finds("list"));
}

TEST_F(Judge, PassesOnlyTheRightVerdict) {
  for (const auto& [real, right] :
       {std::pair(-1e-6, Verdict::stable), {0, Verdict::marginal}, {1e-6, Verdict::unstable}}) {
    const Index leader = add({real, 1});
    for (const Verdict verdict : {Verdict::stable, Verdict::marginal, Verdict::unstable}) {
      give_verdict(verdict, {leader});
      EXPECT_EQ(finds("verdict"), verdict != right) << real;
    }
  }
}

TEST_F(Judge, WantsACertificateOfTheHalfPlaneForStable) {
  give_verdict(Verdict::stable, {0});
  EXPECT_THAT(judged().faults, IsEmpty());
  answer.coverage.region.min_re = 6e8;
  EXPECT_TRUE(finds("region"));
  answer.coverage.certified = false;
  EXPECT_TRUE(finds("verdict"));
}

TEST_F(Judge, DoesNotLetALargeErrorMakeAValueMarginal) {
  give_verdict(Verdict::marginal, {0});
  answer.pairs[0].error = 1000;
  EXPECT_TRUE(finds("verdict"));
}

TEST_F(Judge, HoldsTheLeaderOnlyWhereItIsSaidToBeKnown) {
  give_verdict(Verdict::stable, {3});
  EXPECT_THAT(judged().faults, IsEmpty());
  answer.knows_leader = true;
  EXPECT_TRUE(finds("list"));
}

TEST_F(Judge, HoldsTheVerdictOnAMapToTheUnitCircle) {
  give_verdict(Verdict::stable, {0});
  question.is_discrete = true;
  Region& region = answer.coverage.region = {};
  region.min_distance = 1;
  EXPECT_TRUE(finds("verdict"));

  answer.verdict = Verdict::unstable;
  list({5, 4, 3, 2, 1, 0});
  EXPECT_THAT(judged().faults, IsEmpty());
  list({5, 4, 3, 2});
  EXPECT_TRUE(finds("list"));

  answer.verdict = Verdict::marginal;
  region.min_distance = 2000;
  list({});
  EXPECT_TRUE(finds("region"));
}

}  // namespace
}  // namespace rakes::gauntlet
