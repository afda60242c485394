// One scaling resolves eigenvalues over only so many decades. A stiff pencil is therefore searched
// in rings around zero, each with a unit of its own.
#pragma once

#include <limits>
#include <vector>

#include "space/scaled_pencil.hpp"

namespace rakes::problem {

/// The eigenvalues with inner < |z| <= outer, and zero if `inner` is.
struct Band {
  /// A power of two.
  double unit = 1;
  double inner = 0;
  double outer = std::numeric_limits<double>::infinity();

  bool holds(double modulus) const { return modulus <= outer && (modulus > inner || inner == 0); }
};

/// The sizes of the rows of A over those of B, for the rows where neither is zero.
struct RowRatios {
  double least = std::numeric_limits<double>::infinity();
  double most = 0;

  void add(double a, double b);
};

/// From the inside out. Unless the ratios stray far from the typical one, there is one band.
/// For a map, `circle` is the radius of the unit circle. All within it needs one band only.
std::vector<Band> bands_of(RowRatios ratios, double typical, double circle = 0);

/// The two bands of these units, which are powers of two.
std::vector<Band> two_bands(double low, double high);

/// Two bands round differently, so a value on their edge could fall to both or to neither. Given
/// the moduli that the band searched first has found, this is a place for its edge far from them:
/// the same, or a little way into that band.
double edge_clear_of(std::vector<double> moduli, double edge, bool is_outer);

/// The `circle` of the pencil, in the user's units: zero unless it is a map.
double unit_circle_of(const space::ScaledPencil& pencil);

/// Collective. In the user's units.
std::vector<Band> bands_of(const space::ScaledPencil& pencil);

}  // namespace rakes::problem
