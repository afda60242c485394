// The caller's hand in a run: callbacks, the time limit and checkpoints.
#pragma once

#include <memory>

#include "checkpoint/snapshot.hpp"
#include "control/turn.hpp"
#include "shifted/factor_cache.hpp"
#include "space/clock.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::control {

/// Every member that is not defined here is collective.
class Supervisor {
 public:
  /// Reads the checkpoint if the options ask for it, and then gives the pencil its scaling. Throws
  /// InputError if that is damaged, or from another pencil or question.
  Supervisor(space::ScaledPencil& pencil, const Options& options, bool is_stability,
             Clock::time_point start);
  ~Supervisor();
  Supervisor(const Supervisor&) = delete;
  Supervisor& operator=(const Supervisor&) = delete;

  const Options& options() const { return options_; }

  /// Sees the status before every action that takes steps, on every rank. It ends the run by
  /// returning false.
  using Watch = std::function<bool(const Status&)>;
  void set_watch(Watch watch) { watch_ = std::move(watch); }

  /// Calls the monitor and the watch.
  void report(const Status& status, const Action& action, const shifted::FactorCache& cache);
  /// Calls the pole rule. The pole is that of the scaled pencil.
  Complex ask_for_pole(const Status& status, const shifted::FactorCache& cache);

  /// Looks at the stop callback and the clock. False if the steps should end, to stop or to save.
  bool poll();
  bool wants_stop() const { return wants_stop_ || is_called_off_ || !save_failure_.empty(); }
  bool is_save_due() const { return is_save_due_; }

  /// Writes a checkpoint if the options name a file. Rank 0 calls `describe`. A failure stops the
  /// run, so that what has converged is not lost with it.
  void save(const std::function<void(checkpoint::Snapshot&)>& describe,
            const std::vector<const double*>& columns);
  const std::string& save_failure() const { return save_failure_; }
  bool is_resuming() const { return is_resuming_; }
  /// If there is a checkpoint, every rank calls `load` with it, and with a function that reads its
  /// next column.
  using Read = std::function<void(double*)>;
  void resume(bool basis_is_real,
              const std::function<void(const checkpoint::Snapshot&, const Read&)>& load);

 private:
  struct Saved;
  Progress progress(const Status& status, const shifted::FactorCache& cache) const;
  void naming_the_file(const std::function<void()>& work) const;

  const space::ScaledPencil& pencil_;
  const Options& options_;
  bool is_stability_;
  Clock::time_point start_;
  Clock::time_point last_save_;
  std::unique_ptr<Saved> saved_;
  std::string save_failure_;
  bool is_resuming_ = false;
  bool is_save_due_ = false;
  bool wants_stop_ = false;
  bool is_called_off_ = false;
  Watch watch_;
};

}  // namespace rakes::control
