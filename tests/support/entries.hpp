// Small test matrices. Every rank builds the same list of entries.
#pragma once

#include <complex>
#include <cstdint>
#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <random>
#include <vector>

#include "space/small.hpp"

namespace rakes::test {

using Complex = std::complex<double>;
using Index = std::ptrdiff_t;
using Dense = space::Small<Complex>;
using Random = std::mt19937_64;

struct Entries {
  struct Entry {
    Index row;
    Index column;
    Complex value;
  };
  Index size = 0;
  std::vector<Entry> list = {};

  void add(Index row, Index column, Complex value) { list.push_back({row, column, value}); }
  /// Collective. Complex only if an entry is.
  Matrix matrix() const;
  Dense dense() const;
};

/// A pencil, as lists of entries.
struct Problem {
  Entries a;
  Entries b;

  Pencil pencil() const { return {a.matrix(), b.matrix()}; }
};

Entries diagonal(const std::vector<Complex>& values);
Entries identity(Index size);
Entries tridiagonal(Index size, double below, double on, double above);
Entries from_dense(const Dense& matrix);
Entries from_rows(const std::vector<std::vector<double>>& rows);
/// Collective. The whole of a distributed matrix.
Entries gathered(const Matrix& matrix);

/// The block-diagonal sum.
Entries operator+(Entries upper, const Entries& lower);
Problem operator+(const Problem& upper, const Problem& lower);
Entries operator*(double factor, Entries entries);

/// With B = I.
Problem standard(const Entries& a);
/// The problem with 2000 more eigenvalues, evenly spread over the real interval, so that it meets
/// the Krylov iteration proper.
Problem padded(const Problem& problem, double from, double to);

/// The problem with the 200 more eigenvalues -k^2 - 4, which are quicker to rule out.
Problem damped(const Problem& problem);

Dense gaussian(Index rows, Index columns, bool is_complex, Random& random);
Dense orthogonal(Index size, Random& random);
/// (Q A Z, Q B Z) for random real orthogonal Q and Z.
Problem mixed(const Problem& problem, Random& random);
/// A and B dense and Gaussian, B near the identity.
Problem random_problem(Index size, bool is_complex, Random& random);

/// A saddle-point pencil: the last quarter of the rows are constraints, so the index is 2.
Problem constrained(const Problem& problem);

/// Options that leave the whole question to the iteration.
inline Options iterating() {
  Options options;
  options.dense = rakes::Dense::never;
  return options;
}

}  // namespace rakes::test
