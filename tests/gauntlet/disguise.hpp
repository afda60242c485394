// From a block-diagonal pencil to a stored one that does not show its blocks.
#pragma once

#include "gauntlet/blocks.hpp"
#include "gauntlet/random.hpp"

namespace rakes::gauntlet {

/// Joins two groups without mixing their scales, so that the pencil is irreducible.
struct Link {
  Group from;
  Group to;
  /// Rows and columns of `from`, times about this, are added to those of `to`.
  double size = 1;
  /// If so, similarities of that size go both ways instead, and B = I stays.
  bool is_similarity = false;
};

/// The members are in the order in which they act. The defaults change nothing.
struct Disguise {
  /// The size of the entries of a triangular similarity, which couples neighbouring blocks.
  double shear = 0;
  std::vector<Link> links;
  /// Layers of rotations between neighbours. Each widens the band of Q and of Z by one.
  Index layers = 0;
  bool is_complex = false;
  /// Whether Z is the inverse of Q.
  bool is_similarity = true;

  /// The factor of A.
  double unit = 1;
  /// The factor of the rows of the stiff group.
  double stiff_row_unit = 1;
  /// Rows and columns are scaled by up to this factor, or its inverse.
  double row_units = 1;
  double column_units = 1;
  /// If not zero, there are only so many different units of each kind.
  Index fields = 0;

  /// Further unknowns, coupled to the rest in A and B, with the penalty on A's diagonal.
  Index penalty_rows = 0;
  double penalty = 1e30;
  /// Further rows that hold only `lone_value` in A and 1 in B.
  Index lone_rows = 0;
  double lone_value = 1;
  bool keeps_lone_columns = true;
  bool drops_boundary_rows = false;

  /// Whether the blocks are mixed in a random order, and the unknowns renumbered.
  bool shuffles = false;
};

struct Design {
  std::vector<Block> blocks;
  Disguise disguise;

  /// Without the boundary rows of the disguise.
  Index size() const;
};

/// Works in long double and rounds once. That rounding error is taken back through the disguise to
/// the blocks, where it gives the uncertainty of each value.
Specimen build(Design design, Random& random);

/// A diagonal matrix polynomial. Of the disguise, the mixing, the units and the shuffling apply.
struct PolynomialDesign {
  /// The mass times the product of z - root.
  struct Scalar {
    double mass;
    std::vector<Complex> roots;
  };

  Index degree = 2;
  std::vector<Scalar> scalars;
  Disguise disguise;
};

/// The same for a polynomial. Real scalars and a unitary similarity give Hermitian coefficients.
Specimen build(PolynomialDesign design, Random& random);

}  // namespace rakes::gauntlet
