// Which parts of the plane have been shown to hold no missed eigenvalue.
//
// A disc that is cleared stays so: every relation from the same start block speaks of the same
// event. A survey halves the plane into cells until each lies within one disc, or is open.
#pragma once

#include <functional>
#include <vector>

#include "certificate/bound.hpp"
#include "region/zone.hpp"

namespace rakes::certificate {

/// A cleared disc or square.
struct Patch {
  Complex centre;
  /// Of a square, half its width.
  double radius = 0;
  bool is_square = false;

  bool holds(Complex z) const;
};

/// The cells of a zone that are not cleared.
struct Survey {
  /// More steps can clear these.
  std::vector<region::Task> open;
  /// Here the errors of the relation keep the bound up, so more steps do not help.
  std::vector<region::Task> blocked;
  /// Whether a part of the zone was left to a hole.
  bool has_holes = false;

  bool is_clear() const { return open.empty() && blocked.empty() && !has_holes; }
};

/// What a survey knows of the spectrum. It only saves work.
struct Landmarks {
  /// A cell that is large beside its distance to one of these is halved without a look.
  std::vector<region::Disc> values;
  /// Places that are known not to clear.
  std::vector<region::Disc> holes;
};

class ExclusionMap {
 public:
  /// The largest modulus that a zone may reach.
  static constexpr double extent = 0x1p64;
  /// Takes a centre, and the radius that would be enough.
  using Bound = std::function<Reach(Complex, double)>;

  /// How near to an eigenvalue at z a zone may reach, unless that value is locked.
  static double resolution(Complex z);

  explicit ExclusionMap(std::vector<Patch> patches = {}) : patches_(std::move(patches)) {}

  /// Clears what the bound allows within the zone, and lists the rest.
  Survey survey(const region::Zone& zone, const Landmarks& landmarks, const Bound& bound,
                double threshold);
  /// Clears a disc about z if the bound allows.
  bool try_clearing(Complex z, const Bound& bound);

  /// For a mirrored zone, only the upper half-plane is recorded.
  bool is_cleared(Complex z) const;
  /// Forgets each patch that holds z.
  void reopen(Complex z);
  const std::vector<Patch>& patches() const { return patches_; }

 private:
  std::vector<Patch> patches_;
};

}  // namespace rakes::certificate
