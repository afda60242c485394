#include "search/job.hpp"

#include <algorithm>

#include "shifted/backends.hpp"

namespace rakes::search {

Job::Job(const space::Comm& comm, const Options& options, claim::Question question,
         Clock::time_point start)
    : comm_(comm), options_(options), question_(std::move(question)), start_(start) {}

bool Job::should_stop() {
  if (was_stopped_ || (!options_.stop && !options_.time_limit)) return was_stopped_;
  bool is_asked = false;
  comm_.together([&] { is_asked = options_.stop && options_.stop(); });
  was_stopped_ =
      comm_.any(is_asked || seconds_since(start_) >= options_.time_limit.value_or(claim::infinity));
  return was_stopped_;
}

std::function<void(const Progress&)> Job::monitor_for(const Counts& before) {
  if (!options_.monitor) return nullptr;
  const Counts earlier = shown_ ? shown_->counts : Counts{};
  return [this, before, earlier](const Progress& progress) {
    Counts& counts = shown_.emplace(progress).counts;
    counts.factorizations += earlier.factorizations - before.factorizations;
    counts.block_solves += earlier.block_solves - before.block_solves;
    counts.solves += earlier.solves - before.solves;
    counts.restarts += earlier.restarts;
    options_.monitor(*shown_);
  };
}

void Job::show(const Result& result) {
  if (!options_.monitor || result.status != Status::converged) return;
  const auto is_same = [](const Estimate& estimate, const Eigenpair& pair) {
    return std::abs(estimate.value - pair.value) <= pair.error.value_or(0);
  };
  if (shown_ && std::equal(shown_->wanted.begin(), shown_->wanted.end(), result.pairs.begin(),
                           result.pairs.end(), is_same)) {
    return;
  }
  Progress progress = shown_.value_or(Progress{});
  progress.counts = result.counts;
  progress.seconds = seconds_since(start_);
  progress.wanted.clear();
  for (const Eigenpair& pair : result.pairs) {
    progress.wanted.push_back({pair.value, pair.backward_error, true});
  }
  comm_.together([&] { options_.monitor(progress); });
}

void Job::notify(const std::string& sentence) const {
  if (options_.notify) comm_.together([&] { options_.notify(sentence); });
}

void Job::note(const std::string& sentence) {
  tally.notes.push_back(sentence);
  notify(sentence);
}

void Job::warn(const std::string& sentence) {
  std::vector<std::string>& all = tally.warnings;
  if (std::find(all.begin(), all.end(), sentence) == all.end()) all.push_back(sentence);
}

bool may_place_poles(const Options& options, bool has_entries) {
  return has_entries && options.poles.empty() && !options.pole_rule &&
         shifted::is_direct(options, has_entries);
}

bool may_use_dense(const Options& options, bool has_entries) {
  return options.dense == Dense::automatic && may_place_poles(options, has_entries) &&
         options.solver.empty() && options.solver_parameters.is_null() && !options.ordering &&
         options.pole_groups.value_or(1) == 1 && !options.max_basis && !options.restart_length &&
         !options.max_restarts;
}

}  // namespace rakes::search
