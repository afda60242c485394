// What all the searches of one call share: the question, the caller's hand, and the tally.
#pragma once

#include <rakes/options.hpp>
#include <string>
#include <vector>

#include "claim/claim.hpp"
#include "space/clock.hpp"
#include "space/comm.hpp"

namespace rakes::search {

class Job {
 public:
  Job(const space::Comm& comm, const Options& options, claim::Question question,
      Clock::time_point start);

  const claim::Question& question() const { return question_; }
  Clock::time_point start() const { return start_; }

  /// Collective. Asks the stop callback and the clock, unless the job has been stopped before.
  bool should_stop();
  void note_stop() { was_stopped_ = true; }
  bool was_stopped() const { return was_stopped_; }

  /// The caller's monitor for the next search, whose cache has done so much work before. Its counts
  /// go on from those of the last.
  std::function<void(const Progress&)> monitor_for(const Counts& before);
  /// Collective. Shows the monitor the pairs of the result, unless those are what it saw last.
  void show(const Result& result);

  /// Collective. Tells the caller at once.
  void notify(const std::string& sentence) const;
  /// Collective. The same, and keeps the sentence for the result.
  void note(const std::string& sentence);
  /// Keeps each warning once.
  void warn(const std::string& sentence);

  /// Takes the counts, seconds, poles, notes and warnings, and what became of the checkpoint.
  Result tally;
  /// A checkpoint file holds one search: the first.
  bool is_checkpoint_taken = false;

 private:
  space::Comm comm_;
  const Options& options_;
  claim::Question question_;
  Clock::time_point start_;
  std::optional<Progress> shown_;
  bool was_stopped_ = false;
};

/// Whether the caller leaves it to rakes where to factorise, and with a direct solver.
bool may_place_poles(const Options& options, bool has_entries);
/// Whether the caller has chosen no part of the method.
bool may_use_dense(const Options& options, bool has_entries);

}  // namespace rakes::search
