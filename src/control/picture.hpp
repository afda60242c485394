// What a set of Ritz values says about the question.
#pragma once

#include "certificate/exclusion_map.hpp"
#include "control/selection.hpp"

namespace rakes::control {

struct Picture {
  /// The locked values come first.
  std::vector<RitzValue> values;
  /// Whether each may be an eigenvalue within the radius.
  std::vector<bool> is_plausible;
  /// The distance from each to its neighbours, past the few copies that a block can show.
  std::vector<double> spacing;
  Selection selection;
  /// The wanted values, and those so close to the zone that they must be locked to clear it.
  std::vector<bool> is_needed;

  std::size_t size() const { return values.size(); }
  /// Whether a value stands for one eigenvalue or cluster, rather than for a part of the spectrum.
  bool is_resolved(std::size_t i) const;
  /// Where its eigenvalue, or that part of the spectrum, lies.
  region::Disc blur_of(std::size_t i) const;
  /// A disc that holds a resolved value with its copies, and no other.
  region::Disc hole_of(std::size_t i) const;
  /// The plausible values that are not locked, with or without the resolved ones.
  std::vector<region::Disc> spectrum(bool includes_resolved) const;

  template <class Archive>
  void persist(Archive& archive) {
    archive(values, is_plausible, selection);
  }
};

/// A value that is surely finite widens the default radius, once it has converged or, with
/// `trusts_rough`, is known to two digits.
Picture assess(const Request& request, Goal goal, const certificate::ExclusionMap& map,
               std::vector<RitzValue> values, bool trusts_rough);

/// The residual at which locking a value disturbs nothing.
double settled_residual(const RitzValue& value, double tolerance);

}  // namespace rakes::control
