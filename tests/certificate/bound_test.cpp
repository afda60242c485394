// The bound against true left eigenvectors from LAPACK.

#include "certificate/exclusion_map.hpp"
#include "certificate/rig.hpp"

namespace rakes::test {
namespace {

using namespace std::complex_literals;

/// LAPACK's vectors have errors too.
constexpr double at_most_one = 1 + 1e-6;

/// Regular, of index 2, and far from normal.
std::vector<Problem> problems(bool is_complex, Random& random) {
  const Problem regular = random_problem(36, is_complex, random);
  Dense skewed = 0.5 * gaussian(30, 30, false, random);
  skewed.triangularView<Eigen::Lower>().setZero();
  skewed.diagonal() = Eigen::VectorXd::LinSpaced(30, -8, 1);
  return {regular, constrained(regular), mixed(standard(from_dense(skewed)), random)};
}

/// Goes on until the space is used up. Returns how near the bound came to the truth.
double expect_bound_holds(Rig& rig, std::uint64_t seed) {
  rig.start(seed);
  double sharpest = 0;
  for (const Complex pole : {30.0 + 0i, 0.3 + 0.2i, 1.1 + 0i, -0.2 + 1i}) {
    rig.expand(pole, 6);
    const double ratio = rig.worst_ratio(rig.relation());
    EXPECT_LE(ratio, at_most_one) << "after the pole " << pole;
    sharpest = std::max(sharpest, ratio);
  }
  return sharpest;
}

TEST(Bound, IsNeverViolatedWithExactSolvesAndIsNotIdle) {
  for (std::uint64_t seed = 1; seed <= 2; ++seed) {
    Random random(seed);
    for (const Problem& problem : problems(seed == 2, random)) {
      Rig rig(problem);
      EXPECT_GT(expect_bound_holds(rig, seed), 0.2);
    }
  }
}

TEST(Bound, IsNeverViolatedWithRoughSolves) {
  Random random(3);
  for (const Problem& problem : problems(false, random)) {
    for (const double roughness : {1e-7, 1e-3}) {
      Rig rig(problem);
      rig.spoil = [&](Dense& rhs) {
        rhs += roughness * rhs.norm() * gaussian(rhs.rows(), rhs.cols(), true, random).normalized();
      };
      expect_bound_holds(rig, 3);
    }
  }
}

TEST(Bound, IsNeverViolatedWithValuesLockedWellOrBadly) {
  Random random(4);
  for (const Problem& problem : problems(false, random)) {
    for (const double error : {0.0, 1e-6}) {
      Rig rig(problem);
      // The left vectors of the adjoint pencil are the right ones of this.
      const Spectrum adjoint = lapack_spectrum(rig.a().adjoint(), rig.b().adjoint());
      Dense vectors(rig.a().rows(), 3);
      for (Index j = 0, taken = 0; taken < vectors.cols(); ++j) {
        if (std::abs(adjoint.values.at(static_cast<std::size_t>(j))) < 1e3)
          vectors.col(taken++) = adjoint.left.col(j);
      }
      rig.lock(vectors + error * gaussian(vectors.rows(), vectors.cols(), true, random));
      expect_bound_holds(rig, 4);
    }
  }
}

TEST(Bound, IsNeverViolatedByProductsAlone) {
  Random random(5);
  for (const double error : {0.0, 1e-6, 1e-3}) {
    Problem problem = random_problem(36, error == 0, random);
    problem.b = {problem.a.size};
    for (Index i = 0; i < problem.a.size; ++i) problem.b.add(i, i, 1 + static_cast<double>(i % 3));
    Rig rig(problem);
    const Dense vectors = lapack_spectrum(rig.a().adjoint(), rig.b().adjoint()).left.leftCols(3);
    rig.lock(vectors + error * gaussian(vectors.rows(), vectors.cols(), true, random));
    rig.spoil = [&](Dense& rhs) {
      rhs += error * rhs.norm() * gaussian(rhs.rows(), rhs.cols(), true, random).normalized();
    };
    rig.start(5);
    double sharpest = 0;
    for (int run = 0; run < 4; ++run) {
      rig.expand(region::infinity, 5);
      sharpest = std::max(sharpest, rig.worst_ratio(rig.relation()));
    }
    EXPECT_LE(sharpest, at_most_one);
    EXPECT_GT(sharpest, 0.2);
  }
}

// The search would find these values, so the certifier runs alone.
TEST(Bound, ClearsOverAPlantedValueNoMoreOftenThanTheMissProbability) {
  constexpr double probability = 0.1;
  constexpr int runs = 2000;
  for (const std::vector<Complex>& planted : {std::vector{0.5 + 0i}, {0.5, 2.0 + 1i, 1.0 - 3i}}) {
    std::vector<Complex> values = planted;
    for (int k = 1; k <= 30; ++k) values.emplace_back(-3 - k, k % 3);
    Rig rig(standard(diagonal(values)));
    // With no share kept back for a next value or another start block.
    const double threshold =
        certificate::threshold_for(probability / static_cast<double>(planted.size()));
    int cleared = 0;
    for (int run = 0; run < runs; ++run) {
      rig.start(static_cast<std::uint64_t>(run));
      rig.expand(4 / rig.unit(), 6);
      const auto passes = [&](Complex z) {
        return bound_at(rig.relation(), z / rig.unit()) <= threshold;
      };
      cleared += std::any_of(planted.begin(), planted.end(), passes) ? 1 : 0;
    }
    EXPECT_LE(cleared, probability * runs);
    EXPECT_GT(cleared, probability * runs / 3) << "the threshold should not be idle";
  }
}

}  // namespace
}  // namespace rakes::test
