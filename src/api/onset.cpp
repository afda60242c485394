// The search for the onset of instability. Inside the bracket, cheap solves follow the unstable
// mode. They can overlook another one, so the stable end of the final bracket is certified; a mode
// that turns up there is followed in its turn.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <rakes/onset.hpp>
#include <rakes/rakes.hpp>

#include "analysis/bracket.hpp"
#include "api/eigs.hpp"
#include "space/operators.hpp"

namespace rakes {
namespace {

using analysis::Bracket;

/// Places in the bracket are numbers up to 1, which rounding must keep apart.
constexpr double least_tolerance = 1e-14;
/// A growth rate that has not halved while the bracket shrank by this has a jump, not a zero.
constexpr double jump_width = 1e-3;

enum class Effort {
  search,  ///< look everywhere, and certify unless the options say otherwise
  follow,  ///< converge the modes of a neighbour, and no others
};

/// One eigensolve.
struct Trial {
  double parameter = 0;
  double place = 0;
  Effort effort = Effort::search;
  StabilityResult result;

  bool is_unstable() const { return result.verdict == Verdict::unstable; }
  bool is_certified() const { return !is_unstable() && result.verdict != Verdict::inconclusive; }
  bool is_usable() const {
    return is_unstable() || is_certified() || (!result.pairs.empty() && !result.was_interrupted);
  }
  double growth() const {
    return result.pairs.empty() ? -std::numeric_limits<double>::infinity()
                                : result.pairs.front().value.real();
  }
  Bracket::Point point() const { return {place, growth()}; }
};

void validate(double from, double to, const OnsetOptions& options) {
  if (!std::isfinite(to - from) || from == to) {
    throw InputError(
        fmt::format("the bracket needs two different finite ends, but has {} and {}", from, to));
  }
  if (!(options.tolerance >= least_tolerance && options.tolerance < 1)) {
    throw InputError(
        fmt::format("the tolerance of the onset must be at least {} and less than 1, but it is {}",
                    least_tolerance, options.tolerance));
  }
  if (options.max_eigensolves < 2) {
    throw InputError(
        fmt::format("max_eigensolves must be at least 2, but it is {}", options.max_eigensolves));
  }
  if (!options.solver.checkpoint.empty()) {
    throw InputError("a checkpoint belongs to one pencil, so the search for an onset takes none");
  }
}

class Search {
 public:
  Search(const std::function<Pencil(double)>& pencil_at, const OnsetOptions& options)
      : pencil_at_(pencil_at), options_(options) {}

  Onset run(double from, double to) {
    if (open(from, to)) close();
    return std::move(onset_);
  }

 private:
  /// Solves at the given ends. False, with the reason stated, if they make no bracket.
  bool open(double from, double to) {
    for (auto [end, parameter] : {std::pair(&stable_, from), {&unstable_, to}}) {
      auto trial = solve(parameter, Effort::search, options_.solver.warm_start);
      if (!trial) return false;
      *end = *std::move(trial);
    }
    if (stable_.is_unstable() == unstable_.is_unstable()) {
      onset_.status = OnsetStatus::no_crossing;
      const bool is_proven = stable_.is_certified() && unstable_.is_certified();
      onset_.statement =
          fmt::format("No onset was bracketed: {} at {:.10g} and at {:.10g}.",
                      stable_.is_unstable() ? "an eigenvalue is unstable"
                      : is_proven           ? "no eigenvalue is unstable"
                                  : "no unstable eigenvalue was found, though one may exist,",
                      from, to);
      return false;
    }
    if (stable_.is_unstable()) std::swap(stable_, unstable_);
    unstable_.place = 1;
    origin_ = stable_.parameter;
    span_ = unstable_.parameter - origin_;
    return true;
  }

  void close() {
    const double first_growth = unstable_.growth();
    // The last stable end that a search has seen, to go back to if the later ones were wrong.
    Trial searched = stable_;
    Bracket bracket(stable_.point(), unstable_.point(), options_.tolerance);
    const bool certifies = options_.solver.certify && options_.solver.poles.empty();
    while (!bracket.is_narrow() || (certifies && stable_.effort == Effort::follow)) {
      const bool is_check = bracket.is_narrow();
      const double place = is_check ? stable_.place : bracket.next();
      auto trial = solve_inside(
          place, certifies && bracket.closes_if_stable(place) ? Effort::search : Effort::follow);
      if (!trial) return report_bracket();

      const bool is_unstable = trial->is_unstable();
      if (!is_unstable && trial->effort == Effort::search) searched = *trial;
      bracket.narrow(trial->point(), is_unstable);
      const bool was_misled = is_unstable && trial->effort == Effort::search &&
                              (is_check || trial->growth() > unstable_.growth());
      (is_unstable ? unstable_ : stable_) = *std::move(trial);
      if (was_misled) {
        stable_ = searched;
        bracket = Bracket(stable_.point(), unstable_.point(), options_.tolerance);
      }
    }
    report_bracket();
    report_crossing(bracket, first_growth);
  }

  /// Starts from the nearer end that holds the mode, and searches if that leads nowhere.
  std::optional<Trial> solve_inside(double place, Effort effort) {
    const bool is_stable_nearer =
        stable_.effort == Effort::follow && place - stable_.place < unstable_.place - place;
    const Trial& neighbour = is_stable_nearer ? stable_ : unstable_;
    auto trial = solve(origin_ + place * span_, effort, neighbour.result.pairs);
    if (trial) trial->place = place;
    return trial;
  }

  /// Empty, with the reason stated, if nothing can be learnt at this parameter.
  std::optional<Trial> solve(double parameter, Effort effort, const std::vector<Eigenpair>& start) {
    if (onset_.samples.size() >= static_cast<std::size_t>(options_.max_eigensolves)) {
      onset_.statement = fmt::format("Not converged: the {} eigensolves allowed were not enough.",
                                     options_.max_eigensolves);
      return std::nullopt;
    }
    Options options = options_.solver;
    options.warm_start = start;
    options.certify = options.certify && effort == Effort::search;
    // A loose tolerance would leave a growing mode within its error estimate of the axis.
    options.tolerance = std::min(options.tolerance, Options().tolerance);
    Trial trial{parameter, 0, effort, stability_at(parameter, options)};
    record(trial);
    if (trial.result.was_interrupted) {
      onset_.statement = fmt::format("Not converged: stopped at {:.10g}.", parameter);
      return std::nullopt;
    }
    if (trial.is_usable()) return trial;
    if (effort == Effort::follow) return solve(parameter, Effort::search, {});
    onset_.statement = fmt::format("Not converged: no eigenvalue converged at {:.10g}.", parameter);
    return std::nullopt;
  }

  StabilityResult stability_at(double parameter, const Options& options) {
    std::optional<Pencil> pencil;
    const auto make = [&] { pencil = pencil_at_(parameter); };
    layout_ ? layout_->comm().together(make) : make();
    if (!pencil) throw Error("no pencil was made");
    StabilityResult result = stability(*pencil, options);
    layout_ = space::layout_of(*pencil);
    return result;
  }

  void record(const Trial& trial) {
    const StabilityResult& result = trial.result;
    OnsetSample sample{trial.parameter, std::nullopt, result.verdict};
    if (!result.pairs.empty()) sample.leading = result.pairs.front().value;
    onset_.samples.push_back(sample);
    api::add(onset_.counts, result.counts);
  }

  void report_bracket() {
    onset_.stable_parameter = stable_.parameter;
    onset_.unstable_parameter = unstable_.parameter;
    onset_.mode = unstable_.result.pairs.front();
    onset_.coverage = stable_.result.coverage;
    for (const Trial* end : {&stable_, &unstable_}) {
      // A solve that follows a mode warns of the certificate that it was not meant to give.
      if (end->effort == Effort::follow && end->result.status == Status::converged) continue;
      for (const std::string& warning : end->result.warnings) {
        if (std::count(onset_.warnings.begin(), onset_.warnings.end(), warning) == 0) {
          onset_.warnings.push_back(warning);
        }
      }
    }
  }

  void report_crossing(const Bracket& bracket, double first_growth) {
    // The bracket closes where the growth passes its error estimate, which may be far from zero.
    const bool is_blurred = 2 * stable_.growth() > unstable_.growth();
    const bool is_certified = stable_.is_certified() && !is_blurred;
    onset_.status = is_certified ? OnsetStatus::found : OnsetStatus::uncertified;
    if (is_blurred) {
      onset_.warnings.push_back(fmt::format(
          "The growth rate is {:.3g} already at the stable end, though within its error: the "
          "eigenvalue is ill-conditioned, and the onset may lie before the bracket.",
          stable_.growth()));
    }
    const auto [low, high] = std::minmax(stable_.parameter, unstable_.parameter);
    onset_.parameter = std::clamp(origin_ + bracket.crossing() * span_, low, high);
    onset_.frequency = std::abs(unstable_.result.pairs.front().value.imag());
    onset_.statement =
        fmt::format("A mode of frequency {:.6g} is unstable at {:.10g}. At {:.10g}, {}.",
                    onset_.frequency, unstable_.parameter, stable_.parameter,
                    is_certified ? "no eigenvalue is: that is certified"
                                 : "none was found to be, but that is not certified");
    if (bracket.width() < jump_width && unstable_.growth() > first_growth / 2) {
      onset_.warnings.push_back(fmt::format(
          "The growth rate is still {:.3g} at the unstable end of the final bracket: the pencil "
          "jumps there, or an eigenvalue passes through infinity.",
          unstable_.growth()));
    }
  }

  const std::function<Pencil(double)>& pencil_at_;
  const OnsetOptions& options_;
  /// Of the latest pencil, whose communicator it keeps alive.
  std::optional<space::Layout> layout_;
  Trial stable_;
  Trial unstable_;
  double origin_ = 0;
  double span_ = 0;
  Onset onset_;
};

}  // namespace

Onset find_onset(const std::function<Pencil(double)>& pencil_at, double from, double to,
                 const OnsetOptions& options) {
  if (!pencil_at) throw InputError("the function from parameter to pencil is empty");
  validate(from, to, options);
  return Search(pencil_at, options).run(from, to);
}

}  // namespace rakes
