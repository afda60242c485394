#include "polynomials.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace rakes::test {

Polynomial polynomial_of(const Terms& terms) {
  std::vector<Matrix> matrices;
  for (const Entries& term : terms) matrices.push_back(term.matrix());
  return Polynomial(matrices);
}

std::vector<Complex> spectrum_of(const Terms& terms) {
  const Index n = terms.front().size;
  const auto degree = static_cast<Index>(terms.size()) - 1;
  const Index last = (degree - 1) * n;
  Problem companion{{degree * n}, identity(last) + terms.back()};
  for (Index i = 0; i < last; ++i) companion.a.add(i, i + n, 1);
  for (Index k = 0; k < degree; ++k) {
    for (const auto& [row, column, value] : terms[static_cast<std::size_t>(k)].list)
      companion.a.add(last + row, k * n + column, -value);
  }
  return lapack_spectrum(companion.a.dense(), companion.b.dense()).values;
}

Terms random_terms(Index size, int degree, bool is_complex, Random& random) {
  Terms terms;
  for (int k = 0; k <= degree; ++k) {
    const double factor = (k < degree ? 1 : 0.2) / std::sqrt(static_cast<double>(size));
    terms.push_back(factor * from_dense(gaussian(size, size, is_complex, random)));
  }
  terms.back() = plus(terms.back(), identity(size));
  return terms;
}

void expect_polynomial_errors(const Result& result, const Terms& terms, double tolerance) {
  std::vector<double> norms;
  for (const Entries& term : terms)
    norms.push_back(term.dense().cwiseAbs().colwise().sum().maxCoeff());
  EXPECT_EQ(result.size, terms.front().size);
  for (const Eigenpair& pair : result.pairs) {
    const space::SmallVector x = gathered(pair.vector);
    ASSERT_EQ(x.size(), terms.front().size);
    space::SmallVector residual = space::SmallVector::Zero(x.size());
    double weight = 0;
    Complex power = 1;
    for (std::size_t k = 0; k < terms.size(); ++k, power *= pair.value) {
      for (const auto& [row, column, value] : terms[k].list)
        residual[row] += power * value * x[column];
      weight += std::abs(power) * norms[k];
    }
    const double error = residual.norm() / weight;
    EXPECT_NEAR(x.norm(), 1, 1e-12);
    EXPECT_LE(error, tolerance) << pair.value;
    EXPECT_NEAR(pair.backward_error, error, 1e-15 + 1e-3 * error);
  }
}

Entries plus(Entries sum, const Entries& other) {
  sum.list.insert(sum.list.end(), other.list.begin(), other.list.end());
  return sum;
}

}  // namespace rakes::test
