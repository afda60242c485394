#include "dense_answers.hpp"

#include <gtest/gtest.h>

#include "space/products.hpp"

extern "C" {
void zgesv_(const int* n, const int* columns, void* a, const int* lda, int* pivots, void* b,
            const int* ldb, int* info);
void zgesvd_(const char* jobu, const char* jobvt, const int* m, const int* n, void* a,
             const int* lda, double* s, void* u, const int* ldu, void* vt, const int* ldvt,
             void* work, const int* lwork, double* rwork, int* info, std::size_t, std::size_t);
}

namespace rakes::test {
namespace {

/// With "O", the left vectors replace the matrix.
std::vector<double> decompose(const char* left, Dense& a) {
  const auto m = static_cast<int>(a.rows());
  const auto n = static_cast<int>(a.cols());
  std::vector<double> values(static_cast<std::size_t>(std::min(m, n)));
  const int size = 70 * (m + n);
  std::vector<Complex> work(static_cast<std::size_t>(size));
  std::vector<double> real_work(5 * values.size());
  int info = 0;
  zgesvd_(left, "N", &m, &n, a.data(), &m, values.data(), nullptr, &m, nullptr, &n, work.data(),
          &size, real_work.data(), &info, 1, 1);
  EXPECT_EQ(info, 0);
  return values;
}

}  // namespace

Dense times(const Dense& a, const Dense& b) { return space::product(a, b); }

Dense solved(Dense a, Dense b) {
  const auto n = static_cast<int>(a.rows());
  const auto columns = static_cast<int>(b.cols());
  std::vector<int> pivots(static_cast<std::size_t>(n));
  int info = 0;
  zgesv_(&n, &columns, a.data(), &n, pivots.data(), b.data(), &n, &info);
  EXPECT_EQ(info, 0);
  return b;
}

std::vector<double> singular_values(Dense a) { return decompose("N", a); }

Dense power_of(Dense weight, double exponent) {
  const std::vector<double> values = decompose("O", weight);
  Dense scaled = weight;
  for (std::size_t j = 0; j < values.size(); ++j) {
    scaled.col(static_cast<Index>(j)) *=
        values[j] > 1e-14 * values[0] ? std::pow(values[j], exponent) : 0;
  }
  return times(scaled, weight.adjoint());
}

DenseGains::DenseGains(const Problem& problem, const Dense& p, const Dense& c, const Dense& u,
                       const Dense& w)
    : a_(problem.a.dense()),
      b_(problem.b.dense()),
      input_(times(p, power_of(u, -0.5))),
      output_(times(power_of(w, 0.5), c)) {}

std::vector<double> DenseGains::at(Complex z) const {
  return singular_values(times(output_, solved(z * b_ - a_, input_)));
}

// Taylor's series of a small step, squared.
double dense_growth(const Dense& a, const Dense& b, const Dense& w, double time) {
  Dense step = time * solved(b, a);
  int squarings = 0;
  for (; step.norm() > 0.5; ++squarings) step /= 2;
  const Dense unit = Dense::Identity(a.rows(), a.cols());
  Dense exponential = unit;
  for (int k = 14; k > 0; --k) exponential = unit + times(step, exponential) / k;
  for (; squarings > 0; --squarings) exponential = times(exponential, exponential);
  const Dense balanced = times(power_of(w, 0.5), times(exponential, power_of(w, -0.5)));
  return std::pow(singular_values(balanced).front(), 2);
}

Problem wake(Index size) {
  Problem problem{{size}, {size}};
  const double h = 20.0 / static_cast<double>(size);
  for (Index i = 0; i < size; ++i) {
    const double rate = 0.6 - 0.02 * std::pow(h * static_cast<double>(i) - 10, 2);
    problem.a.add(i, i, -0.8 / h + rate * h);
    problem.b.add(i, i, 4 * h / 6);
    if (i == 0) continue;
    problem.a.add(i, i - 1, 0.4 / h + 0.6);
    problem.a.add(i - 1, i, 0.4 / h - 0.6);
    problem.b.add(i, i - 1, h / 6);
    problem.b.add(i - 1, i, h / 6);
  }
  return problem;
}

Problem incompressible_wake(Index size) {
  Problem problem = wake(size);
  problem.a.size = problem.b.size = size + size / 4;
  for (Index k = 0; k < size / 4; ++k) {
    for (const Index side : {0, 1}) {
      problem.a.add(size + k, 4 * k + side, side == 0 ? 1 : -1);
      problem.a.add(4 * k + side, size + k, side == 0 ? 1 : -1);
    }
  }
  return problem;
}

std::vector<double> range(double first, double last, int count) {
  std::vector<double> values(static_cast<std::size_t>(count));
  double k = 0;
  for (double& value : values) value = first + (last - first) * k++ / (count - 1);
  return values;
}

DenseGains in_energy(const Problem& problem) {
  const Dense b = problem.b.dense();
  return {problem, b, identity(problem.a.size).dense(), b, b};
}

ResolventOptions unchecked(int gains) {
  ResolventOptions options;
  options.gains = gains;
  options.check_stability = false;
  return options;
}

void expect_gains(const ResolventResult& result, const DenseGains& dense) {
  EXPECT_EQ(result.status, Status::converged);
  for (const Gains& found : result.frequencies) {
    const std::vector<double> exact = dense.at({0, found.omega});
    for (std::size_t j = 0; j < found.gains.size(); ++j) {
      const double miss = std::abs(found.gains[j] - exact[j]);
      EXPECT_LE(miss, 1e-4 * std::max(exact[j], 1e-3 * exact[0])) << found.omega << ", gain " << j;
      EXPECT_LE(miss, 3 * found.error + 1e-11 * exact[0]) << found.omega << ", gain " << j;
    }
  }
}

void expect_growth(const GrowthResult& result, const Dense& a, const Dense& b, const Dense& w) {
  EXPECT_EQ(result.status, Status::converged);
  for (const Growth& found : result.times) {
    const double exact = dense_growth(a, b, w, found.time);
    EXPECT_NEAR(found.gain, exact, 1e-4 * exact) << "at " << found.time;
    EXPECT_NEAR(found.gain, exact, 3 * found.error + 1e-7 * exact) << "at " << found.time;
  }
}

Dense on_null_space(const Entries& matrix) {
  const Index size = matrix.size;
  Dense basis = Dense::Zero(size, size - size / 4);
  for (Index i = 0; i < size; ++i) basis(i, i - (i + 3) / 4) = 1;
  return times(basis.adjoint(), times(matrix.dense(), basis));
}

}  // namespace rakes::test
