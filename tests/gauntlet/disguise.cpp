#include "gauntlet/disguise.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "gauntlet/wide_matrix.hpp"

namespace rakes::gauntlet {
namespace {

constexpr Real wide_epsilon = std::numeric_limits<Real>::epsilon();
/// The bounds are of first order.
constexpr Real safety = 2;
constexpr Real blur_roundings = 1e4;

/// The unknowns of each group, in order.
using Chains = std::map<Group, std::vector<Index>>;

struct BlockSum {
  WideMatrix a;
  WideMatrix b;
  std::vector<Block::Unknown> unknowns;
  Chains chains;
};

BlockSum sum_of(const Design& design) {
  BlockSum sum{WideMatrix(design.size()), WideMatrix(design.size()), {}, {}};
  for (const Block& block : design.blocks) {
    const Index first = sum.unknowns.size();
    for (const auto& [i, j, value] : block.a) add_to(sum.a[first + i], first + j, value);
    for (const auto& [i, j, value] : block.b) add_to(sum.b[first + i], first + j, value);
    for (const Block::Unknown& unknown : block.unknowns) {
      if (unknown.group != boundary_group) sum.chains[unknown.group].push_back(sum.unknowns.size());
      sum.unknowns.push_back(unknown);
    }
  }
  return sum;
}

/// Calls visit(i, j) for neighbours in a group: disjoint pairs, which alternate from layer to
/// layer.
template <class Visit>
void for_neighbours(const Chains& chains, Index layers, const Visit& visit) {
  for (Index layer = 0; layer < layers; ++layer) {
    for (const auto& [group, chain] : chains) {
      for (Index k = 1 + layer % 2; k < chain.size(); k += 2) visit(chain[k - 1], chain[k]);
    }
  }
}

/// Never close to a permutation.
Step rotation(Index i, Index j, bool is_complex, Random& random) {
  const Real angle = random.signed_log_uniform(0.4, 1.2);
  const Wide phase = is_complex ? std::polar<Real>(1, 2 * pi * random.uniform()) : 1;
  const Wide sine = std::sin(angle) * phase;
  return {i, j, {std::cos(angle), sine, -std::conj(sine), std::cos(angle)}};
}

Step shear(Index to, Index from, double size, Random& random) {
  return {to, from, {1, size * random.signed_log_uniform(0.5, 1), 0, 1}};
}

void add_link(const Link& link, const Chains& chains, Random& random, Equivalence& mixing) {
  const std::vector<Index>& from = chains.at(link.from);
  const std::vector<Index>& to = chains.at(link.to);
  const Index count = std::min(from.size(), to.size());
  for (Index k = 0; k < count; ++k) {
    const Index i = to[k * to.size() / count];
    const Index j = from[k * from.size() / count];
    const Step step = shear(i, j, link.size, random);
    if (link.is_similarity) {
      mixing.add_similarity(step);
      mixing.add_similarity(shear(j, i, link.size, random));
    } else {
      mixing.add(step, shear(i, j, link.size, random));
    }
  }
}

Equivalence mixing_of(const Disguise& disguise, const Chains& chains, Random& random) {
  Equivalence mixing;
  for_neighbours(chains, disguise.shear > 0 ? 2 : 0, [&](Index i, Index j) {
    mixing.add_similarity(shear(i, j, disguise.shear, random));
  });
  for (const Link& link : disguise.links) add_link(link, chains, random, mixing);
  for_neighbours(chains, disguise.layers, [&](Index i, Index j) {
    const Step step = rotation(i, j, disguise.is_complex, random);
    if (disguise.is_similarity) {
      mixing.add_similarity(step);
    } else {
      mixing.add(step, rotation(i, j, disguise.is_complex, random));
    }
  });
  return mixing;
}

std::vector<Real> random_units(Index size, double spread, Index fields, Random& random) {
  std::vector<Real> units(size);
  for (Index i = 0; i < size; ++i) {
    units[i] =
        fields > 0 && i >= fields ? units[i % fields] : random.log_uniform(1 / spread, spread);
  }
  return units;
}

struct Units {
  std::vector<Real> rows;
  std::vector<Real> columns;
};

Units units_of(const Disguise& disguise, const BlockSum& sum, Random& random) {
  Units units{random_units(sum.a.size(), disguise.row_units, disguise.fields, random),
              random_units(sum.a.size(), disguise.column_units, disguise.fields, random)};
  for (const auto& [group, chain] : sum.chains) {
    Real weight = 1;
    for (const Index i : chain) {
      weight *= sum.unknowns[i].grading;
      units.rows[i] *= weight * (group == stiff_group ? disguise.stiff_row_unit : 1);
      units.columns[i] /= weight;
    }
  }
  return units;
}

/// Scales and rounds. Returns the error of that, in the units of the argument.
WideMatrix store(WideMatrix exact, const Units& units, Real factor, Entries& stored) {
  for (Index i = 0; i < exact.size(); ++i) {
    for (auto& [j, value] : exact[i]) {
      const Real scale = factor * units.rows[i] * units.columns[j];
      stored.push_back({i, j, Complex(scale * value)});
      // The second term stands for the errors in long double, which may be no wider than double.
      const Real own_error = (stored.size() % 3 == 0 ? 8 : -8) * wide_epsilon;
      value = (Wide(stored.back().value) - scale * value) / scale + own_error * value;
    }
  }
  return exact;
}

/// The largest row sum among the rows of a block.
Real block_norm(const WideMatrix& matrix, const Block& block, Index first) {
  Real norm = 0;
  for (Index i = 0; i < block.unknowns.size(); ++i) {
    if (block.unknowns[i].group != boundary_group)
      norm = std::max(norm, norm_of(matrix[first + i]));
  }
  return norm;
}

// As in Gershgorin's theorem, whole rows of the error count, which covers copies in other blocks.
void add_truth(const Design& design, const BlockSum& sum, const WideMatrix& error_a,
               const WideMatrix& error_b, Specimen& specimen) {
  const Real unit = design.disguise.unit;
  Index first = 0;
  for (const Block& block : design.blocks) {
    const Real a = block_norm(sum.a, block, first);
    const Real b = block_norm(sum.b, block, first);
    const Real in_a = safety * block_norm(error_a, block, first) + 16 * wide_epsilon * a;
    const Real in_b = safety * block_norm(error_b, block, first) + 16 * wide_epsilon * b;
    for (const Block::Value& known : block.values) {
      const Real modulus = std::abs(known.value);
      const auto moved_by = [&](Real error) {
        const Real move = std::pow(known.gain * error, 1 / static_cast<Real>(known.order));
        return static_cast<double>(unit * (move + epsilon / 2 * modulus));
      };
      const Real error = in_a + modulus * in_b;
      specimen.spectrum.push_back(
          {Complex(unit * known.value), moved_by(error),
           moved_by(blur_roundings * std::max(error, epsilon * (a + modulus * b))), known.order});
    }
    if (block.blurred_index > 0) {
      // det(a I - z b J + E) is a^k, but for terms up to a (z b)^(k-1) E_a and (z b)^(k-1) z E_b.
      const auto k = static_cast<Real>(block.blurred_index);
      Real horizon = b > 0 && k > 1 ? a / b * std::pow(b / in_b, 1 / k) : a / in_b;
      if (k > 1) horizon = std::min(horizon, a / b * std::pow(a / in_a, 1 / (k - 1)));
      specimen.horizon = static_cast<double>(std::min<Real>(specimen.horizon, unit * horizon));
    }
    first += block.unknowns.size();
  }
}

/// Gives unknown `added` entries like those of unknown `model`, as a neighbour in a mesh has.
void couple_like(Index added, Index model, Index inner, bool in_row, Random& random,
                 Entries& entries) {
  const Index count = entries.size();
  for (Index k = 0; k < count; ++k) {
    const Entry entry = entries[k];
    if (entry.row >= inner || entry.column >= inner) continue;
    if (entry.column == model) {
      entries.push_back({entry.row, added, random.uniform(0.1, 0.3) * entry.value});
    }
    if (entry.row == model && in_row) {
      entries.push_back({added, entry.column, random.uniform(0.1, 0.3) * entry.value});
    }
  }
}

// A lone row makes the pencil block triangular. A penalty p moves the other values by O(1 / p).
void add_boundary_rows(const Disguise& disguise, Random& random, Specimen& specimen) {
  const Index inner = specimen.size;
  for (Index k = 0; k < disguise.penalty_rows + disguise.lone_rows; ++k) {
    const bool is_penalty = k < disguise.penalty_rows;
    const Index added = specimen.size++;
    const Index model = random.below(inner);
    if (is_penalty || disguise.keeps_lone_columns) {
      couple_like(added, model, inner, is_penalty, random, specimen.a);
      if (!specimen.is_standard) couple_like(added, model, inner, is_penalty, random, specimen.b);
    }
    specimen.a.push_back({added, added, is_penalty ? disguise.penalty : disguise.lone_value});
    specimen.b.push_back({added, added, is_penalty && !specimen.is_standard ? 0.5 : 1});
    specimen.is_constrained.push_back(is_penalty || disguise.drops_boundary_rows);
    if (!specimen.is_constrained.back()) specimen.spectrum.push_back({disguise.lone_value});
  }
  specimen.drops_boundary_rows = disguise.drops_boundary_rows;
}

void renumber(Random& random, Specimen& specimen) {
  std::vector<Index> number(specimen.size);
  std::iota(number.begin(), number.end(), 0);
  random.shuffle(number);
  std::vector<Entries*> matrices{&specimen.a, &specimen.b};
  for (Entries& coefficient : specimen.coefficients) matrices.push_back(&coefficient);
  for (Entries* entries : matrices) {
    for (Entry& entry : *entries) entry = {number[entry.row], number[entry.column], entry.value};
  }
  const std::vector<bool> before = specimen.is_constrained;
  for (Index i = 0; i < number.size(); ++i) specimen.is_constrained[number[i]] = before[i];
}

bool keeps_identity(const Disguise& disguise, const WideMatrix& b) {
  for (Index i = 0; i < b.size(); ++i) {
    if (b[i] != WideRow{{i, 1}}) return false;
  }
  return disguise.is_similarity && disguise.row_units == 1 && disguise.column_units == 1 &&
         disguise.stiff_row_unit == 1 &&
         std::all_of(disguise.links.begin(), disguise.links.end(),
                     [](const Link& link) { return link.is_similarity; });
}

/// The constant one first, with zeros up to the degree.
std::vector<Wide> coefficients_of(const PolynomialDesign::Scalar& scalar, Index degree) {
  std::vector<Wide> c(degree + 1);
  c[0] = scalar.mass;
  for (const Complex root : scalar.roots) {
    for (Index k = degree + 1; k-- > 0;) c[k] = (k > 0 ? c[k - 1] : 0) - Wide(root) * c[k];
  }
  const auto count = [&](Complex z) {
    return std::count(scalar.roots.begin(), scalar.roots.end(), z);
  };
  if (std::all_of(scalar.roots.begin(), scalar.roots.end(),
                  [&](Complex z) { return count(z) == count(std::conj(z)); })) {
    for (Wide& x : c) x = x.real();
  }
  return c;
}

WideMatrix hermitian_part(const WideMatrix& matrix) {
  WideMatrix part(matrix.size());
  for (Index i = 0; i < matrix.size(); ++i) {
    for (const auto& [j, value] : matrix[i]) {
      add_to(part[i], j, value / Real{2});
      add_to(part[j], i, std::conj(value) / Real{2});
    }
  }
  return part;
}

/// Takes, for each coefficient, the error in the scalar's row and the size of the rows that it is
/// mixed with. An error e moves a root of order k by the k-th root of e over the other factors.
void add_roots(const PolynomialDesign::Scalar& scalar, const std::vector<Real>& errors,
               const std::vector<Real>& sizes, Specimen& specimen) {
  const Real unit = specimen.unit;
  for (const Complex root : scalar.roots) {
    Real others = scalar.mass;
    Index order = 0;
    for (const Complex other : scalar.roots) {
      order += other == root ? 1 : 0;
      if (other != root) others *= std::abs(other - root);
    }
    const Real modulus = std::abs(root);
    Real error = 0;
    Real size = 0;
    for (Index k = errors.size(); k-- > 0;) {
      error = error * modulus + safety * errors[k] + 16 * wide_epsilon * sizes[k];
      size = size * modulus + sizes[k];
    }
    const auto moved_by = [&](Real change) {
      const Real move = std::pow(change / others, 1 / static_cast<Real>(order));
      return static_cast<double>(unit * (move + epsilon / 2 * modulus));
    };
    specimen.spectrum.push_back({Complex(unit * Wide(root)), moved_by(error),
                                 moved_by(blur_roundings * std::max(error, epsilon * size)),
                                 order});
  }
  for (Index k = scalar.roots.size() + 1; k < errors.size(); ++k) {
    const Real horizon = std::pow(scalar.mass / (safety * errors[k] + 16 * wide_epsilon * sizes[k]),
                                  1 / static_cast<Real>(k - scalar.roots.size()));
    specimen.horizon = static_cast<double>(std::min<Real>(specimen.horizon, unit * horizon));
  }
}

}  // namespace

Index Design::size() const {
  Index size = 0;
  for (const Block& block : blocks) size += block.unknowns.size();
  return size;
}

Specimen build(Design design, Random& random) {
  const Disguise& disguise = design.disguise;
  if (disguise.shuffles) random.shuffle(design.blocks);
  const BlockSum sum = sum_of(design);
  const Equivalence mixing = mixing_of(disguise, sum.chains, random);
  const Equivalence undoing = mixing.inverse();
  const Units units = units_of(disguise, sum, random);

  Specimen specimen;
  specimen.size = design.size();
  specimen.unit = disguise.unit;
  specimen.is_standard = keeps_identity(disguise, sum.b);
  const WideMatrix error_a =
      undoing.apply(store(mixing.apply(sum.a), units, disguise.unit, specimen.a));
  WideMatrix error_b(specimen.size);
  if (!specimen.is_standard) {
    error_b = undoing.apply(store(mixing.apply(sum.b), units, 1, specimen.b));
  }
  for (Index i = 0; i < specimen.size; ++i) {
    if (specimen.is_standard) specimen.b.push_back({i, i, 1});
    specimen.is_constrained.push_back(sum.unknowns[i].group == boundary_group);
  }
  add_truth(design, sum, error_a, error_b, specimen);
  add_boundary_rows(disguise, random, specimen);
  if (disguise.shuffles) renumber(random, specimen);
  return specimen;
}

Specimen build(PolynomialDesign design, Random& random) {
  const Disguise& disguise = design.disguise;
  if (disguise.shuffles) random.shuffle(design.scalars);
  const Index order = design.scalars.size();
  const BlockSum sum = sum_of({std::vector<Block>(order, jordan(0)), disguise});
  const Equivalence mixing = mixing_of(disguise, sum.chains, random);
  const Equivalence undoing = mixing.inverse();
  const Units units = units_of(disguise, sum, random);

  Specimen specimen;
  specimen.size = order;
  specimen.unit = disguise.unit;
  specimen.is_constrained.resize(order);
  std::vector<std::vector<Real>> errors(order);
  std::vector<std::vector<Real>> sizes(order);
  for (Index k = 0; k <= design.degree; ++k) {
    WideMatrix diagonal(order);
    bool is_hermitian = disguise.is_similarity && disguise.shear == 0;
    for (Index i = 0; i < order; ++i) {
      const Wide entry = coefficients_of(design.scalars[i], design.degree)[k];
      add_to(diagonal[i], i, entry);
      is_hermitian = is_hermitian && entry.imag() == 0;
    }
    const WideMatrix mixed = mixing.apply(diagonal);
    const Real factor = std::pow(Real{disguise.unit}, -static_cast<Real>(k));
    const WideMatrix error =
        undoing.apply(store(is_hermitian ? hermitian_part(mixed) : mixed, units, factor,
                            specimen.coefficients.emplace_back()));
    for (Index i = 0; i < order; ++i) {
      errors[i].push_back(norm_of(error[i]));
      sizes[i].push_back(std::max(norm_of(diagonal[i]), norm_of(mixed[i])));
    }
  }
  for (Index i = 0; i < order; ++i) add_roots(design.scalars[i], errors[i], sizes[i], specimen);
  if (disguise.shuffles) renumber(random, specimen);
  return specimen;
}

}  // namespace rakes::gauntlet
