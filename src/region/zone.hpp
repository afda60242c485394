// The part of the plane that must hold no eigenvalues but the wanted ones.
#pragma once

#include <optional>
#include <vector>

#include "region/ordering.hpp"

namespace rakes::region {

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
  /// A rectangle that holds what the square has of the zone, or of its upper half if it is
  /// mirrored. Empty only if that is nothing.
  std::optional<Rectangle> clip(Complex centre, double half_width) const;

  /// Leaves out the ordering.
  template <class Archive>
  void persist(Archive& archive) {
    archive(level, radius, is_mirrored, inner_radius);
  }
};

/// A place that is known to within a radius.
struct Disc {
  Complex centre;
  double radius = 0;

  bool holds(Complex z) const { return std::norm(z - centre) <= radius * radius; }

  template <class Archive>
  void persist(Archive& archive) {
    archive(centre, radius);
  }
};

/// A place where more work is needed.
struct Task {
  Complex place;
  /// The natural logarithm of the factor by which the residual or the bound there must shrink.
  double excess = 0;
};

/// Of at least one task.
inline const Task& worst_of(const std::vector<Task>& tasks) {
  return *std::max_element(tasks.begin(), tasks.end(),
                           [](const Task& x, const Task& y) { return x.excess < y.excess; });
}

}  // namespace rakes::region
