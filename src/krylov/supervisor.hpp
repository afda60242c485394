// The caller's hand in a run: callbacks, the time limit and checkpoints.
#pragma once

#include <chrono>
#include <memory>

#include "krylov/goal.hpp"
#include "krylov/pole_rule.hpp"
#include "space/scaled_pencil.hpp"
#include "state/archive.hpp"

namespace rakes::krylov {

using Clock = std::chrono::steady_clock;

/// Every member that is not defined here is collective.
class Supervisor {
 public:
  /// Reads the checkpoint if the options ask for it, and then gives the pencil its scaling. Throws
  /// InputError if that is damaged, or from another pencil or question.
  Supervisor(space::ScaledPencil& pencil, const Options& options, Question question,
             Clock::time_point start);
  ~Supervisor();
  Supervisor(const Supervisor&) = delete;
  Supervisor& operator=(const Supervisor&) = delete;

  const Options& options() const { return options_; }

  /// Sees every assessment, on every rank. It may change how many values are wanted, and ends the
  /// run by returning false.
  using Watch = std::function<bool(const Assessment&, const BasisState&, Settings&)>;
  void set_watch(Watch watch) { watch_ = std::move(watch); }

  /// Calls the monitor and the watch.
  void report(const Assessment& state, const BasisState& basis, const shifted::FactorCache& cache,
              Settings& settings);
  /// Calls the pole rule. The pole is that of the scaled pencil.
  Complex ask_for_pole(const Assessment& state, const BasisState& basis,
                       const shifted::FactorCache& cache);

  /// Looks at the stop callback and the clock. True if a checkpoint is due.
  bool poll();
  bool wants_stop() const { return wants_stop_ || is_called_off_ || !save_failure_.empty(); }

  using Persist = std::function<void(state::Archive&)>;
  /// Writes a checkpoint if the options name a file. Rank 0 calls `persist`. A failure stops the
  /// run, so that what has converged is not lost with it.
  void save(const Persist& persist, const std::vector<const double*>& basis);
  const std::string& save_failure() const { return save_failure_; }
  bool is_resuming() const { return is_resuming_; }
  /// Until resume() has been called.
  bool holds_saved_state() const { return saved_ != nullptr; }
  /// Every rank calls `load` with the saved state, and a function that reads the next column of the
  /// basis.
  void resume(const std::function<void(state::Archive&, std::size_t columns,
                                       const std::function<void(double*)>& read)>& load);

 private:
  struct Saved;
  Progress progress(const Assessment& state, const BasisState& basis,
                    const shifted::FactorCache& cache) const;
  void naming_the_file(const std::function<void()>& work) const;

  const space::ScaledPencil& pencil_;
  const Options& options_;
  Question question_;
  Clock::time_point start_;
  Clock::time_point last_save_;
  std::unique_ptr<Saved> saved_;
  std::string save_failure_;
  bool is_resuming_ = false;
  bool wants_stop_ = false;
  bool is_called_off_ = false;
  Watch watch_;
};

}  // namespace rakes::krylov
