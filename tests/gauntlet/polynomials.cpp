#include "gauntlet/polynomials.hpp"

#include <algorithm>
#include <array>

#include "gauntlet/disguise.hpp"

namespace rakes::gauntlet {
namespace {

/// A design in the making, from right to left in the plane.
struct Draft : PolynomialDesign {
  Random& random;
  Index wanted_size;
  /// The real part of the next root.
  double front = 0;
  /// The width of the bulk of the spectrum.
  double extent = 0;
  /// Whether the scalars may have complex coefficients.
  bool has_lone_roots = false;

  double frequency() { return random.chance(0.3) ? 0 : random.signed_log_uniform(0.1, 30); }
  Complex next() {
    const Complex z(front, frequency());
    front -= random.log_uniform(0.02, 0.5);
    return z;
  }
  /// Behind the front, in a parabola.
  Complex in_bulk(bool is_real) {
    const double depth = extent * std::pow(random.uniform(), 1.5);
    const double height = is_real ? 0 : 2 * std::sqrt(depth) * random.uniform(-1, 1);
    return {std::min(front, 0.0) - 0.3 - depth, height};
  }

  /// With its conjugate, if the scalars are real.
  void append(std::vector<Complex>& roots, Complex z) const {
    roots.push_back(z);
    if (!has_lone_roots && z.imag() != 0) roots.push_back(std::conj(z));
  }
  /// A scalar with these roots, and others from the bulk up to `count`.
  void add(std::vector<Complex> roots, Index count) {
    while (roots.size() < count) {
      append(roots, in_bulk(random.chance(0.3) || (!has_lone_roots && roots.size() + 1 == count)));
    }
    // Of one size at a modulus of ten, as the rows of a discretisation are.
    double mass = random.log_uniform(0.5, 2);
    for (const Complex z : roots) mass /= std::max(10.0, std::abs(z));
    scalars.push_back({mass, std::move(roots)});
  }
  void add(Complex z) {
    std::vector<Complex> roots;
    append(roots, z);
    add(roots, degree);
  }
  void add_leaders(Index least, Index most) {
    for (Index k = random.between(least, most); k > 0; --k) add(next());
  }
};

void plain(Draft& d) { d.add_leaders(1, 6); }

/// K, C and M are Hermitian, and definite unless a root is on the axis or right of it.
void structure(Draft& d) {
  d.degree = 2;
  d.has_lone_roots = false;
  d.disguise.is_similarity = true;
  if (d.random.chance(0.3)) d.front = d.random.one_of({0.0, 1e-7, -1e-7});
  d.add_leaders(1, 4);
}

void singular_leading_coefficient(Draft& d) {
  d.add_leaders(1, 5);
  const Index lacking = d.random.between(1, 2);
  for (Index k = d.random.between(1, d.wanted_size / d.degree / 4 + 1); k > 0; --k) {
    d.add({}, d.degree - lacking);
  }
}

void multiple_root(Draft& d) {
  d.add_leaders(0, 2);
  const Complex z = d.next();
  if (d.random.chance(0.5)) {
    d.add({z.real(), z.real()}, d.degree);  // critical damping
  } else {
    for (Index k = d.random.between(2, 5); k > 0; --k) d.add(z);
  }
}

void axis(Draft& d) {
  const bool is_beside = d.random.chance(0.5);
  for (Index k = d.random.between(1, 4); k > 0; --k) {
    d.add(Complex{is_beside ? d.random.signed_log_uniform(1e-8, 1e-4) : 0, d.frequency()});
  }
  d.front = -d.random.log_uniform(1e-3, 0.5);
  d.add_leaders(0, 3);
}

void heavy_damping(Draft& d) {
  d.add_leaders(1, 5);
  const double rate = d.random.log_uniform(1e3, 1e7);
  for (Index k = d.random.between(1, d.wanted_size / d.degree / 2); k > 0; --k) {
    d.add(-rate * d.random.uniform(1, 10));
  }
}

void mixed_units(Draft& d) {
  d.disguise.row_units = d.random.log_uniform(1e2, 1e6);
  d.disguise.column_units = d.random.log_uniform(1, 1e6);
  d.add_leaders(1, 5);
}

void non_normal(Draft& d) {
  d.disguise.shear = d.random.log_uniform(1, 4);
  d.add_leaders(2, 5);
}

constexpr std::array kinds{plain,         structure, singular_leading_coefficient,
                           multiple_root, axis,      heavy_damping,
                           mixed_units,   non_normal};

}  // namespace

Specimen random_polynomial(Index size, Random& random) {
  Draft d{{}, random, size};
  d.degree = random.one_of<Index>({2, 2, 2, 2, 3, 3, 4});
  d.front = random.chance(0.6) ? -random.log_uniform(1e-3, 0.5) : random.log_uniform(1e-3, 1);
  d.extent = random.log_uniform(10, 300);
  d.disguise.layers = random.between(2, 3);
  d.disguise.shuffles = true;
  d.has_lone_roots = d.disguise.is_complex = random.chance(0.15);
  d.disguise.is_similarity = random.chance(0.4);
  if (random.chance(0.4)) d.disguise.unit = random.log_uniform(1e-6, 1e6);
  kinds.at(random.below(kinds.size()))(d);
  for (Index k = std::max(size / d.degree, d.scalars.size() + 4) - d.scalars.size(); k > 0; --k) {
    d.add({}, d.degree);
  }
  return build(d, random);
}

}  // namespace rakes::gauntlet
