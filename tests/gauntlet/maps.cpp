#include "gauntlet/maps.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "gauntlet/disguise.hpp"

namespace rakes::gauntlet {
namespace {

constexpr auto half_turn = static_cast<double>(pi);

/// A design in the making, from the outside in.
struct Draft : Design {
  Random& random;
  Index wanted_size;
  /// The modulus of the next value.
  double front = 1;

  /// With its conjugate, if the pencil is real.
  Block block_of(Complex z, Index order = 1, double coupling = 1) const {
    return disguise.is_complex || z.imag() == 0 ? jordan(z, order, coupling)
                                                : jordan_pair(z, order, coupling);
  }
  void add(Block block) { blocks.push_back(std::move(block)); }
  void add(Complex z) { add(block_of(z)); }

  Complex turned(double modulus) {
    return std::polar(modulus, random.uniform(-half_turn, half_turn));
  }
  Complex at(double modulus) {
    return random.chance(0.4) ? random.sign() * modulus : turned(modulus);
  }
  /// A place at the front, which then moves inwards.
  Complex next() {
    const Complex z = at(front);
    front *= 1 - random.log_uniform(0.005, 0.2);
    return z;
  }
  void add_leaders(Index least, Index most) {
    for (Index k = random.between(least, most); k > 0; --k) add(next());
  }
  Index share(double low, double high) {
    return 1 + static_cast<Index>(random.log_uniform(low, high) * static_cast<double>(wanted_size));
  }

  /// The rest lies in a disc, on a ring or on a line, or spirals to zero as with a time stepper.
  void fill() {
    const Index shape = random.below(5);
    const double edge = std::min(front, 1.0) * (1 - random.log_uniform(0.02, 0.5));
    const double decay = random.log_uniform(3, 300);
    const Index count = std::max(wanted_size, size() + 8) - size();
    for (Index k = 0; k < count; k += blocks.back().unknowns.size()) {
      const double place = (static_cast<double>(k) + random.uniform()) / static_cast<double>(count);
      if (shape == 0) add(turned(edge * std::sqrt(place)));
      if (shape == 1) add(turned(edge * (1 - place / 10)));
      if (shape == 2) add(edge * (2 * place - 1));
      if (shape >= 3) add(at(edge * std::exp(-decay * place)));
    }
  }
};

void plain(Draft& d) {
  if (d.random.chance(0.2)) d.front *= d.random.log_uniform(1e-6, 1e3);
  d.add_leaders(1, 6);
}

void many_unstable(Draft& d) {
  for (Index k = d.share(0.02, 0.3); k > 0; --k) d.add(d.at(d.random.uniform(1.001, 2)));
}

void on_circle(Draft& d) {
  const Index count =
      d.random.chance(0.15) ? std::min<Index>(d.share(0.1, 0.3), 60) : d.random.between(1, 6);
  for (Index k = 0; k < count; ++k) d.add(k < 3 ? d.at(1) : d.turned(1));
  if (d.random.chance(0.25)) d.add(d.at(1 + d.random.log_uniform(1e-8, 1e-3)));
  d.front = 1 - d.random.log_uniform(1e-3, 0.3);
  d.add_leaders(0, 3);
}

void beside_circle(Draft& d) {
  for (Index k = d.random.between(1, 3); k > 0; --k) {
    d.add(d.at(1 + d.random.signed_log_uniform(1e-9, 1e-4)));
  }
  d.front = 1 - d.random.log_uniform(1e-3, 0.3);
  d.add_leaders(0, 3);
}

void equal_moduli(Draft& d) {
  for (Index k = d.random.between(2, 8); k > 0; --k) d.add(d.at(d.front));
}

void jordan_block(Draft& d) {
  const bool is_on_circle = d.random.chance(0.15);
  const Index order = d.random.between(2, is_on_circle ? 3 : 5);
  const double coupling = d.random.log_uniform(0.05, 1);
  // Keep the circle and the other values outside the disc over which rounding spreads the block.
  const double spread = 3 * coupling * std::pow(1e-12, 1 / static_cast<double>(order));
  if (!is_on_circle) d.add_leaders(0, 2);
  d.front -= spread;
  if (std::abs(d.front - 1) < spread) d.front = 1 - spread;
  if (is_on_circle) d.front = 1;
  d.add(d.block_of(d.next(), order, coupling));
  d.front -= spread;
}

void cluster(Draft& d) {
  d.add_leaders(0, 2);
  const Complex centre = d.next();
  const double width = d.random.chance(0.4) ? 0 : d.random.log_uniform(1e-12, 1e-3);
  for (Index k = d.random.between(2, 6); k > 0; --k)
    d.add(centre * (1 + width * d.random.uniform(-1, 1)));
}

void infinite(Draft& d) {
  d.add_leaders(1, 5);
  const Index index = d.random.between(1, 3);
  const bool is_exact = index < 3 && d.random.chance(0.5);
  for (Index k = d.share(0.01, 0.2); k > 0; --k)
    d.add(is_exact ? constraint(index) : nilpotent(index));
  if (is_exact) d.disguise.links.push_back({multiplier_group(index), main_group});
}

void far_value(Draft& d) {
  d.front = std::min(d.front, 1 / d.front);  // the far value decides
  d.add_leaders(1, 4);
  const double modulus = d.random.log_uniform(10, 1e7);
  d.add(with_mass(d.block_of(d.at(modulus)), 1 / modulus));
}

void non_normal(Draft& d) {
  if (d.random.chance(0.5)) {
    d.disguise.shear = d.random.log_uniform(1, 4);
    return d.add_leaders(2, 4);
  }
  std::vector<Complex> values(d.random.between(3, 6));
  for (Complex& value : values) value = std::exchange(d.front, 0.9 * d.front);
  d.add(bidiagonal(values, d.random.log_uniform(0.2, 1)));
}

void mixed_units(Draft& d) {
  d.disguise.row_units = d.random.log_uniform(1e2, 1e8);
  d.disguise.column_units = d.random.log_uniform(1, 1e8);
  d.add_leaders(1, 5);
}

void boundary_rows(Draft& d) {
  if (d.random.chance(0.5)) {
    d.disguise.penalty_rows = d.share(0.02, 0.2);
    d.disguise.drops_boundary_rows = true;  // a map keeps them otherwise
  } else {
    d.disguise.lone_rows = std::min<Index>(d.share(0.005, 0.1), 20);
    d.disguise.lone_value = d.random.sign();
    d.disguise.drops_boundary_rows = d.random.chance(0.5);
  }
  d.add_leaders(1, 5);
}

constexpr std::array kinds{plain,        many_unstable, on_circle,   beside_circle,
                           equal_moduli, jordan_block,  cluster,     infinite,
                           far_value,    non_normal,    mixed_units, boundary_rows};

}  // namespace

Specimen random_map(Index size, Random& random) {
  Draft d{{}, random, size};
  d.front =
      random.chance(0.6) ? 1 - random.log_uniform(1e-3, 0.5) : 1 + random.log_uniform(1e-3, 1);
  d.disguise.layers = random.between(2, 3);
  d.disguise.shuffles = true;
  d.disguise.is_complex = random.chance(0.15);
  kinds.at(random.below(kinds.size()))(d);
  d.fill();
  if (random.chance(0.35)) {
    d.disguise.is_similarity = random.chance(0.4);
    for (Block& block : d.blocks) block = with_mass(std::move(block), random.log_uniform(0.5, 2));
  }
  Specimen specimen = build(d, random);
  specimen.is_map = true;
  return specimen;
}

}  // namespace rakes::gauntlet
