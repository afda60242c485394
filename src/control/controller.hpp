// Decides each action of a run. It lives on rank 0 alone, and makes no collective call.
//
// The certifier sweeps the zone until it is clear, or only holes around Ritz values are left. The
// search converges and locks the values there. With those deflated, the next sweep closes the
// holes, or shows further copies.
#pragma once

#include "checkpoint/snapshot.hpp"
#include "control/mission.hpp"
#include "control/review.hpp"
#include "control/steering.hpp"

namespace rakes::control {

enum class Phase {
  follow,   ///< a pass of the search from the caller's vectors
  search,   ///< one from a random vector
  look,     ///< the first steps of the certifier, at the far pole
  certify,  ///< its others
  done,     ///< a run without the certifier has its answer
};

class Controller {
 public:
  explicit Controller(const Request& request);

  Action decide(const Observation& seen);
  /// Takes the action that decide() gave, and the observation before it.
  void learn(const Action& action, const Observation& before, const Effect& effect);

  const Status& status() const { return status_; }
  /// Once the action is to finish.
  Ending ending() const;

  /// Covers all but the bases and the factorisations.
  void save(checkpoint::Snapshot& snapshot) const;
  /// False if the snapshot's lanes may not be used.
  bool load(const checkpoint::Snapshot& snapshot);

 private:
  Action begin_pass(const Observation& seen);
  Action search(const Observation& seen);
  void plan_search(const Observation& seen, std::vector<region::Task> tasks, Action& action) const;
  void end_pass(const Action& action, const std::vector<bool>& is_locked);

  Action look(const Observation& seen);
  Action certify(const Observation& seen);
  Action end_sweep(const Observation& seen, const Review& now, bool was_cut_short);
  Action begin_leg(const Observation& seen, const Review& now);
  Leg plan_leg(const Observation& seen, const Review& now, bool is_afresh) const;
  Action sweep(const Observation& seen, const Review& now, bool is_afresh) const;
  std::vector<region::Disc> with_earlier_spectrum(const Picture& picture,
                                                  bool includes_resolved) const;
  bool narrow_radius(const Review& now);

  void note_far_values();
  /// Fits the length of a verdict's list to what has converged, and to what filling it costs.
  void adapt_count(bool is_costly);
  /// Why the run may not go on, if so. A verdict first settles for the half-plane.
  claim::Cause limit(const Observation& seen, bool needs_restart);
  bool settle_for_half_plane();
  Action finish(claim::Cause cause);
  double threshold() const;

  const Request& request_;
  Phase phase_;
  bool is_in_pass_ = false;
  bool has_looked_ = false;
  Goal goal_;
  certificate::ExclusionMap map_;
  /// Counts the start blocks, from 0. Each has its share of the miss probability.
  int draw_;
  Index basis_size_;
  Index earlier_restarts_ = 0;
  Status status_;
  std::optional<claim::Cause> cause_;

  /// What only steers the run. It can go on without.
  struct Hints {
    Mission mission;
    Steering steering;
    Leg leg;
    /// The Ritz values that the last sweep or pass left unlocked.
    std::vector<RitzValue> remembered;
    std::vector<region::Disc> spectrum;
    Index extracted_columns = 0;
    Index sweep_size = 0;
    Index columns = 0;
    /// Sweeps or passes in a row that achieved nothing, and where the last one fell short.
    int failures = 0;
    std::optional<Complex> gap;
    Steering::Remedy remedy = Steering::Remedy::none;
    bool has_found_value = false;
    std::size_t patches = 0;
    /// The largest modulus of a Ritz value that might be wanted, and was known to two digits.
    double furthest = 0;

    template <class Archive>
    void persist(Archive& archive) {
      archive(mission, steering, leg, remembered, spectrum, extracted_columns, sweep_size, columns,
              failures, gap, remedy, has_found_value, patches, furthest);
    }
  } hints_;
};

}  // namespace rakes::control
