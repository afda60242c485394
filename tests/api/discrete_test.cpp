// The verdict on a map, from the dense kernel, from shifted solves and from products alone.
#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <rakes/discrete.hpp>

#include "shifted/stand_ins.hpp"
#include "space/products.hpp"
#include "support/message.hpp"
#include "support/oracle.hpp"
#include "support/world.hpp"

namespace rakes::test {
namespace {

using testing::HasSubstr;

const double pi = std::acos(-1.0);

Entries rotation(double modulus, double angle) {
  const Complex z = std::polar(modulus, angle);
  return from_rows({{z.real(), z.imag()}, {-z.imag(), z.real()}});
}

/// These blocks drive 100 more unknowns, whose values lie within 0.55 of zero.
Problem driving(const Entries& blocks) {
  Entries a = blocks + tridiagonal(100, 0.28, 0, 0.26);
  for (Index i = blocks.size; i < a.size; i += 7) a.add(i, i % blocks.size, 0.5);
  return standard(a);
}

/// 1024 explicit steps of convection and diffusion on 200 points, and then a gain.
struct Stepper {
  static constexpr Index points = 200;
  static constexpr double below = 0.251;
  static constexpr double above = 0.249;

  explicit Stepper(double gain) {
    Dense power = tridiagonal(points, below, 0.5, above).dense();
    for (int k = 0; k < 10; ++k) power = space::product<Complex>(power, power);
    a = gain * from_dense(power);
    leader =
        gain * std::pow(0.5 + 2 * std::sqrt(below * above) * std::cos(pi / (points + 1)), 1024);
  }

  Entries a;
  double leader = 0;
};

enum class Way { dense, solves, products };

class Discrete : public testing::TestWithParam<Way> {
 protected:
  static StabilityResult decide(const Problem& problem) {
    if (GetParam() == Way::products) return discrete_stability(hidden(problem));
    return discrete_stability(problem.pencil(), GetParam() == Way::dense ? Options{} : iterating());
  }

  static void expect_verdict(const Problem& problem, Verdict verdict,
                             const std::vector<Complex>& values) {
    const StabilityResult result = decide(problem);
    EXPECT_EQ(result.verdict, verdict) << result.coverage.statement;
    EXPECT_TRUE(result.knows_leader);
    expect_certified(result, values, 1e-9);
    for (const Eigenpair& pair : result.pairs) {
      const Dense shifted = problem.a.dense() - pair.value * problem.b.dense();
      EXPECT_LE((shifted * gathered(pair.vector)).norm(), 1e-10);
    }
    EXPECT_LE(result.coverage.region.min_distance, 1);
    EXPECT_GT(result.coverage.region.radius, 1);
    EXPECT_EQ(result.coverage.region.min_re, -std::numeric_limits<double>::infinity());
  }
};

TEST_P(Discrete, APairInsideTheCircleIsStableThoughItsRealPartIsPositive) {
  expect_verdict(driving(rotation(0.95, 0.3)), Verdict::stable,
                 {std::polar(0.95, 0.3), std::polar(0.95, -0.3)});
}

TEST_P(Discrete, EveryValueOutsideTheCircleIsListed) {
  expect_verdict(driving(rotation(1.01, 2) + diagonal({-1.2, 0.99})), Verdict::unstable,
                 {-1.2, std::polar(1.01, 2.0), std::polar(1.01, -2.0)});
}

TEST_P(Discrete, ValuesOnTheCircleAreMarginal) {
  expect_verdict(driving(diagonal({-1})), Verdict::marginal, {-1});
  expect_verdict(driving(diagonal({1, -1}) + rotation(1, 1)), Verdict::marginal,
                 {1, -1, std::polar(1.0, 1.0), std::polar(1.0, -1.0)});
}

TEST_P(Discrete, ValuesBesideTheCircleAreNotMarginal) {
  expect_verdict(driving(diagonal({-1 + 1e-8})), Verdict::stable, {-1 + 1e-8});
  expect_verdict(driving(diagonal({-1 - 1e-8})), Verdict::unstable, {-1 - 1e-8});
}

TEST_P(Discrete, AComplexMapMayHaveAComplexDiagonalB) {
  Problem problem = driving(diagonal({{0.3, -0.9}}));
  const auto mass = [](Index row) { return std::polar(1.0 + static_cast<double>(row % 5), 0.7); };
  for (Entries* matrix : {&problem.a, &problem.b}) {
    for (auto& entry : matrix->list) entry.value *= mass(entry.row);
  }
  expect_verdict(problem, Verdict::stable, {{0.3, -0.9}});
}

TEST_P(Discrete, InfiniteValuesDoNotCount) {
  const Problem constraint{from_rows({{-3, 1}, {1, 0}}), diagonal({1, 0})};
  expect_verdict(driving(diagonal({-0.9})) + constraint, Verdict::stable, {-0.9});
}

TEST_P(Discrete, ATinyMapIsStable) {
  const StabilityResult result = decide(standard(1e-15 * driving(diagonal({-0.9})).a));
  EXPECT_EQ(result.verdict, Verdict::stable) << result.coverage.statement;
  ASSERT_EQ(result.pairs.size(), 1U);
  EXPECT_NEAR(result.pairs[0].value.real() / 1e-15, -0.9, 1e-9);
}

TEST_P(Discrete, AHugeEntryIsAMultiplierAndNoPenalty) {
  if (GetParam() == Way::products) GTEST_SKIP() << "only entries have bands and boundary rows";
  for (const double multiplier : {1e20, -1e30}) {
    Problem problem = driving(diagonal({multiplier}));
    for (const double feedback : {0.0, 0.1}) {
      problem.a.add(0, 5, feedback);
      const StabilityResult result = decide(problem);

      EXPECT_EQ(result.verdict, Verdict::unstable) << result.coverage.statement;
      EXPECT_EQ(result.boundary_rows.penalty.dropped, 0);
      ASSERT_FALSE(result.pairs.empty());
      EXPECT_NEAR(result.pairs[0].value.real() / multiplier, 1, 1e-9);
    }
  }
}

TEST_P(Discrete, AMultiplierThatNoScalingResolvesLeavesNoMapStable) {
  for (const double multiplier : {4e15, 1e20, 1e100}) {
    const StabilityResult result = decide(driving(diagonal({multiplier})));
    if (result.verdict == Verdict::unstable) continue;
    EXPECT_EQ(result.verdict, Verdict::inconclusive) << multiplier;
    EXPECT_FALSE(result.coverage.certified);
    EXPECT_TRUE(warns_of(result, "far outside the unit circle")) << multiplier;
  }
}

TEST_P(Discrete, RowsMayFadeAsThoseOfASpectralMethodDo) {
  Entries a{80};
  for (Index k = 0; k < a.size; ++k) {
    const double decay = std::exp(-0.1 * static_cast<double>(k * k));
    a.add(k, k, -1.05 * decay);
    if (k > 0) a.add(k, k - 1, 0.01 * decay);
    if (k + 1 < a.size) a.add(k, k + 1, 0.01 * decay);
  }
  const std::vector<Complex> values = lapack_spectrum(a.dense(), identity(a.size).dense()).values;
  const auto is_smaller = [](Complex x, Complex y) { return std::abs(x) < std::abs(y); };
  expect_verdict(standard(a), Verdict::unstable,
                 {*std::max_element(values.begin(), values.end(), is_smaller)});
}

TEST_P(Discrete, RandomMapsAgreeWithLapack) {
  Random random(5);
  const std::vector<Problem> problems{standard(random_problem(40, false, random).a),
                                      random_problem(30, true, random),
                                      constrained(random_problem(32, false, random))};
  for (const Problem& problem : problems) {
    std::vector<Complex> values = lapack_spectrum(problem.a.dense(), problem.b.dense()).values;
    const auto is_infinite = [](Complex z) { return std::abs(z) > 1e5; };
    values.erase(std::remove_if(values.begin(), values.end(), is_infinite), values.end());
    double largest = 0;
    for (const Complex z : values) largest = std::max(largest, std::abs(z));
    for (const double modulus : {0.97, 1.2}) {
      std::vector<Complex> expected;
      for (const Complex z : values) {
        const Complex scaled = z * modulus / largest;
        if (std::abs(scaled) > std::min(1.0, modulus - 1e-9)) expected.push_back(scaled);
      }
      expect_verdict({modulus / largest * problem.a, problem.b},
                     modulus < 1 ? Verdict::stable : Verdict::unstable, expected);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(EachWay, Discrete,
                         testing::Values(Way::dense, Way::solves, Way::products));

TEST(TimeStepper, NeedsNoShiftedSolveAndFarFewerProducts) {
  const Stepper stepper(1.05);
  std::vector<int> products;
  for (const char* solver : {"", "belos"}) {
    int count = 0;
    Options options;
    options.solver = solver;
    const StabilityResult result =
        discrete_stability(hidden(stepper.a, false, [&](double*, Index) { ++count; }), options);
    EXPECT_EQ(result.verdict, Verdict::stable);
    expect_certified(result, {stepper.leader}, 1e-10);
    EXPECT_EQ(result.poles.empty(), options.solver.empty());
    EXPECT_EQ(result.counts.factorizations == 0, options.solver.empty());
    RecordProperty(options.solver.empty() ? "products" : "products_with_gmres", count);
    products.push_back(count);
  }
  EXPECT_LT(5 * products[0], products[1]);
}

TEST(TimeStepper, TurnsToShiftedSolvesWhereProductsFail) {
  constexpr Index points = 300;
  Options options;
  options.max_basis = 16;
  const StabilityResult result =
      discrete_stability(hidden(tridiagonal(points, 0.25, 0.5, 0.25)), options);
  EXPECT_THAT(result.notes, testing::Contains(HasSubstr("GMRES")));
  EXPECT_EQ(result.verdict, Verdict::stable);
  expect_certified(result, {0.5 + 0.5 * std::cos(pi / (points + 1))}, 1e-10);
}

TEST(TimeStepper, ResumesFromACheckpoint) {
  const Stepper stepper(1.1);
  Options options;
  int process = ::getpid();
  world().broadcast(&process, 1);
  options.checkpoint = testing::TempDir() + "discrete_" + std::to_string(process);
  int calls = 0;
  options.stop = [&] { return ++calls > 12; };
  ASSERT_TRUE(discrete_stability(hidden(stepper.a), options).was_interrupted);

  options.stop = nullptr;
  options.resume = true;
  EXPECT_THAT(message_of([&] { stability(hidden(stepper.a), options); }), HasSubstr("another"));
  const StabilityResult result = discrete_stability(hidden(stepper.a), options);
  EXPECT_TRUE(result.was_resumed);
  EXPECT_EQ(result.verdict, Verdict::unstable);
  expect_certified(result, {stepper.leader}, 1e-10);
  if (world().rank() == 0) std::filesystem::remove(options.checkpoint);
}

TEST(DiscreteOptions, MayNotSelectOrEndInsideTheCircle) {
  const Pencil pencil = driving(diagonal({0.9})).pencil();
  Options options;
  options.which = Which::largest;
  for (const auto decide : {stability, discrete_stability}) {
    EXPECT_THAT(message_of([&] { decide(pencil, options); }), HasSubstr("give no which"));
  }
  options = {};
  options.radius = 1;
  EXPECT_THAT(message_of([&] { discrete_stability(pencil, options); }), HasSubstr("exceed 1"));
}

TEST(DiscreteOptions, ARadiusThatEndsShortOfTheCircleGivesNoVerdict) {
  const StabilityResult result = discrete_stability(hidden(1e-25 * driving(diagonal({0.9})).a));
  EXPECT_LT(result.coverage.region.radius, 1);
  EXPECT_EQ(result.verdict, Verdict::inconclusive);
}

TEST(DiscreteOptions, PenaltyRowsAreDroppedOnRequest) {
  Options options;
  options.boundary_rows = BoundaryRows::drop;
  const StabilityResult result =
      discrete_stability(driving(diagonal({1e20, -0.9})).pencil(), options);
  EXPECT_EQ(result.boundary_rows.penalty.dropped, 1);
  EXPECT_EQ(result.verdict, Verdict::stable);
  expect_certified(result, {-0.9}, 1e-9);
}

TEST(DiscreteOptions, WithoutACertificateNoMapIsCalledStable) {
  Options options;
  options.certify = false;
  EXPECT_EQ(discrete_stability(hidden(driving(diagonal({0.9}))), options).verdict,
            Verdict::inconclusive);
  EXPECT_EQ(discrete_stability(hidden(driving(diagonal({-1.1}))), options).verdict,
            Verdict::unstable);
}

}  // namespace
}  // namespace rakes::test
