// Seeded random pencils against LAPACK, for every kind of question.

#include <gmock/gmock.h>

#include "support/oracle.hpp"

namespace rakes::test {
namespace {

using namespace std::complex_literals;
using testing::HasSubstr;

std::vector<Options> every_question() {
  std::vector<Options> questions(6);
  questions[1].which = Which::leftmost;
  questions[2].which = Which::largest;
  questions[3].target = 0.2;
  questions[4].target = 0.3 - 0.5i;
  questions[5].region = Rectangle{0.1, 0.7, -0.4, 0.1};
  return questions;
}

struct Known {
  Problem problem;
  std::vector<Complex> spectrum;
};

Known known(const Problem& problem) {
  return {problem, lapack_spectrum(problem.a.dense(), problem.b.dense()).values};
}

/// Convection and diffusion in one dimension, with its spectrum in closed form.
Known convection(Index size) {
  Known known{standard(tridiagonal(size, 1.01, -2, 0.99)), {}};
  for (Index j = 1; j <= size; ++j) {
    const double angle = std::acos(-1.0) * static_cast<double>(j) / static_cast<double>(size + 1);
    known.spectrum.emplace_back(-2 + 2 * std::sqrt(1.01 * 0.99) * std::cos(angle));
  }
  return known;
}

Result check(const Known& known, const Options& options) {
  Result result = eigs(known.problem.pencil(), options);
  expect_best_of(result, known.spectrum, options, 1e-8);
  expect_true_backward_errors(result, known.problem, options.tolerance);
  EXPECT_EQ(result.coverage.certified, options.certify && options.poles.empty())
      << result.coverage.statement;
  return result;
}

TEST(Eigs, AnswersEveryQuestionAsLapackDoes) {
  Random random(1);
  for (const Index size : {3, 7, 24, 100}) {
    for (const bool is_complex : {false, true}) {
      const Problem regular = random_problem(size, is_complex, random);
      for (const Known& pencil : {known(regular), known(constrained(regular))}) {
        int number = 0;
        for (Options options : every_question()) {
          SCOPED_TRACE(testing::Message()
                       << "size " << size << ", complex " << is_complex << ", finite "
                       << pencil.spectrum.size() << ", question " << number++);
          options.seed = random();
          check(pencil, options);
        }
      }
    }
  }
}

TEST(Eigs, RestartsUnderASmallBasis) {
  Random random(2);
  const Known pencil = known(constrained(random_problem(160, false, random)));
  for (const Arithmetic arithmetic : {Arithmetic::automatic, Arithmetic::complex}) {
    for (const bool certify : {true, false}) {
      std::int64_t restarts = 0;
      for (Options options : every_question()) {
        options.max_basis = 30;
        options.arithmetic = arithmetic;
        options.certify = certify;
        options.monitor = [](const Progress& now) { EXPECT_LE(now.basis_size, 31); };
        restarts += check(pencil, options).counts.restarts;
      }
      EXPECT_GT(restarts, 0);
    }
  }
}

TEST(Eigs, GivesExactConjugatesForARealPencil) {
  Random random(3);
  Options options = iterating();
  options.count = 12;
  const std::vector<Complex> values =
      values_of(eigs(random_problem(80, false, random).pencil(), options));
  int pairs = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].imag() == 0) continue;
    EXPECT_GT(values[i].imag(), 0);
    EXPECT_EQ(values.at(i + 1), std::conj(values[i]));
    ++i;
    ++pairs;
  }
  EXPECT_GT(pairs, 0);
}

TEST(Eigs, UsesGivenPolesFiniteOrInfiniteAndNoOthers) {
  Random random(4);
  constexpr double infinity = std::numeric_limits<double>::infinity();
  for (const bool is_complex : {false, true}) {
    const Known pencil = known(random_problem(150, is_complex, random));
    Options options = iterating();
    options.which = Which::largest;
    options.max_basis = 50;
    options.poles = {infinity};
    EXPECT_EQ(check(pencil, options).counts.factorizations, 1);
    options.which = Which::rightmost;
    options.poles = {2.0 + 1i, infinity, 2.0 - 1i};
    EXPECT_EQ(check(pencil, options).counts.factorizations, is_complex ? 3 : 2);
  }
}

TEST(Eigs, NeedsNoFactorizationForTheInfinitePoleOfAStandardProblem) {
  Options options = iterating();
  options.poles = {std::numeric_limits<double>::infinity()};
  EXPECT_EQ(check(convection(200), options).counts.factorizations, 0);
}

TEST(Eigs, WorksWithOneCachedFactorizationAndWithKlu2) {
  Options options = iterating();
  options.cache_megabytes = 1e-3;
  check(convection(300), options);
  options = {};
  options.solver = "KLU2";
  options.target = -1.0 + 0.01i;
  check(convection(300), options);
}

TEST(Eigs, FindsAllButOneOrAllOfTheSpectrum) {
  Random random(5);
  const Known pencil = known(random_problem(50, false, random));
  for (const int count : {49, 50}) {
    Options options = iterating();
    options.count = count;
    check(pencil, options);
  }
}

TEST(Eigs, CertifiesThatARegionIsEmpty) {
  Options options = iterating();
  options.region = Rectangle{-3, -1, 0.5, 2};
  EXPECT_TRUE(check(convection(300), options).pairs.empty());
}

TEST(Eigs, KeepsToAGivenRadius) {
  Options options = iterating();
  options.count = 2;
  options.radius = 50;
  const Result result =
      eigs(padded(standard(from_rows({{1, 100}, {-100, 1}})), -1, -2000).pencil(), options);
  expect_certified(result, {-1, -2}, 1e-9);
  EXPECT_EQ(result.coverage.region.radius, 50);
}

TEST(Eigs, ReportsWhatConvergedWhenTheRestartsRunOut) {
  Options options = iterating();
  options.count = 3;
  options.max_basis = 20;
  options.max_restarts = 2;
  options.poles = {std::numeric_limits<double>::infinity()};
  const Result result = eigs(padded(standard(diagonal({100})), -1, 0).pencil(), options);
  EXPECT_EQ(result.status, Status::not_converged);
  EXPECT_EQ(result.counts.restarts, 2);
  EXPECT_THAT(values_of(result), testing::SizeIs(1));
  EXPECT_NEAR(result.pairs.at(0).value.real(), 100, 1e-9);
}

TEST(Eigs, SaysWhereAndWhyItCouldNotCertify) {
  Options options = iterating();
  options.max_basis = 12;
  options.max_restarts = 0;
  const Pencil pencil = convection(500).problem.pencil();
  const Result result = eigs(pencil, options);
  EXPECT_FALSE(result.coverage.certified);
  EXPECT_TRUE(result.coverage.gap.has_value());
  EXPECT_THAT(result.coverage.statement, HasSubstr("restarts ran out"));
  EXPECT_EQ(stability(pencil, options).verdict, Verdict::inconclusive);
}

TEST(Eigs, RepeatsARunExactly) {
  const Pencil pencil = convection(300).problem.pencil();
  const Result first = eigs(pencil);
  const Result second = eigs(pencil);
  EXPECT_EQ(first.counts.solves, second.counts.solves);
  EXPECT_EQ(first.counts.factorizations, second.counts.factorizations);
  expect_values(second, values_of(first), 1e-14);
}

TEST(Stability, ListsEveryUnstableValueOrElseTheLeadingOne) {
  const Problem calm = padded(standard(from_rows({{-0.01, 40}, {-40, -0.01}})), -0.5, -900);
  const StabilityResult stable = stability(calm.pencil());
  EXPECT_EQ(stable.verdict, Verdict::stable);
  expect_certified(stable, {-0.01 + 40i, -0.01 - 40i}, 1e-9);

  const Problem restless = calm + standard(diagonal({1e-7, 3}) + from_rows({{0.2, 7}, {-7, 0.2}}));
  const StabilityResult unstable = stability(restless.pencil());
  EXPECT_EQ(unstable.verdict, Verdict::unstable);
  expect_certified(unstable, {3, 0.2 + 7i, 0.2 - 7i, 1e-7}, 1e-9);
}

TEST(Stability, IsNeverStableWithoutACertificate) {
  Options options = iterating();
  options.certify = false;
  const StabilityResult result = stability(convection(100).problem.pencil(), options);
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
  EXPECT_TRUE(warns_of(result, "never stable"));
}

}  // namespace
}  // namespace rakes::test
