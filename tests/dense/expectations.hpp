#pragma once

// What the tests of the dense library expect again and again.

#include <gtest/gtest.h>

#include <array>

#include "dense/validate.hpp"
#include "pairs.hpp"

namespace rakes::dense::testing {

using Scalars = ::testing::Types<double, Complex>;

inline constexpr double allowed_error = 1e-13;
inline constexpr std::array all_strategies = {PoleStrategy::infinity, PoleStrategy::zero,
                                              PoleStrategy::random, PoleStrategy::wilkinson,
                                              PoleStrategy::rayleigh};

template <class T>
void expect_equivalent(const Problem<T>& problem) {
  EXPECT_LE(problem.error_in_a(), allowed_error);
  EXPECT_LE(problem.error_in_b(), allowed_error);
  EXPECT_LE(problem.loss_of_orthogonality(), allowed_error);
}

// The pair is a Schur form of the given one, whose 2x2 blocks hold exact conjugates.
template <class T>
void expect_schur_form(Problem<T>& problem) {
  expect_equivalent(problem);
  const std::vector<Ratio> values = eigenvalues(problem.pair());
  for (Index j = 0; j + 1 < problem.a.rows(); ++j) {
    if (problem.a(j + 1, j) == 0.0) continue;
    EXPECT_GT(at(values, j).alpha.imag(), 0.0);
    EXPECT_GT(at(values, j).beta.real(), 0.0);
    EXPECT_EQ(at(values, j + 1).alpha, std::conj(at(values, j).alpha));
    EXPECT_EQ(at(values, j + 1).beta, at(values, j).beta);
  }
}

inline void expect_same_sequence(const std::vector<Ratio>& found,
                                 const std::vector<Ratio>& expected, double tolerance) {
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t j = 0; j < found.size(); ++j) {
    EXPECT_LE(chordal_distance(found[j], expected[j]), tolerance) << "at position " << j;
  }
}

inline void expect_same_set(const std::vector<Ratio>& found, const std::vector<Ratio>& expected,
                            double tolerance) {
  ASSERT_EQ(found.size(), expected.size());
  for (const double distance : matching_distances(found, expected)) EXPECT_LE(distance, tolerance);
}

// Two reductions of one pair, whose bases differ by unitary diagonal factors.
template <class T>
void expect_same_up_to_phases(const Problem<T>& x, const Problem<T>& y, double tolerance) {
  for (const Matrix<T>& overlap : {product(adjoint(x.q), y.q), product(adjoint(x.z), y.z)}) {
    for (Index j = 0; j < overlap.cols(); ++j) {
      for (Index i = 0; i < overlap.rows(); ++i) {
        ASSERT_NEAR(std::abs(overlap(i, j)), i == j ? 1.0 : 0.0, tolerance);
      }
    }
  }
}

inline Index count_infinite(const std::vector<Ratio>& values) {
  return std::count_if(values.begin(), values.end(),
                       [](const Ratio& value) { return value.is_infinite(); });
}

}  // namespace rakes::dense::testing
