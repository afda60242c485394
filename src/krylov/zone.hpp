// The part of the plane that must hold no eigenvalues but the wanted ones.
#pragma once

#include <algorithm>

#include "krylov/types.hpp"

namespace rakes::krylov {

using claim::clamped;
using claim::Ordering;

/// The points with a key up to `level` and a modulus from `inner_radius` to `radius`.
struct Zone {
  Ordering ordering;
  double level = infinity;
  double radius = infinity;
  /// A real basis sees z and its conjugate alike, so the zone includes its mirror image.
  bool is_mirrored = false;
  double inner_radius = 0;

  double key(Complex z) const {
    return is_mirrored ? std::min(ordering.key(z), ordering.key(std::conj(z))) : ordering.key(z);
  }
  /// Negative inside, and never more than the distance to the boundary.
  double margin(Complex z) const {
    const double hollow = inner_radius > 0 ? inner_radius - modulus(z) : -infinity;
    return std::max({key(z) - level, modulus(z) - radius, hollow});
  }
  /// False only if the square around z lies wholly outside.
  bool may_meet(Complex z, double half_width) const {
    return modulus(clamped(0, z, half_width)) <= radius &&
           modulus(z) + std::sqrt(2.0) * half_width >= inner_radius &&
           (ordering.least_key(z, half_width) <= level ||
            (is_mirrored && ordering.least_key(std::conj(z), half_width) <= level));
  }
};

/// A place where more work is needed.
struct Task {
  Complex place;
  /// The natural logarithm of the factor by which the residual or the bound there must shrink.
  double excess = 0;

  template <class Archive>
  void persist(Archive& archive) {
    archive(place, excess);
  }
};

/// Of at least one task.
inline const Task& worst_of(const std::vector<Task>& tasks) {
  return *std::max_element(tasks.begin(), tasks.end(),
                           [](const Task& x, const Task& y) { return x.excess < y.excess; });
}

}  // namespace rakes::krylov
