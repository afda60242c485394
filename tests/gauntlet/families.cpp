#include "gauntlet/families.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "gauntlet/disguise.hpp"
#include "gauntlet/maps.hpp"
#include "gauntlet/polynomials.hpp"

namespace rakes::gauntlet {
namespace {

/// A design in the making, from right to left in the plane.
struct Draft : Design {
  Random& random;
  Index wanted_size;
  /// The real part of the next value.
  double front = 0;
  /// The width of the bulk of the spectrum.
  double extent = 0;
  /// Whether the blocks may get masses, and Z may differ from the inverse of Q.
  bool may_have_masses = true;

  /// With its conjugate, if the pencil is real.
  Block block_of(Complex z, Index order = 1, double coupling = 1, double skew = 1) const {
    return disguise.is_complex || z.imag() == 0 ? jordan(z, order, coupling)
                                                : jordan_pair(z, order, coupling, skew);
  }
  void add(Block block) { blocks.push_back(std::move(block)); }
  void add(Complex z) { add(block_of(z)); }

  double frequency() { return random.chance(0.4) ? 0 : random.signed_log_uniform(0.1, 30); }
  /// A place at the front, which then moves back.
  Complex next() {
    const Complex z(front, frequency());
    front -= random.log_uniform(0.02, 0.5);
    return z;
  }
  void add_leaders(Index least, Index most) {
    for (Index k = random.between(least, most); k > 0; --k) add(next());
  }
  Index share(double low, double high) {
    return 1 + static_cast<Index>(random.log_uniform(low, high) * static_cast<double>(wanted_size));
  }

  /// Adds `count` unknowns with values behind the front: on a line, in a sector or in a parabola.
  void add_bulk(Index count, double factor = 1, Group group = main_group) {
    const Index shape = random.below(3);
    const double power = random.uniform(1, 2);
    const double opening = random.log_uniform(0.2, 3);
    const double edge = group == stiff_group ? -1 : front - 0.3;
    for (Index k = 0; k < count; k += blocks.back().unknowns.size()) {
      const double place = (static_cast<double>(k) + random.uniform()) / static_cast<double>(count);
      const double depth = extent * std::pow(place, power);
      const double width = shape == 0 ? 0 : opening * (shape == 1 ? depth / 3 : std::sqrt(depth));
      const double height = random.chance(0.3) ? 0 : width * random.uniform(-1, 1);
      add(in_group(block_of(factor * Complex(edge - depth, height)), group));
    }
  }
  Index room() const { return std::max(wanted_size, size() + 8) - size(); }
  void fill() { add_bulk(room()); }
};

void plain(Draft& d) {
  if (d.random.chance(0.3)) d.extent *= d.random.log_uniform(1, 300);
  if (d.random.chance(0.1)) d.front = d.extent * d.random.uniform(0.02, 0.5);  // many are unstable
  d.add_leaders(1, 6);
  d.fill();
}

void complex_plain(Draft& d) {
  d.disguise.is_complex = true;
  plain(d);
}

void jordan_blocks(Draft& d) {
  const Index place = d.random.below(10);
  if (place == 0) d.front = 0;
  if (place >= 4) d.add_leaders(1, place >= 7 ? 4 : 1);
  for (Index k = d.random.between(1, 2); k > 0; --k) {
    const Index order = d.random.between(2, place == 0 ? 3 : 6);
    const double coupling = d.random.log_uniform(0.1, 2);
    // Keep the axis and the other values outside the disc over which rounding spreads the block.
    const double spread = 3 * coupling * std::pow(1e-12, 1 / static_cast<double>(order));
    if (d.front != 0) {
      d.front -= spread;
      if (std::abs(d.front) < spread) d.front = -spread;
    }
    const Block block = d.block_of(d.next(), order, coupling);
    for (Index copies = d.random.chance(0.15) ? 2 : 1; copies > 0; --copies) d.add(block);
    d.front -= spread;
    d.add_leaders(0, 2);
  }
  d.fill();
}

void clusters(Draft& d) {
  d.add_leaders(0, 2);
  for (Index k = d.random.between(1, 3); k > 0; --k) {
    const Complex centre = d.next();
    const double width = d.random.chance(0.4) ? 0 : d.random.log_uniform(1e-12, 1e-3);
    for (Index members = d.random.between(2, d.random.chance(0.15) ? 12 : 5); members > 0;
         --members) {
      const Complex offset{d.random.uniform(-1, 1),
                           centre.imag() == 0 ? 0 : d.random.uniform(-1, 1)};
      d.add(centre + width * offset);
    }
  }
  d.fill();
}

void add_constraints(Draft& d, Index index, Index count) {
  for (Index k = 0; k < count; ++k) d.add(constraint(index));
  d.disguise.links.push_back({multiplier_group(index), main_group});
  if (index == 3) d.add_bulk(d.room() / 3, 1, velocity_group);
}

/// Returns the modulus up to which finite values stand clear of the infinite ones.
double add_infinite(Draft& d, Index index) {
  const Index count = d.share(0.01, 0.2);
  if (d.random.chance(0.5)) {
    add_constraints(d, index, count);
  } else {
    for (Index k = 0; k < count; ++k) d.add(nilpotent(k % 3 == 2 ? 1 + k % index : index));
  }
  return std::array{1e9, 1e6, 1e4}[index - 1];
}

void infinite(Draft& d) {
  d.add_leaders(1, 5);
  add_infinite(d, d.random.between(1, 3));
  d.fill();
}

void far_values(Draft& d) {
  d.extent = std::min(d.extent, 300.0);
  if (d.random.chance(0.6)) d.front = -std::abs(d.front);  // the far value decides
  d.add_leaders(1, 4);
  const double limit =
      d.random.chance(0.6) ? add_infinite(d, d.random.one_of<Index>({1, 2, 3, 3})) : 1e9;
  const double modulus = d.random.log_uniform(2e3, limit);
  const double side = d.random.chance(0.7) ? 1 : -1;
  const double cosine = d.random.chance(0.5) ? 1 : d.random.log_uniform(1e-4, 1);
  const Complex z = modulus * Complex(side * cosine, std::sqrt(1 - cosine * cosine));
  const Index cause = d.random.below(3);
  if (cause == 0) {
    d.add(soft_constraint(side / std::min(modulus, 3e4)));
  } else if (cause == 1) {
    d.add(with_mass(d.block_of(z), 1 / modulus));
  } else {
    d.add(in_group(d.block_of(z), stiff_group));
    d.disguise.links.push_back({stiff_group, main_group, 1 / modulus, true});
  }
  d.fill();
}

void stiff(Draft& d) {
  d.extent = std::min(d.extent, 300.0);
  const double factor = d.random.chance(0.3) ? 1e15 : d.random.log_uniform(1e4, 1e15);
  d.add_leaders(1, 6);
  if (d.random.chance(0.15)) {
    // One stiff row, short of a penalty by its size: its value counts, whatever its sign.
    d.add(in_group(jordan(d.random.sign() * std::min(factor, 1e14)), stiff_group));
  } else {
    if (d.random.chance(0.15)) d.add(in_group(jordan(factor), stiff_group));
    d.add_bulk(d.share(0.1, 0.9), factor, stiff_group);
  }
  const Index coupling = d.random.below(4);
  if (coupling == 1) d.disguise.links.push_back({main_group, stiff_group});
  if (coupling >= 2) d.disguise.links.push_back({main_group, stiff_group, 1 / factor, true});
  if (coupling == 3) d.disguise.stiff_row_unit = 1 / factor;  // a small mass, not a large rate
  d.fill();
}

/// The block for the growth rate that puts its rightmost value at the front.
template <class Make>
Block led_from_front(const Draft& d, const Make& make) {
  Real lead = -std::numeric_limits<Real>::infinity();
  for (const Block::Value& known : make(0.0).values) lead = std::max(lead, known.value.real());
  return make(d.front - static_cast<double>(lead));
}

Index side_of(Index size, Index dimension) {
  return static_cast<Index>(
      std::lround(std::pow(static_cast<double>(size), 1 / static_cast<double>(dimension))));
}

void penalty(Draft& d) {
  d.disguise.unit = d.random.log_uniform(1e-2, 1e2);
  d.disguise.penalty = 1e30 * d.random.sign();
  if (d.random.chance(0.25)) {
    const Index dimension = d.random.between(1, 3);
    const Index nodes =
        std::max<Index>(side_of(std::min<Index>(d.wanted_size, 1000), dimension), 5);
    d.add(led_from_front(
        d, [&](double growth) { return heat(nodes, dimension, growth, d.disguise.penalty); }));
    if (dimension > 1) d.disguise.layers = 2;
    return;
  }
  d.disguise.penalty_rows = d.share(0.02, 0.25);
  d.wanted_size -= d.disguise.penalty_rows;
  if (d.random.chance(0.2)) d.disguise.row_units = d.disguise.column_units = 30;
  d.add_leaders(1, 5);
  if (d.random.chance(0.5)) add_constraints(d, 2, d.share(0.05, 0.15));
  d.fill();
}

void lone(Draft& d) {
  d.disguise.unit = 1;
  d.disguise.lone_rows = std::min<Index>(d.share(0.005, 0.2), 80);
  d.disguise.lone_value = d.random.sign();
  d.disguise.keeps_lone_columns = d.random.chance(0.7);
  d.disguise.drops_boundary_rows = d.random.chance(0.5);
  if (d.random.chance(0.15)) d.disguise.penalty_rows = d.share(0.02, 0.1);
  d.add_leaders(1, 5);
  if (d.random.chance(0.3)) add_constraints(d, 2, d.share(0.05, 0.15));
  d.fill();
}

void mixed_units(Draft& d) {
  const Index sides = d.random.below(4);
  if (sides != 0) d.disguise.row_units = d.random.log_uniform(1e2, 1e8);
  if (sides != 1) d.disguise.column_units = d.random.log_uniform(1e2, 1e8);
  if (d.random.chance(0.5)) d.disguise.fields = d.random.between(2, 5);
  d.add_leaders(1, 5);
  if (d.random.chance(0.3)) add_constraints(d, d.random.between(1, 2), d.share(0.05, 0.15));
  d.fill();
}

/// Central differences for convection and diffusion, whose vectors grow by `span` over the points.
Stencil windy_stencil(Draft& d, Index points, double diffusion, double span) {
  const double grading = std::min(std::pow(span, 1 / static_cast<double>(points)), 4.0);
  const Complex phase = d.disguise.is_complex ? std::polar(1.0, d.random.uniform(-1, 1)) : 1;
  return {points, diffusion * grading * phase, diffusion / grading * phase};
}

void non_normal(Draft& d) {
  d.extent = std::min(d.extent, 200.0);
  const Index kind = d.random.below(4);
  d.add_leaders(kind == 0 ? 2 : 0, 3);
  if (kind == 0) {
    d.disguise.shear = d.random.log_uniform(1, 6);
  } else if (kind == 1) {
    for (Index k = d.random.between(1, 4); k > 0; --k) {
      const Complex z{d.next().real(), d.random.log_uniform(0.1, 30)};
      d.add(jordan_pair(z, 1, 1, d.random.log_uniform(10, 1e3)));
    }
  } else if (kind == 2) {
    std::vector<Complex> values(d.random.between(3, 7));
    const double spacing = d.random.log_uniform(0.05, 0.3);
    for (Complex& value : values) value = std::exchange(d.front, d.front - spacing);
    d.add(bidiagonal(values, d.random.log_uniform(0.5, 2)));
  } else {
    const Index points = d.random.between(10, 30);
    const Stencil stencil = windy_stencil(d, points, 3, d.random.log_uniform(1e2, 1e6));
    d.add(led_from_front(d, [&](double growth) { return ungraded_toeplitz(growth, stencil); }));
  }
  d.fill();
}

void advection(Draft& d) {
  d.may_have_masses = false;
  d.disguise.layers = d.random.one_of<Index>({0, 2});  // the stencil itself is irreducible
  const bool is_plane = d.random.chance(0.5);
  const Index lines = is_plane ? side_of(d.wanted_size, 2) - 1 : 1;
  const Index points = d.wanted_size / lines;
  const double diffusion = std::pow(static_cast<double>(points), 2) / d.random.log_uniform(10, 300);
  const Stencil x = windy_stencil(d, points, diffusion, d.random.log_uniform(1e3, 1e80));
  Stencil y = windy_stencil(d, lines, diffusion, d.random.log_uniform(1, 1e10));
  if (d.random.chance(0.15)) y.above = -y.above;  // a cell Peclet number above 1
  d.add(led_from_front(d, [&](double growth) { return grid(growth, x, y); }));
}

void axis(Draft& d) {
  const Index kind = d.random.below(10);
  const auto add_at = [&](double real) { d.add(Complex(real, d.frequency())); };
  const auto add_waves = [&](Index count, double low, double high) {
    for (Index k = 0; k < count; ++k) d.add(Complex(0, d.random.signed_log_uniform(low, high)));
  };
  if (kind < 2) add_at(0);
  if (kind >= 2 && kind < 5) add_waves(d.random.between(2, 8), 0.1, 30);
  if (kind == 4) add_at(d.random.log_uniform(1e-8, 1e-3));
  if (kind >= 5 && kind < 9) {
    for (Index k = d.random.between(1, 3); k > 0; --k) {
      add_at(d.random.signed_log_uniform(1e-9, 1e-4));
    }
  }
  if (kind == 9) add_waves(std::min<Index>(d.share(0.1, 0.5), 150), 1, 100);
  d.front = -d.random.log_uniform(1e-3, 0.5);
  d.add_leaders(0, 3);
  d.fill();
}

struct Family {
  const char* name;
  void (*draw)(Draft&);
};

constexpr std::array<Family, 13> families{{{"plain", plain},
                                           {"complex", complex_plain},
                                           {"jordan", jordan_blocks},
                                           {"cluster", clusters},
                                           {"infinite", infinite},
                                           {"far", far_values},
                                           {"stiff", stiff},
                                           {"penalty", penalty},
                                           {"lone", lone},
                                           {"units", mixed_units},
                                           {"nonnormal", non_normal},
                                           {"advection", advection},
                                           {"axis", axis}}};

/// A family with a generator and a range of seeds of its own.
struct Annex {
  const char* name;
  Specimen (*generate)(Index size, Random& random);
};

constexpr std::array<Annex, 2> annexes{
    {{"discrete", random_map}, {"polynomial", random_polynomial}}};
constexpr std::uint64_t seeds_in_range = 1'000'000'000;

Index random_size(Random& random) {
  const double kind = random.uniform();
  return static_cast<Index>(kind < 0.15   ? random.log_uniform(20, 100)
                            : kind < 0.97 ? random.log_uniform(100, 800)
                                          : random.log_uniform(800, 4000));
}

/// B stays as it is, or becomes definite, or general and perhaps indefinite.
void choose_masses(Draft& d) {
  if (!d.may_have_masses || d.random.chance(0.4)) return;
  d.disguise.is_similarity = d.random.chance(0.4);
  const bool is_indefinite = d.random.chance(0.25);
  for (Block& block : d.blocks) {
    const double mass = d.random.log_uniform(0.5, 2);
    block = with_mass(std::move(block), is_indefinite ? d.random.sign() * mass : mass);
  }
}

}  // namespace

std::vector<std::string> family_names() {
  std::vector<std::string> names;
  names.reserve(families.size() + annexes.size());
  for (const Family& family : families) names.emplace_back(family.name);
  for (const Annex& annex : annexes) names.emplace_back(annex.name);
  return names;
}

std::string family_of(std::uint64_t seed) {
  const std::uint64_t range = seed / seeds_in_range;
  if (range > 0 && range <= annexes.size()) return annexes[range - 1].name;
  return families[seed / 2 % families.size()].name;
}

Specimen generate(const std::string& family, std::uint64_t seed, std::optional<Index> size) {
  Random random(Random(seed).bits());
  const Index wanted_size = size.value_or(random_size(random));
  for (const Annex& annex : annexes) {
    if (family == annex.name) return annex.generate(wanted_size, random);
  }
  const auto found = std::find_if(families.begin(), families.end(),
                                  [&](const Family& known) { return family == known.name; });
  if (found == families.end()) throw std::invalid_argument("there is no family '" + family + "'");
  Draft d{{}, random, wanted_size};
  d.front = random.chance(0.6) ? -random.log_uniform(1e-3, 0.5) : random.log_uniform(1e-3, 1);
  d.extent = random.log_uniform(30, 1e3);
  d.disguise.layers = random.between(2, 3);
  d.disguise.shuffles = true;
  d.disguise.is_complex = random.chance(0.12);
  if (random.chance(0.25)) d.disguise.unit = random.log_uniform(1e-6, 1e6);
  found->draw(d);
  choose_masses(d);
  return build(d, random);
}

}  // namespace rakes::gauntlet
