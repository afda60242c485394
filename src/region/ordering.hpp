// The order in which eigenvalues are wanted.
#pragma once

#include <algorithm>
#include <complex>
#include <functional>
#include <limits>
#include <rakes/options.hpp>

namespace rakes::region {

using Complex = std::complex<double>;

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// |z|, without the care for overflow that makes std::abs slow.
inline double modulus(Complex z) { return std::sqrt(std::norm(z)); }

/// The point nearest to z of the square around `centre`.
inline Complex clamped(Complex z, Complex centre, double half_width) {
  return {std::clamp(z.real(), centre.real() - half_width, centre.real() + half_width),
          std::clamp(z.imag(), centre.imag() - half_width, centre.imag() + half_width)};
}

/// Ranks points: the lower the key, the more wanted. A key changes by no more than the distance
/// moved, which lets one value stand for a whole cell of the plane.
struct Ordering {
  Which which = Which::rightmost;
  Complex target;
  Rectangle box;
  /// The caller's key, in place of all that. Nothing is known of it, so it serves no bound.
  std::function<double(Complex)> custom = nullptr;

  double key(Complex z) const {
    if (custom) return custom(z);
    switch (which) {
      case Which::rightmost:
        return -z.real();
      case Which::leftmost:
        return z.real();
      case Which::nearest:
        return std::abs(z - target);
      case Which::largest:
        return -std::abs(z);
      case Which::region:
        break;
    }
    return std::max({box.min_re - z.real(), z.real() - box.max_re, box.min_im - z.imag(),
                     z.imag() - box.max_im});
  }

  /// The least key in the square around z.
  double least_key(Complex z, double half_width) const {
    if (which == Which::nearest) return modulus(clamped(target, z, half_width) - target);
    if (which == Which::largest)
      return -modulus({std::abs(z.real()) + half_width, std::abs(z.imag()) + half_width});
    return key(z) - half_width;
  }

  /// Where the wanted values lie at an end of the spectrum, the direction in which they are more
  /// wanted. Otherwise zero.
  Complex normal(Complex z) const {
    if (which == Which::largest) return z == 0.0 ? 0 : z / modulus(z);
    return which == Which::rightmost ? 1 : which == Which::leftmost ? -1 : 0;
  }

  /// The direction from z, turned well away from the bulk of the spectrum. There the resolvent of a
  /// non-normal pencil is huge, long before the Ritz values show it.
  Complex keeping_wanted(Complex z, Complex direction) const {
    const Complex out = normal(z);
    if (out == 0.0) return direction;
    const Complex turned = direction / out;
    return out * std::polar(1.0, std::atan2(turned.imag(), std::abs(turned.real())) / 2);
  }

  /// The largest modulus in the box.
  double furthest_corner() const {
    return std::hypot(std::max(-box.min_re, box.max_re), std::max(-box.min_im, box.max_im));
  }

  /// How far out the target or the box lies. Zero for the other orders.
  double distance_from_zero() const {
    const bool has_place = which == Which::nearest || which == Which::region;
    return has_place && !custom ? std::max(key(0), 0.0) : 0;
  }

  /// Whether conjugates always tie.
  bool is_symmetric() const {
    return !custom && which != Which::region && (which != Which::nearest || target.imag() == 0);
  }
};

}  // namespace rakes::region
