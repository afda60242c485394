#include "krylov/supervisor.hpp"

#include <fmt/core.h>

#include <array>

#include "krylov/question.hpp"
#include "state/fingerprint.hpp"

namespace rakes::krylov {
namespace {

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

}  // namespace

struct Supervisor::Saved {
  Saved(const space::Layout& layout, const std::string& path)
      : reader(layout, path), archive(reader.state()) {}

  state::CheckpointReader reader;
  state::Archive archive;
};

Supervisor::Supervisor(space::ScaledPencil& pencil, const Options& options, Question question,
                       Clock::time_point start)
    : pencil_(pencil), options_(options), question_(question), start_(start), last_save_(start) {
  if (options.checkpoint.empty()) return;
  state::check_checkpoint_path(pencil.comm(), options.checkpoint);
  is_resuming_ = options.resume && state::checkpoint_exists(pencil.comm(), options.checkpoint);
  if (!is_resuming_) return;
  naming_the_file([&] {
    saved_ = std::make_unique<Saved>(pencil.layout(), options.checkpoint);
    state::Fingerprint::restore(pencil, saved_->archive, saved_->reader);
    persist_question(saved_->archive, options, question);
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

void Supervisor::resume(const std::function<void(state::Archive&, std::size_t,
                                                 const std::function<void(double*)>&)>& load) {
  naming_the_file([&] {
    load(saved_->archive, saved_->reader.columns_left(),
         [&](double* column) { saved_->reader.read_column(column); });
    saved_->archive.require(saved_->archive.is_exhausted(), "lengths");
  });
  saved_.reset();
}

void Supervisor::save(const Persist& persist, const std::vector<const double*>& basis) {
  if (options_.checkpoint.empty() || !save_failure_.empty()) return;
  const state::Fingerprint fingerprint(pencil_);
  state::Archive archive;
  std::vector<const double*> columns;
  pencil_.comm().together([&] {
    fingerprint.save(archive, columns);
    columns.insert(columns.end(), basis.begin(), basis.end());
    if (pencil_.comm().rank() != 0) return;
    persist_question(archive, options_, question_);
    persist(archive);
  });
  try {
    state::write_checkpoint(pencil_.layout(), options_.checkpoint, archive.numbers(), columns);
  } catch (const Error& error) {
    save_failure_ = error.what();
  }
  last_save_ = Clock::now();
}

// The clocks differ, so the ranks vote.
bool Supervisor::poll() {
  const bool saves = !options_.checkpoint.empty();
  if (!options_.stop && !options_.time_limit && !saves) return false;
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
  return votes[2] > 0 && !wants_stop_;
}

Progress Supervisor::progress(const Assessment& state, const BasisState& basis,
                              const shifted::FactorCache& cache) const {
  const double unit = pencil_.unit();
  Progress progress;
  progress.counts = cache.work().counts;
  progress.counts.restarts = basis.restarts - basis.earlier_restarts;
  progress.seconds = seconds_since(start_);
  progress.pass = basis.pass;
  progress.basis_size = basis.vectors;
  for (const std::size_t i : state.selection.wanted) {
    progress.wanted.push_back(estimate_of(state.values[i], unit, options_.tolerance));
  }
  progress.open_cells =
      static_cast<std::int64_t>(state.survey.open.size() + state.survey.deferred.size());
  for (const Complex pole : cache.poles()) {
    progress.poles.push_back(pole == shifted::infinite_pole ? pole : pole * unit);
  }
  return progress;
}

void Supervisor::report(const Assessment& state, const BasisState& basis,
                        const shifted::FactorCache& cache, Settings& settings) {
  if (options_.monitor) {
    pencil_.comm().together([&] { options_.monitor(progress(state, basis, cache)); });
  }
  if (watch_ && !wants_stop()) is_called_off_ = !watch_(state, basis, settings);
}

Complex Supervisor::ask_for_pole(const Assessment& state, const BasisState& basis,
                                 const shifted::FactorCache& cache) {
  Complex pole;
  pencil_.comm().together([&] { pole = options_.pole_rule(progress(state, basis, cache)); });
  pencil_.comm().broadcast(&pole, 1);
  return scaled_pole(pole, pencil_.unit());
}

}  // namespace rakes::krylov
