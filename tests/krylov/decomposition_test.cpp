#include <numeric>

#include "dense/recurrence.hpp"
#include "krylov/fixture.hpp"
#include "krylov/restart.hpp"

namespace rakes::test {
namespace {

using namespace std::complex_literals;
using dense::Ratio;
using krylov::Fate;
using space::SmallVector;

/// The chordal distance, in which infinity is a point like any other.
double distance(const Ratio& x, const Ratio& y) {
  const auto length = [](const Ratio& r) {
    return std::hypot(std::abs(r.alpha), std::abs(r.beta));
  };
  return std::abs(x.alpha * y.beta - y.alpha * x.beta) / (length(x) * length(y));
}

Ratio ratio_of(Complex z) { return std::isinf(z.real()) ? Ratio::infinity() : Ratio{z, 1}; }

template <class Scalar>
class DecompositionOf : public testing::Test {
 protected:
  static constexpr bool is_complex = space::is_complex<Scalar>;

  /// Expands with each pole, and returns the poles that the pair should then have.
  static std::vector<Ratio> expand(Workbench<Scalar>& bench, const std::vector<Complex>& poles) {
    std::vector<Ratio> expected;
    for (const Complex pole : poles) {
      bench.decomposition.expand(pole, bench.cache);
      expected.push_back(ratio_of(pole));
      if (!is_complex && pole.imag() != 0) expected.push_back(ratio_of(std::conj(pole)));
      bench.expect_invariants();
    }
    return expected;
  }

  static void expect_poles(const Workbench<Scalar>& bench, const std::vector<Ratio>& expected) {
    auto pair = bench.decomposition.active_pair();
    const std::vector<Ratio> poles =
        dense::poles(dense::Pair<Scalar>{krylov::view(pair.h), krylov::view(pair.g)});
    ASSERT_EQ(poles.size(), expected.size());
    for (std::size_t i = 0; i < poles.size(); ++i)
      EXPECT_LT(distance(poles[i], expected[i]), 1e-11) << i;
  }

  /// Filters with the shifts, and checks everything that section 7 of the paper says of the result.
  static void filter_and_check(Workbench<Scalar>& bench, const std::vector<Ratio>& shifts,
                               std::vector<Ratio>& poles) {
    const SmallVector before = bench.v().col(0);
    auto pair = bench.decomposition.active_pair();
    pair.filter(shifts);
    bench.decomposition.adopt(pair);
    bench.expect_invariants();

    // The new start vector is along (A - pole B)^-1 (A - shift B) v, for each shift in turn.
    SmallVector expected = before;
    for (std::size_t i = 0; i < shifts.size(); ++i) {
      const auto shifted = [&](const Ratio& r) {
        return Dense(r.beta * bench.a - r.alpha * bench.b);
      };
      expected = lapack_solve(shifted(poles[i]), shifted(shifts[i]) * expected).normalized();
    }
    const SmallVector after = bench.v().col(0);
    EXPECT_LT((after - expected * expected.dot(after)).norm(), 1e-10);
    poles.erase(poles.begin(), poles.begin() + static_cast<Index>(shifts.size()));
    expect_poles(bench, poles);
  }
};
TYPED_TEST_SUITE(DecompositionOf, Scalars);

TYPED_TEST(DecompositionOf, KeepsItsRecurrencePolesAndStartVectorThroughEachFilter) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    Random random(seed);
    // A complex basis meets both kinds of pencil.
    Workbench<TypeParam> bench(random_problem(40, this->is_complex && seed % 2 == 0, random));
    ASSERT_TRUE(bench.decomposition.start(bench.random_vector(seed)));
    const Complex infinite = shifted::infinite_pole;
    std::vector<Ratio> poles =
        this->expand(bench, {0.5, infinite, 0.1 + 0.4i, -3, 0, 2.0 + 5i, 0.5, 0.5, infinite, 0.3i});
    this->expect_poles(bench, poles);

    const Complex shift = 0.3 * gaussian(1, 1, true, random)(0, 0);
    this->filter_and_check(bench, {{this->is_complex ? shift : shift.real(), 1}}, poles);
    this->filter_and_check(bench, {Ratio::infinity()}, poles);
    this->filter_and_check(bench, {{shift, 1}, {std::conj(shift), 1}}, poles);
    this->filter_and_check(bench, {{-0.2, 1}, {0.7, 1}}, poles);
    for (const Ratio& pole : this->expand(bench, {-0.4, 0.2i})) poles.push_back(pole);
    this->filter_and_check(bench, {{shift, 1}, {std::conj(shift), 1}, {0, 1}}, poles);
  }
}

TYPED_TEST(DecompositionOf, FindsAnInvariantSubspaceWithEveryKindOfPole) {
  for (Index distinct = 1; distinct <= 6; ++distinct) {
    for (const Complex pole : {Complex(0.3), 0.2 + 0.6i, shifted::infinite_pole}) {
      std::vector<Complex> values(30);
      for (Index i = 0; i < 30; ++i)
        values[static_cast<std::size_t>(i)] = -1.0 - static_cast<double>(i % distinct);
      Workbench<TypeParam> bench(standard(diagonal(values)));
      bench.decomposition.start(bench.random_vector(1));
      while (!bench.decomposition.is_invariant() && bench.decomposition.size() < 31)
        this->expand(bench, {pole});
      ASSERT_TRUE(bench.decomposition.is_invariant());
      for (const krylov::RitzValue& ritz :
           krylov::extract(bench.decomposition.active_pair()).values) {
        if (!ritz.is_finite()) continue;
        const Complex value = ritz.value * bench.pencil.unit();
        EXPECT_EQ(ritz.residual, 0);
        EXPECT_NEAR(std::abs(value - std::clamp(std::round(value.real()),
                                                -static_cast<double>(distinct), -1.0)),
                    0, 1e-9);
      }
    }
  }
}

TYPED_TEST(DecompositionOf, ARestartKeepsTheChosenRitzValuesWhetherItFiltersLocksOrPurges) {
  Random random(9);
  Workbench<TypeParam> bench(standard(diagonal({3, 5, 9})) +
                             random_problem(60, this->is_complex, random));
  bench.decomposition.start(bench.random_vector(1));
  const double unit = bench.pencil.unit();
  for (int round = 0; round < 6; ++round) {
    while (bench.decomposition.size() < 18) this->expand(bench, {4 / unit, (2.0 + 1i) / unit});
    const auto ritz = krylov::extract(bench.decomposition.active_pair());
    std::vector<Fate> fates;
    std::vector<Complex> kept;
    for (const krylov::RitzValue& value : ritz.values) {
      const double real = value.value.real() * unit;
      const bool has_converged = value.residual < krylov::rounding_level;
      const bool keeps = real > 0.3 && std::abs(real - 5) > 0.5;
      fates.push_back(keeps                        ? (has_converged ? Fate::deflate : Fate::wanted)
                      : round % 2 == 1 && real > 4 ? Fate::purge
                                                   : Fate::filter);
      if (keeps) kept.push_back(value.value);
    }
    bench.decomposition.adopt(krylov::restarted(bench.decomposition.active_pair(), ritz, fates));
    bench.expect_invariants();
    Result after;
    after.status = Status::converged;
    for (const auto& value : krylov::extract(bench.decomposition.active_pair()).values)
      after.pairs.push_back({value.value, {}});
    expect_values(after, kept, 1e-6);
  }
}

}  // namespace
}  // namespace rakes::test
