#include "control/supervisor.hpp"

#include <fmt/format.h>

#include <array>

#include "checkpoint/fingerprint.hpp"
#include "control/question.hpp"

namespace rakes::control {

struct Supervisor::Saved {
  Saved(const space::Layout& layout, const std::string& path) : reader(layout, path) {}

  checkpoint::CheckpointReader reader;
  checkpoint::State state;
  /// In format 1, what follows the question.
  std::optional<space::Archive> rest;
};

Supervisor::Supervisor(space::ScaledPencil& pencil, const Options& options, bool is_stability,
                       Clock::time_point start)
    : pencil_(pencil),
      options_(options),
      is_stability_(is_stability),
      start_(start),
      last_save_(start) {
  if (options.checkpoint.empty()) return;
  checkpoint::check_checkpoint_path(pencil.comm(), options.checkpoint);
  is_resuming_ = options.resume && checkpoint::checkpoint_exists(pencil.comm(), options.checkpoint);
  if (!is_resuming_) return;
  naming_the_file([&] {
    saved_ = std::make_unique<Saved>(pencil.layout(), options.checkpoint);
    checkpoint::CheckpointReader& reader = saved_->reader;
    const auto compare = [&](space::Archive& facts, space::Archive& question) {
      checkpoint::Fingerprint::restore(pencil, facts, reader);
      persist_question(question, options, is_stability);
    };
    if (reader.version() == 1) {
      space::Archive& all = saved_->rest.emplace(reader.state());
      return compare(all, all);
    }
    saved_->state = checkpoint::decode_format_2(reader.state());
    space::Archive facts(saved_->state.pencil);
    space::Archive question(saved_->state.question);
    compare(facts, question);
  });
}

Supervisor::~Supervisor() = default;

void Supervisor::naming_the_file(const std::function<void()>& work) const {
  try {
    work();
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("cannot resume from the checkpoint {}: {}", options_.checkpoint, error.what()));
  }
}

void Supervisor::resume(bool basis_is_real,
                        const std::function<void(const checkpoint::Snapshot&, const Read&)>& load) {
  if (!saved_) return;
  naming_the_file([&] {
    checkpoint::Snapshot& snapshot = saved_->state.snapshot;
    if (std::optional<space::Archive>& rest = saved_->rest)
      snapshot = checkpoint::decode_format_1(*rest, basis_is_real, !options_.poles.empty());
    if (snapshot.search.is_real != basis_is_real)
      throw InputError("its basis has another arithmetic");
    snapshot.check(pencil_.size(), saved_->reader.columns_left());
    load(snapshot, [&](double* column) { saved_->reader.read_column(column); });
  });
  saved_.reset();
}

void Supervisor::save(const std::function<void(checkpoint::Snapshot&)>& describe,
                      const std::vector<const double*>& columns) {
  is_save_due_ = false;
  if (options_.checkpoint.empty() || !save_failure_.empty()) return;
  const checkpoint::Fingerprint fingerprint(pencil_);
  std::vector<double> numbers;
  std::vector<const double*> all;
  pencil_.comm().together([&] {
    space::Archive facts;
    fingerprint.save(facts, all);
    all.insert(all.end(), columns.begin(), columns.end());
    if (pencil_.comm().rank() != 0) return;
    space::Archive question;
    persist_question(question, options_, is_stability_);
    checkpoint::State state{facts.numbers(), question.numbers(), {}};
    describe(state.snapshot);
    numbers = checkpoint::encode_state(std::move(state));
  });
  try {
    checkpoint::write_checkpoint(pencil_.layout(), options_.checkpoint, std::move(numbers), all);
  } catch (const Error& error) {
    save_failure_ = error.what();
  }
  last_save_ = Clock::now();
}

// The clocks differ, so the ranks vote.
bool Supervisor::poll() {
  const bool saves = !options_.checkpoint.empty();
  if (!options_.stop && !options_.time_limit && !saves) return true;
  bool is_asked = false;
  std::exception_ptr failure;
  try {
    is_asked = options_.stop && options_.stop();
  } catch (...) {
    failure = std::current_exception();
  }
  const bool is_late = options_.time_limit && seconds_since(start_) >= *options_.time_limit;
  const bool is_due = saves && seconds_since(last_save_) >= options_.checkpoint_interval;
  std::array<double, 3> votes{failure ? 1.0 : 0.0, is_asked || is_late ? 1.0 : 0.0,
                              is_due ? 1.0 : 0.0};
  pencil_.comm().sum(votes.data(), votes.size());
  if (votes[0] > 0) {
    pencil_.comm().together([&] {
      if (failure) std::rethrow_exception(failure);
    });
  }
  wants_stop_ = votes[1] > 0;
  is_save_due_ = votes[2] > 0 && !wants_stop_;
  return !wants_stop_ && !is_save_due_;
}

Progress Supervisor::progress(const Status& status, const shifted::FactorCache& cache) const {
  const double unit = pencil_.unit();
  Progress progress;
  progress.counts = cache.work().counts;
  progress.counts.restarts = status.restarts;
  progress.seconds = seconds_since(start_);
  progress.pass = std::max(status.pass, 1);
  progress.basis_size = status.vectors;
  for (const std::size_t i : status.picture.selection.wanted) {
    progress.wanted.push_back(estimate_of(status.picture.values[i], unit, options_.tolerance));
  }
  progress.open_cells = status.open_cells;
  for (const Complex pole : cache.poles()) {
    progress.poles.push_back(pole == shifted::infinite_pole ? pole : pole * unit);
  }
  return progress;
}

void Supervisor::report(const Status& status, const Action& action,
                        const shifted::FactorCache& cache) {
  if (options_.monitor && (is_resuming_ || cache.work().counts.solves > 0)) {
    pencil_.comm().together([&] { options_.monitor(progress(status, cache)); });
  }
  const bool is_ending = action.kind == Action::Kind::finish || action.kind == Action::Kind::lock;
  if (watch_ && !wants_stop() && !is_ending) is_called_off_ = !watch_(status);
}

Complex Supervisor::ask_for_pole(const Status& status, const shifted::FactorCache& cache) {
  Complex pole;
  pencil_.comm().together([&] { pole = options_.pole_rule(progress(status, cache)); });
  pencil_.comm().broadcast(&pole, 1);
  return scaled_pole(pole, pencil_.unit());
}

}  // namespace rakes::control
