// The known values against the stored pencils, by elimination in long double.

#include "gauntlet/families.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "gauntlet/blocks.hpp"

namespace rakes::gauntlet {
namespace {

/// The argument of det(A - z B) or det P(z), with the constrained unknowns at zero.
Real phase_of_determinant(const Specimen& specimen, Wide z) {
  const Index n = specimen.size;
  std::vector<std::vector<Wide>> m(n, std::vector<Wide>(n));
  Wide power = 1;
  for (const Entries& term : terms_of(specimen)) {
    for (const auto& [i, j, value] : term) m[i][j] += power * Wide(value);
    power *= z;
  }
  const auto size_of = [](Wide x) { return std::abs(x.real()) + std::abs(x.imag()); };
  for (Index i = 0; i < n; ++i) {
    if (specimen.is_constrained[i]) {
      m[i].assign(n, 0);
      m[i][i] = 1;
    }
    Real sum = 0;
    for (const Wide x : m[i]) sum += size_of(x);
    for (Wide& x : m[i]) x /= sum;
  }
  Real phase = 0;
  for (Index k = 0; k < n; ++k) {
    Index pivot = k;
    for (Index i = k; i < n; ++i) pivot = size_of(m[i][k]) > size_of(m[pivot][k]) ? i : pivot;
    std::swap(m[k], m[pivot]);
    phase += std::arg(m[k][k]) + (pivot == k ? 0 : pi);
    for (Index i = k + 1; i < n; ++i) {
      if (m[i][k] == Wide(0)) continue;
      const Wide factor = m[i][k] / m[k][k];
      for (Index j = k + 1; j < n; ++j) m[i][j] -= factor * m[k][j];
    }
  }
  return phase;
}

/// By the argument principle, for at most `most` values that are well inside the circle.
long count_within(const Specimen& specimen, Complex centre, double radius, long most) {
  const long steps = 6 * most;
  Real turned = 0;
  Real before = phase_of_determinant(specimen, Wide(centre) + Real{radius});
  for (long k = 1; k <= steps; ++k) {
    const Wide z = Wide(centre) + std::polar<Real>(radius, 2 * pi * k / steps);
    const Real phase = phase_of_determinant(specimen, z);
    turned += std::remainder(phase - before, 2 * pi);
    before = phase;
  }
  return std::lround(turned / (2 * pi));
}

/// Checks a circle of twice the uncertainty, widened until no value is near its edge.
void expect_stored(const Specimen& specimen, const TrueValue& known) {
  double radius = std::max(2 * known.uncertainty, 1e-17 * specimen.unit);
  const auto count = [&](double side) {
    return std::count_if(specimen.spectrum.begin(), specimen.spectrum.end(),
                         [&](const auto& other) {
                           return std::abs(other.value - known.value) + side * other.uncertainty <=
                                  (side > 0 ? radius / 2 : 2 * radius);
                         });
  };
  while (count(1) != count(-1)) radius *= 2;
  EXPECT_EQ(count_within(specimen, known.value, radius, count(1)), count(1))
      << known.value << " within " << radius;
}

TEST(Families, StoreEachValueWithinItsUncertainty) {
  if (std::numeric_limits<Real>::digits < 64) GTEST_SKIP() << "long double is too narrow";
  for (const std::string& family : family_names()) {
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
      SCOPED_TRACE(family + " " + std::to_string(seed));
      Specimen specimen = generate(family, seed, 30);
      std::vector<TrueValue>& values = specimen.spectrum;
      std::sort(values.begin(), values.end(),
                [](const auto& x, const auto& y) { return x.value.real() > y.value.real(); });
      for (const Index k : {Index{0}, Index{2}, values.size() - 1}) {
        expect_stored(specimen, values.at(k));
      }
    }
  }
}

TEST(Families, DependOnTheSeedAlone) {
  const auto first_entry = [](std::uint64_t seed) { return generate("plain", seed).a[0].value; };
  EXPECT_EQ(first_entry(1), first_entry(1));
  EXPECT_NE(first_entry(1), first_entry(2));
  EXPECT_THROW(generate("none", 1), std::invalid_argument);
}

}  // namespace
}  // namespace rakes::gauntlet
