// Seeded sparse matrices for the tests of the frontal LU.
#pragma once

#include <random>

#include "frontal/lu.hpp"

namespace rakes::frontal::testing {

using Random = std::mt19937_64;

template <class T>
T gaussian(Random& random) {
  std::normal_distribution<double> normal;
  if constexpr (parts<T> == 1) {
    return normal(random);
  } else {
    const double real = normal(random);
    return {real, normal(random)};
  }
}

template <class T>
struct Sparse {
  explicit Sparse(Id order) : rows(order) {}

  Id order() const { return static_cast<Id>(rows.size()); }
  void add(Id i, Id j, T value) { rows[i].emplace_back(j, value); }

  /// The pattern is valid until the next call.
  Pattern compress() {
    offsets.assign(1, 0);
    columns.clear();
    values.clear();
    for (const auto& row : rows) {
      for (const auto& [j, value] : row) {
        columns.push_back(j);
        values.push_back(value);
      }
      offsets.push_back(columns.size());
    }
    return {offsets, columns};
  }

  std::vector<std::vector<std::pair<Id, T>>> rows;
  std::vector<std::size_t> offsets;
  std::vector<Id> columns;
  std::vector<T> values;
};

/// A five-point stencil of full blocks. With `has_pressure`, the last unknown of each point couples
/// to the others alone.
template <class T>
Sparse<T> grid(Id side, Id unknowns, bool has_pressure, Random& random) {
  Sparse<T> a(side * side * unknowns);
  const auto couple = [&](Id p, Id q) {
    for (Id i = 0; i < unknowns; ++i) {
      for (Id j = 0; j < unknowns; ++j) {
        if (has_pressure && i + 1 == unknowns && j == i) continue;
        a.add(p * unknowns + i, q * unknowns + j,
              gaussian<T>(random) + T(p == q && i == j ? 4 : 0));
      }
    }
  };
  for (Id p = 0; p < side * side; ++p) {
    couple(p, p);
    for (const Id q : {p % side + 1 < side ? p + 1 : p, p + side < side * side ? p + side : p}) {
      if (q == p) continue;
      couple(p, q);
      couple(q, p);
    }
  }
  return a;
}

}  // namespace rakes::frontal::testing
