#include "region/zone.hpp"

namespace rakes::region {
namespace {

/// A rectangle around the points whose key is at most the level.
Rectangle hull_of(const Ordering& ordering, double level) {
  const Rectangle& box = ordering.box;
  const Complex z = ordering.target;
  switch (ordering.which) {
    case Which::rightmost:
      return {-level, infinity, -infinity, infinity};
    case Which::leftmost:
      return {-infinity, level, -infinity, infinity};
    case Which::nearest:
      return {z.real() - level, z.real() + level, z.imag() - level, z.imag() + level};
    case Which::region:
      return {box.min_re - level, box.max_re + level, box.min_im - level, box.max_im + level};
    case Which::largest:
      break;
  }
  return {-infinity, infinity, -infinity, infinity};
}

}  // namespace

std::optional<Rectangle> Zone::clip(Complex centre, double half_width) const {
  const auto may_meet = [&](Complex z) { return ordering.least_key(z, half_width) <= level; };
  if (modulus(clamped(0, centre, half_width)) > radius ||
      modulus(centre) + std::sqrt(2.0) * half_width < inner_radius ||
      (is_mirrored && centre.imag() + half_width <= 0) ||
      !(may_meet(centre) || (is_mirrored && may_meet(std::conj(centre))))) {
    return std::nullopt;
  }
  Rectangle hull = hull_of(ordering, level);
  if (is_mirrored) {
    hull = {hull.min_re, hull.max_re, std::max({hull.min_im, -hull.max_im, 0.0}),
            std::max(hull.max_im, -hull.min_im)};
  }
  const Rectangle box{std::max({hull.min_re, centre.real() - half_width, -radius}),
                      std::min({hull.max_re, centre.real() + half_width, radius}),
                      std::max({hull.min_im, centre.imag() - half_width, -radius}),
                      std::min({hull.max_im, centre.imag() + half_width, radius})};
  if (box.min_re > box.max_re || box.min_im > box.max_im) return std::nullopt;
  return box;
}

}  // namespace rakes::region
