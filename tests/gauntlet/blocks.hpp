// Pencils whose eigenvalues and their sensitivities have closed forms.
#pragma once

#include "gauntlet/specimen.hpp"

namespace rakes::gauntlet {

using Real = long double;
using Wide = std::complex<Real>;

/// A disguise mixes a row only with rows of its own group, and a column likewise.
using Group = int;
constexpr Group main_group = 0;
constexpr Group stiff_group = 1;
constexpr Group velocity_group = 2;
/// Of the multipliers of constraints of index 1, 2 or 3.
constexpr Group multiplier_group(Index index) { return 2 + static_cast<Group>(index); }
/// Of a line of a grid. The first shares the main group.
constexpr Group line_group(Index line) { return line == 0 ? 0 : 5 + static_cast<Group>(line); }
/// Penalty rows, which are never mixed.
constexpr Group boundary_group = -1;

struct Block {
  struct Term {
    Index row;
    Index column;
    Wide value;
  };
  /// An error of norm e in A - value B moves it by at most (gain e)^(1 / order).
  struct Value {
    Wide value;
    Real gain = 1;
    Index order = 1;
  };
  struct Unknown {
    Group group = main_group;
    /// After the mixing, a diagonal similarity weights it this many times as much as the one
    /// before it in its group. Mixing a graded matrix would destroy its spectrum in storage.
    Real grading = 1;
  };

  std::vector<Unknown> unknowns;
  std::vector<Term> a;  ///< terms at one position add up
  std::vector<Term> b;
  std::vector<Value> values;
  /// The index of an infinite eigenvalue that rounding will blur, or zero.
  Index blurred_index = 0;
};

/// The Jordan block of z with `coupling` above the diagonal, and B = I.
Block jordan(Complex z, Index order = 1, double coupling = 1);
/// The same for z and its conjugate, in real form. A skew other than 1 makes it non-normal.
Block jordan_pair(Complex z, Index order = 1, double coupling = 1, double skew = 1);
/// Upper bidiagonal, with distinct values.
Block bidiagonal(const std::vector<Complex>& values, double coupling);

/// A = I and B = J(0). Mixing hides that B is singular.
Block nilpotent(Index index);
/// An infinite eigenvalue of index 1 to 3 in semi-explicit form, which mixing keeps exact.
Block constraint(Index index);
/// A = [-1 1; 1 -compliance] and B = diag(1, 0), with the value 1 / compliance - 1.
Block soft_constraint(double compliance);

struct Stencil {
  Index points = 1;
  Complex below = 0;
  Complex above = 0;
};

/// A five-point operator with constant coefficients; without `y`, tridiagonal Toeplitz.
Block grid(Complex diagonal, const Stencil& x, const Stencil& y = {});
/// Tridiagonal Toeplitz, to be mixed as it is, so that no diagonal similarity makes it normal.
Block ungraded_toeplitz(Complex diagonal, const Stencil& x);
/// A simply supported, undamped beam by finite differences: [0 I; -K 0].
Block beam(Index points);
/// u' = Laplace(u) + growth u on the unit cube, by multilinear elements with `nodes` a side.
/// A has the penalty on the boundary's diagonal, and B is the whole mass matrix.
Block heat(Index nodes, Index dimension, double growth, double penalty);

/// A and B times the mass, which leaves the values alone.
Block with_mass(Block block, double mass);
Block in_group(Block block, Group group);

}  // namespace rakes::gauntlet
