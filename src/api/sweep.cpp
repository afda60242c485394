// A sweep along a parameter: one eigensolve for each value, warmed by the one before.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <rakes/sweep.hpp>

#include "api/branches.hpp"
#include "api/crossings.hpp"
#include "api/eigs.hpp"
#include "api/option_table.hpp"
#include "api/warm_start.hpp"
#include "shifted/kept_ordering.hpp"
#include "space/clock.hpp"
#include "space/operators.hpp"

namespace rakes {
namespace {

void validate(const std::vector<double>& parameters, const SweepOptions& options) {
  if (parameters.empty()) throw InputError("a sweep needs at least one value of the parameter");
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    if (!std::isfinite(parameters[k])) throw InputError("a parameter of the sweep is NaN or Inf");
    if (k > 0 && (parameters[k] == parameters[k - 1] ||
                  (parameters[k] > parameters[k - 1]) != (parameters[1] > parameters[0]))) {
      throw InputError(fmt::format("the parameters must rise or fall throughout, but {} follows {}",
                                   parameters[k], parameters[k - 1]));
    }
  }
  if (!options.solver.checkpoint.empty()) {
    throw InputError("a checkpoint belongs to one pencil, so a sweep takes none");
  }
  api::validate(options.solver);
  for (const SweepPoint& point : options.finished) {
    if (!point.branches.empty() && point.branches.size() != point.result.pairs.size()) {
      throw InputError(fmt::format("the finished point at {} needs a branch for each pair, or none",
                                   point.parameter));
    }
  }
}

void drop_vectors(SweepPoint& point) {
  for (Eigenpair& pair : point.result.pairs) {
    pair.vector = {};
    pair.left.reset();
  }
}

/// Whether the leading mode, or an unstable one, continues no branch.
bool shows_new_mode(const SweepPoint& point, const api::Links& links) {
  for (std::size_t j = 0; j < links.size(); ++j) {
    if (!links[j] && (j == 0 || api::grows(point.result.pairs[j]))) return true;
  }
  return false;
}

class Sweep {
 public:
  Sweep(const std::function<Pencil(double)>& pencil_at, const std::vector<double>& parameters,
        const SweepOptions& options)
      : pencil_at_(pencil_at),
        parameters_(parameters),
        options_(options),
        finished_(options.finished),
        ordering_(parameters.size()) {
    if (!options.follow) stop_following();
  }

  SweepResult run() {
    while (sweep_.points.size() < parameters_.size()) {
      const double parameter = parameters_[sweep_.points.size()];
      if (take_finished(parameter)) continue;
      std::optional<SweepPoint> point = should_stop() ? std::nullopt : solve(parameter);
      sweep_.was_interrupted = !point;
      if (!point) break;
      const api::Links links = api::links_to(sweep_, *point);
      if (!append(*std::move(point), links) || !options_.on_point) continue;
      conclude();
      together([&] { options_.on_point(sweep_); });
    }
    conclude();
    return std::move(sweep_);
  }

 private:
  bool is_last() const { return sweep_.points.size() + 1 == parameters_.size(); }

  bool take_finished(double parameter) {
    const std::vector<SweepPoint>& all = finished_;
    const auto old = std::find_if(all.begin(), all.end(),
                                  [&](const auto& point) { return point.parameter == parameter; });
    if (old == all.end() || (old->was_followed && is_last())) return false;
    SweepPoint point = *old;
    point.verdict = api::verdict_of(point.result);
    const bool were_neighbours = old != all.begin() && !sweep_.points.empty() &&
                                 std::prev(old)->parameter == sweep_.points.back().parameter &&
                                 !std::prev(old)->branches.empty() && !old->branches.empty();
    const api::Links links =
        were_neighbours ? links_as_before(*std::prev(old), *old) : api::links_to(sweep_, point);
    append(std::move(point), links);
    return true;
  }

  /// The earlier sweep may have numbered its branches otherwise.
  api::Links links_as_before(const SweepPoint& last, const SweepPoint& next) const {
    api::Links links(next.branches.size());
    for (std::size_t i = 0; i < last.branches.size(); ++i) {
      for (std::size_t j = 0; j < links.size(); ++j) {
        if (links[j] || next.branches[j] != last.branches[i]) continue;
        links[j] = sweep_.points.back().branches[i];
        break;
      }
    }
    return links;
  }

  /// False if the point sends the sweep back instead.
  bool append(SweepPoint point, const api::Links& links) {
    const bool has_news = !point.was_followed && shows_new_mode(point, links);
    if (has_news && may_follow_ && before_following_ && sweep_.points.back().was_followed) {
      const Counts counts = sweep_.counts;
      sweep_ = *before_following_;
      sweep_.counts = counts;
      stop_following();
      const std::string sentence = fmt::format(
          "A mode that was not followed has come forward at {:.10g}, so the points before are "
          "searched in full.",
          point.parameter);
      if (options_.solver.notify) together([&] { options_.solver.notify(sentence); });
      return false;
    }
    if (point.was_followed && !before_following_) before_following_ = sweep_;
    if (!options_.keep_vectors && !sweep_.points.empty()) drop_vectors(sweep_.points.back());
    api::append(sweep_, std::move(point), links);
    return true;
  }

  void stop_following() {
    may_follow_ = false;
    before_following_.reset();
    finished_.erase(std::remove_if(finished_.begin(), finished_.end(),
                                   [](const SweepPoint& point) { return point.was_followed; }),
                    finished_.end());
  }

  /// Empty if it was stopped.
  std::optional<SweepPoint> solve(double parameter) {
    std::optional<Pencil> pencil;
    together([&] { pencil = pencil_at_(parameter); });
    if (!pencil) throw Error("no pencil was made");
    try {
      return solve(parameter, *pencil);
    } catch (const InputError& error) {
      throw InputError(fmt::format("at the parameter {:.10g}: {}", parameter, error.what()));
    }
  }

  std::optional<SweepPoint> solve(double parameter, const Pencil& pencil) {
    const space::Layout& layout = layout_.emplace(space::layout_of(space::checked(pencil)));
    Options options = options_.solver;
    const bool must_search = api::only_follows(options) && (!may_follow_ || is_last());
    if (must_search || !sweep_.points.empty()) options.warm_start.clear();
    if (!must_search && !sweep_.points.empty() && api::warm_start_pays(options)) {
      const SweepPoint& last = sweep_.points.back();
      // A list that fell short would hand its gaps on.
      const bool is_fit = last.result.status == Status::converged && api::has_vectors(last);
      if (is_fit) options.warm_start = api::relocated(last.result.pairs, layout);
      if (!options.warm_start.empty()) options.start_vectors.clear();
    }
    Result result = attempt(pencil, options, layout.comm());
    const bool has_failed = result.status != Status::converged ||
                            (result.coverage.requested && !result.coverage.certified);
    if (has_failed && !result.was_interrupted && !options.warm_start.empty()) {
      options.warm_start.clear();
      Result afresh = attempt(pencil, options, layout.comm());
      api::add(afresh.counts, result.counts);
      afresh.seconds.total += result.seconds.total;
      afresh.seconds.factorizations += result.seconds.factorizations;
      afresh.seconds.solves += result.seconds.solves;
      afresh.notes.emplace_back("The warm start fell short, so the pencil was solved afresh.");
      result = std::move(afresh);
    }
    api::add(sweep_.counts, result.counts);
    if (result.was_interrupted) return std::nullopt;
    const Verdict verdict = api::verdict_of(result);
    const bool was_followed = api::mark_if_followed(result, options);
    return SweepPoint{parameter, std::move(result), verdict, was_followed, {}};
  }

  Result attempt(const Pencil& pencil, Options options, const space::Comm& comm) {
    spend(comm.max(seconds()), options.time_limit);
    return api::eigs(pencil, options, ordering_);
  }

  /// Saves making a pencil in vain. Before the first one, there is no communicator to ask on.
  bool should_stop() const {
    if (!layout_) return false;
    const Options& solver = options_.solver;
    bool is_asked = solver.time_limit && seconds() >= *solver.time_limit;
    together([&] { is_asked = (solver.stop && solver.stop()) || is_asked; });
    return layout_->comm().any(is_asked);
  }

  double seconds() const { return seconds_since(start_); }

  void together(const std::function<void()>& work) const {
    layout_ ? layout_->comm().together(work) : work();
  }

  void conclude() {
    const std::vector<SweepPoint>& points = sweep_.points;
    const bool is_whole = points.size() == parameters_.size() &&
                          std::all_of(points.begin(), points.end(), [](const SweepPoint& point) {
                            return point.result.status == Status::converged;
                          });
    sweep_.status = is_whole ? Status::converged : Status::not_converged;
    sweep_.onsets = api::onsets_of(sweep_);
    sweep_.statement = api::statement_of(sweep_, parameters_.size());
  }

  const std::function<Pencil(double)>& pencil_at_;
  const std::vector<double>& parameters_;
  const SweepOptions& options_;
  const Clock::time_point start_ = Clock::now();
  std::vector<SweepPoint> finished_;
  bool may_follow_ = true;
  /// The sweep as it was before its first followed point.
  std::optional<SweepResult> before_following_;
  shifted::KeptOrdering ordering_;
  /// Of the latest pencil, whose communicator it keeps alive.
  std::optional<space::Layout> layout_;
  SweepResult sweep_;
};

}  // namespace

SweepResult sweep(const std::function<Pencil(double)>& pencil_at,
                  const std::vector<double>& parameters, const SweepOptions& options) {
  if (!pencil_at) throw InputError("the function from parameter to pencil is empty");
  validate(parameters, options);
  return Sweep(pencil_at, parameters, options).run();
}

}  // namespace rakes
