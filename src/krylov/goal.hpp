// What the iteration still has to do: converge the wanted values, and clear the zone around them.
#pragma once

#include <functional>
#include <vector>

#include "krylov/coverage.hpp"
#include "krylov/selection.hpp"

namespace rakes::krylov {

/// The chance that a certificate misses a given eigenvalue, over all passes.
inline constexpr double miss_probability = 1e-6;

struct Assessment {
  /// The locked values, then those of the active pair.
  std::vector<RitzValue> values;
  Selection selection;
  /// The wanted values, and those so close to the zone that they must be locked to clear it.
  std::vector<std::size_t> needed;
  /// Whether each value may be an eigenvalue within the radius.
  std::vector<bool> is_plausible;
  /// The needed values that have not converged far enough.
  std::vector<Task> unconverged;
  /// There are too few values, and no bound to show that there are no more.
  bool lacks_values = false;
  /// More steps with the far pole are needed to see whether the radius is too small.
  bool is_looking_far = false;
  Survey survey;
  /// Estimates the norm of the resolvent at a point. The driver sets it.
  std::function<double(Complex)> resolvent_norm;

  bool is_needed(std::size_t i) const {
    return std::binary_search(needed.begin(), needed.end(), i);
  }
  /// Whether a cell is left that is not merely the hole around a needed value.
  bool has_stray_gap() const;
  /// Where the bound is worst, if it is not low enough everywhere.
  std::optional<Complex> worst_place() const;
  /// Whether more steps of this pass would help.
  bool has_work() const {
    return lacks_values || is_looking_far || !unconverged.empty() || !survey.open.empty();
  }

  /// Leaves out the zone's ordering and the resolvent.
  template <class Archive>
  void persist(Archive& archive) {
    Zone& zone = selection.zone;
    archive(values, selection.wanted, zone.level, zone.radius, zone.is_mirrored, zone.inner_radius,
            selection.overflows, needed, is_plausible, unconverged, lacks_values, is_looking_far,
            survey.open, survey.deferred);
  }
};

class Goal {
 public:
  explicit Goal(const Settings& settings)
      : settings_(settings),
        converges_fully_(settings.scrutiny == Scrutiny::certify),
        pass_(settings.earlier_passes) {}

  /// Call for each new start vector.
  void begin_pass(bool has_ended_pass);
  int passes() const { return pass_; }
  /// `bound` is used only if the settings say so.
  Assessment assess(std::vector<RitzValue> values, const Bound& bound);

  bool has_converged(const RitzValue& value) const;
  /// Whether the value has converged so far that locking it disturbs nothing.
  bool is_settled(const RitzValue& value) const;
  /// Asks for residuals smaller by this factor during the rest of the pass. False if they are far
  /// below rounding level already.
  bool tighten(double factor);
  /// From now on converges to rounding level, as a certificate does: an estimate has misled.
  void distrust_estimates() { converges_fully_ = true; }

  /// Call when a value is locked or unlocked: its place must be cleared anew. A locked value that
  /// the map had ruled out shows that the error model failed, so then nothing cleared is kept,
  /// and the result is false.
  bool note_locked(Complex value);
  void note_unlocked(Complex value) { map_.reopen(settings_.folded(value)); }

  /// For a verdict, gives up on showing which stable value leads. False if that changes nothing.
  bool settle_for_half_plane(const Assessment& last);

  template <class Archive>
  void persist(Archive& archive) {
    archive(pass_, converges_fully_, widened_, is_looking_far_, strictness_, has_retried_,
            half_plane_only_, map_);
  }

 private:
  Thresholds thresholds() const;
  double target_residual(const RitzValue& value) const;
  bool is_surely_finite(const RitzValue& value) const;
  double radius() const { return std::max(settings_.radius, widened_); }
  void widen_radius(const std::vector<RitzValue>& values, const Bound& bound);
  void survey(Assessment& assessment, const Bound& bound);

  const Settings& settings_;
  CoverageMap map_;

  bool converges_fully_;
  double widened_ = 0;
  bool is_looking_far_ = false;
  double strictness_ = 1;
  int pass_;
  bool has_retried_ = false;
  bool half_plane_only_ = false;
};

}  // namespace rakes::krylov
