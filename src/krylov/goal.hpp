// What the iteration still has to do: converge the wanted values, and clear the zone around them.
#pragma once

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
  Survey survey;

  bool is_needed(std::size_t i) const {
    return std::binary_search(needed.begin(), needed.end(), i);
  }
  /// Where the bound is worst, if it is not low enough everywhere.
  std::optional<Complex> worst_place() const;
  /// Whether more steps of this pass would help.
  bool has_work() const { return lacks_values || !unconverged.empty() || !survey.open.empty(); }
};

class Goal {
 public:
  explicit Goal(const Settings& settings)
      : settings_(settings), converges_fully_(settings.scrutiny == Scrutiny::certify) {}

  /// Call for each new start vector.
  void begin_pass();
  /// `bound` is not used without scrutiny.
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
  void note_unlocked(Complex value) { map_.reopen(folded(value)); }

  /// For a verdict, gives up on showing which stable value leads. False if that changes nothing.
  bool settle_for_half_plane(const Assessment& last);

  /// The cells cleared so far.
  Index cleared() const { return cleared_; }

 private:
  double threshold() const;
  double target_residual(Complex value) const;
  bool is_surely_finite(const RitzValue& value) const;
  double widened_radius(const std::vector<RitzValue>& values) const;
  void survey(Assessment& assessment, const Bound& bound);
  Complex folded(Complex z) const;

  const Settings& settings_;
  CoverageMap map_;

  bool converges_fully_;
  double last_level_ = infinity;
  double strictness_ = 1;
  int pass_ = 0;
  bool has_retried_ = false;
  bool half_plane_only_ = false;
  Index cleared_ = 0;
};

}  // namespace rakes::krylov
