#include "certificate/exclusion_map.hpp"

#include <algorithm>
#include <array>

#include "tuning/tuning.hpp"

namespace rakes::certificate {
namespace {

using region::modulus;

/// The centre, the middles of the edges, and last the four corners.
std::array<Complex, 9> points_of(const Rectangle& box) {
  const double x = (box.min_re + box.max_re) / 2;
  const double y = (box.min_im + box.max_im) / 2;
  return {{{x, y},
           {box.min_re, y},
           {box.max_re, y},
           {x, box.min_im},
           {x, box.max_im},
           {box.min_re, box.min_im},
           {box.min_re, box.max_im},
           {box.max_re, box.min_im},
           {box.max_re, box.max_im}}};
}

class Surveyor {
 public:
  Surveyor(std::vector<Patch>& patches, const region::Zone& zone, const Landmarks& landmarks,
           const ExclusionMap::Bound& bound, double threshold)
      : patches_(patches),
        zone_(zone),
        landmarks_(landmarks),
        bound_(bound),
        passing_(tuning::survey.passing_share * threshold),
        rounding_(std::isfinite(zone.level) ? 8 * region::epsilon * std::abs(zone.level) : 0) {}

  /// `near` lists those of the first `known` patches that may meet the cell.
  void visit(Complex centre, double half_width, std::vector<std::size_t> near, std::size_t known) {
    const std::optional<Rectangle> box = zone_.clip(centre, half_width);
    if (!box) return;
    const std::array<Complex, 9> points = points_of(*box);
    const double size = modulus(points.back() - points.front());
    for (; known < patches_.size(); ++known) near.push_back(known);
    const auto is_far = [&](std::size_t i) {
      const Complex offset = patches_[i].centre - points.front();
      return std::max(std::abs(offset.real()), std::abs(offset.imag())) > patches_[i].radius + size;
    };
    near.erase(std::remove_if(near.begin(), near.end(), is_far), near.end());
    if (is_settled(points, size, near)) return;
    const double h = half_width / 2;
    for (const Complex offset : {Complex(h, h), Complex(h, -h), Complex(-h, h), Complex(-h, -h)}) {
      visit(centre + offset, h, near, known);
    }
  }

  Survey survey;

 private:
  /// Clears or lists a cell with this half-diagonal. False if it should be halved instead.
  bool is_settled(const std::array<Complex, 9>& points, double size,
                  const std::vector<std::size_t>& near) {
    const auto covers = [&](const auto& convex) {
      return std::all_of(points.end() - 4, points.end(),
                         [&](Complex z) { return convex.holds(z); });
    };
    const std::vector<region::Disc>& holes = landmarks_.holes;
    if (std::any_of(near.begin(), near.end(), [&](std::size_t i) { return covers(patches_[i]); }))
      return true;
    if (std::any_of(holes.begin(), holes.end(), covers)) return survey.has_holes = true;

    if (++cells_ > tuning::survey.cells) {
      survey.blocked.push_back({points.front(), 0});
      return true;
    }
    const bool is_finest = size <= ExclusionMap::resolution(points.front()) / 16;
    const auto is_open = [&](Complex z) {
      return zone_.margin(z) <= rounding_ &&
             std::none_of(near.begin(), near.end(),
                          [&](std::size_t i) { return patches_[i].holds(z); }) &&
             std::none_of(holes.begin(), holes.end(), [&](const auto& h) { return h.holds(z); });
    };
    const auto* const open = std::find_if(points.begin(), points.end(), is_open);
    if (!is_finest && (open == points.end() || is_coarse(points.front(), size))) return false;

    const Complex z = open == points.end() ? points.front() : *open;
    const Reach reach = bound_(z, std::min(2 * zone_.radius, enough_about(z)));
    cells_ += 100;
    if (reach.radius > 0) {
      if (covers(patches_.emplace_back(Patch{z, reach.radius}))) return true;
      if (!is_finest) return false;
    }
    const bool is_blocked = reach.radius > 0 || reach.noise >= reach.residual;
    // The errors far out say nothing of what more steps could do further in.
    if (is_blocked && !is_finest && size >= modulus(points.front())) return false;
    const double excess = std::log((reach.residual + reach.noise) / passing_);
    (is_blocked ? survey.blocked : survey.open)
        .push_back({z, std::clamp(excess, 0.0, -std::log(region::epsilon))});
    return true;
  }

  bool is_coarse(Complex centre, double size) const {
    return std::any_of(landmarks_.values.begin(), landmarks_.values.end(), [&](const auto& value) {
      return size > value.radius && std::norm(value.centre - centre) < 2 * size * size;
    });
  }

  /// A disc of this radius about a point of a bounded zone holds all of it.
  double enough_about(Complex z) const {
    const Rectangle all = zone_.clip(0, ExclusionMap::extent).value_or(Rectangle{});
    return modulus({std::max(z.real() - all.min_re, all.max_re - z.real()),
                    std::max(z.imag() - all.min_im, all.max_im - z.imag())});
  }

  std::vector<Patch>& patches_;
  const region::Zone& zone_;
  const Landmarks& landmarks_;
  const ExclusionMap::Bound& bound_;
  double passing_;
  double rounding_;  ///< of a key on the boundary
  tuning::Index cells_ = 0;
};

}  // namespace

bool Patch::holds(Complex z) const {
  const Complex offset = z - centre;
  if (is_square) return std::max(std::abs(offset.real()), std::abs(offset.imag())) <= radius;
  return std::norm(offset) <= radius * radius;
}

double ExclusionMap::resolution(Complex z) {
  const double share = tuning::survey.resolution;
  return share * (modulus(z) + std::sqrt(share));
}

Survey ExclusionMap::survey(const region::Zone& zone, const Landmarks& landmarks,
                            const Bound& bound, double threshold) {
  Surveyor surveyor(patches_, zone, landmarks, bound, threshold);
  surveyor.visit(0, extent, {}, 0);
  return std::move(surveyor.survey);
}

bool ExclusionMap::try_clearing(Complex z, const Bound& bound) {
  const double radius = bound(z, region::infinity).radius;
  if (radius > 0) patches_.push_back({z, radius});
  return radius > 0;
}

bool ExclusionMap::is_cleared(Complex z) const {
  return std::any_of(patches_.begin(), patches_.end(),
                     [&](const Patch& patch) { return patch.holds(z); });
}

void ExclusionMap::reopen(Complex z) {
  patches_.erase(std::remove_if(patches_.begin(), patches_.end(),
                                [&](const Patch& patch) { return patch.holds(z); }),
                 patches_.end());
}

}  // namespace rakes::certificate
