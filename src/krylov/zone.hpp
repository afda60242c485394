// The order of the wanted eigenvalues, and the part of the plane that must hold no others.
#pragma once

#include <algorithm>
#include <rakes/options.hpp>

#include "krylov/types.hpp"

namespace rakes::krylov {

/// Ranks points: the lower the key, the more wanted. A key changes by no more than the distance
/// moved, which lets one value stand for a whole cell of the plane.
struct Ordering {
  Which which = Which::rightmost;
  Complex target;
  Rectangle box;

  double key(Complex z) const {
    switch (which) {
      case Which::rightmost:
        return -z.real();
      case Which::leftmost:
        return z.real();
      case Which::nearest:
        return modulus(z - target);
      case Which::largest:
        return -modulus(z);
      case Which::region:
        break;
    }
    return std::max({box.min_re - z.real(), z.real() - box.max_re, box.min_im - z.imag(),
                     z.imag() - box.max_im});
  }

  /// Whether conjugates always tie.
  bool is_symmetric() const {
    return which != Which::region && (which != Which::nearest || target.imag() == 0);
  }
  /// Whether the wanted values may lie anywhere out to the radius.
  bool is_unbounded() const { return which != Which::region && which != Which::nearest; }
};

/// The points with a key up to `level` and a modulus up to `radius`.
struct Zone {
  Ordering ordering;
  double level = infinity;
  double radius = infinity;
  /// A real basis sees z and its conjugate alike, so the zone includes its mirror image.
  bool is_mirrored = false;

  double key(Complex z) const {
    return is_mirrored ? std::min(ordering.key(z), ordering.key(std::conj(z))) : ordering.key(z);
  }
  /// Negative inside, and never more than the distance to the boundary.
  double margin(Complex z) const { return std::max(key(z) - level, modulus(z) - radius); }
};

/// A place where more work is needed.
struct Task {
  Complex place;
  /// The natural logarithm of the factor by which the residual or the bound there must shrink.
  double excess = 0;
};

}  // namespace rakes::krylov
