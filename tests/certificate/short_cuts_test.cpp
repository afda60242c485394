// Six ways to certify a falsehood, as docs/method.md lists them. Where it can, a test also
// takes the short cut, and shows that it fails.

#include "certificate/exclusion_map.hpp"
#include "certificate/rig.hpp"
#include "control/controller.hpp"

namespace rakes::test {
namespace {

using namespace std::complex_literals;

const double threshold = certificate::threshold_for(1e-6);

/// These values, and 60 in (-11, -5).
Problem with_values(std::vector<Complex> values) {
  for (int k = 0; k < 60; ++k) values.emplace_back(-5 - 0.1 * k);
  return standard(diagonal(values));
}

TEST(ShortCut, ProjectingWithoutTheResidualOfTheLockedVectorsClearsOverAValue) {
  Problem problem = with_values({0.6, 0.1});
  problem.a.add(0, 1, 30);
  for (const bool is_taken : {false, true}) {
    Rig rig(problem);
    Dense vector = Dense::Identity(rig.a().rows(), 1);
    vector(1, 0) = 1e-4;
    rig.lock(vector);
    rig.ignores_locking_error = is_taken;
    rig.start(1);
    rig.expand(0.7 / rig.unit(), 12);
    EXPECT_EQ(rig.worst_ratio(rig.relation()) > 1.001, is_taken);
  }
}

TEST(ShortCut, AResidualInPlaceOfTheForwardErrorClearsOverAValue) {
  // Two constraints that nearly coincide turn a small residual into a large error.
  Problem problem = with_values({0.5, -1, -2}) + Problem{diagonal({0, 0}), diagonal({0, 0})};
  const Index last = problem.a.size - 1;
  for (const Index row : {last - 1, last}) problem.a.add(row, 1, 1);
  problem.a.add(last, 2, 1e-5);
  problem.a.add(1, last - 1, 1);
  problem.a.add(2, last, 1);
  problem.a.add(0, 2, 1);
  problem.a.add(0, last, 1);
  problem.a.add(1, 2, 1);
  Random random(1);
  problem = mixed(problem, random);
  Rig rig(problem);
  constexpr double roughness = 1e-7;
  rig.spoil = [&](Dense& rhs) {
    rhs += roughness * rhs.norm() * gaussian(rhs.rows(), rhs.cols(), true, random).normalized();
  };
  rig.start(1);
  rig.expand(1 / rig.unit(), 14);
  EXPECT_LE(rig.worst_ratio(rig.relation()), 1.001);

  certificate::Relation hopeful = rig.relation();
  hopeful.segments.front().errors = {certificate::probe_margin * roughness};
  EXPECT_GT(rig.worst_ratio(hopeful), 1.001);
}

TEST(ShortCut, APurifiedStartWouldHideAFarValue) {
  Rig rig(with_values({2e4}));
  rig.start(1);
  rig.expand(0, 8);
  EXPECT_LT((rig.represented_start() - rig.start_block()).norm(), 1e-12);
  EXPECT_GT(bound_at(rig.relation(), 2e4 / rig.unit()), threshold);

  Dense purified = rig.start_block();
  for (Index i = 0; i < purified.rows(); ++i)
    purified.row(i) *= std::pow(rig.b()(i, i) / rig.a()(i, i), 2);
  EXPECT_LT(purified.row(0).norm() * rig.start_block().norm() / purified.norm(), threshold);
}

TEST(ShortCut, TheBoundaryAloneShowsNothingOfAValueInside) {
  Rig rig(with_values({0.5}));
  rig.start(1);
  rig.expand(2 / rig.unit(), 14);
  const region::Zone zone{{}, 0, 20 / rig.unit()};
  for (double share = -1; share <= 1; share += 1.0 / 64) {
    EXPECT_LT(bound_at(rig.relation(), 1i * share * zone.radius), threshold);
    EXPECT_LT(bound_at(rig.relation(), std::polar(zone.radius, share * std::acos(0.0))), threshold);
  }
  certificate::ExclusionMap map;
  const auto bound = [&](Complex z, double enough) {
    return reach_about(rig.relation(), z, threshold, enough);
  };
  EXPECT_FALSE(map.survey(zone, {}, bound, threshold).is_clear());
  EXPECT_FALSE(map.is_cleared(0.5 / rig.unit()));
  EXPECT_TRUE(map.is_cleared(0.6 / rig.unit()));
}

TEST(ShortCut, VectorsLockedFromTheStartBlockHideAFurtherCopy) {
  for (const bool is_taken : {false, true}) {
    Rig rig(with_values({0.5, 0.5, 0.5}));
    rig.start(is_taken ? 1 : 2);
    Dense vectors = rig.start_block();
    vectors.bottomRows(vectors.rows() - 3).setZero();
    rig.lock(vectors);
    rig.start(1);
    rig.expand(2 / rig.unit(), 6);
    EXPECT_EQ(bound_at(rig.relation(), 0.5 / rig.unit()) < threshold, is_taken);
  }

  control::Request request;
  request.uses_certifier = true;
  request.count = 1;
  request.basis_size = request.largest_basis = request.sweep_size = 10;
  request.radius = 1;
  control::Observation seen;
  seen.groups = {0};
  const control::Action search = control::Controller(request).decide(seen);
  request.reaches_far = true;
  const control::Action sweep = control::Controller(request).decide(seen);
  EXPECT_EQ(search.kind, control::Action::Kind::start);
  EXPECT_EQ(sweep.kind, control::Action::Kind::sweep);
  EXPECT_GT(sweep.stream.value(), search.stream.value() + (1U << 30U));
}

TEST(ShortCut, OneProbabilityForEachValueIsTooMuchForAList) {
  constexpr double probability = 0.1;
  constexpr Index listed = 30;
  constexpr int runs = 400;
  Random random(1);
  std::normal_distribution<double> normal;
  int divided = 0;
  int undivided = 0;
  for (int run = 0; run < runs; ++run) {
    double least = region::infinity;
    for (Index i = 0; i <= listed; ++i) {
      double square = 0;
      for (Index j = 0; j < 2 * certificate::width; ++j) square += std::pow(normal(random), 2);
      least = std::min(least, std::sqrt(square));
    }
    divided += least <= certificate::threshold_for(probability, listed, 0) ? 1 : 0;
    undivided += least <= certificate::threshold_for(probability, 0, 0) ? 1 : 0;
  }
  EXPECT_LE(divided, probability * runs);
  EXPECT_GT(undivided, 5 * probability * runs);
}

}  // namespace
}  // namespace rakes::test
