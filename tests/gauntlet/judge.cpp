#include "gauntlet/judge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gauntlet/matching.hpp"

namespace rakes::gauntlet {
namespace {

// These four are relative to the scale of a value.
/// Any value may be off by this much.
constexpr double accuracy = 1e-7;
/// A value may be off by this much if its `error` says so.
constexpr double admitted_inaccuracy = 1e-2;
/// A value this far from the axis, or for a map the unit circle, is not marginal, whatever its
/// `error`.
constexpr double widest_margin = 1e-5;
/// A region may stop this far short of a value that ties with the next.
constexpr double shortfall = 1e-3;

/// The true error may be this many times `error`.
constexpr double error_factor = 10;

/// How far z lies inside the region, its radius aside; negative outside.
double depth_in_region(const Region& region, Complex z) {
  const double distance = std::abs(z - region.center);
  const Rectangle box{region.min_re, region.max_re, region.min_im, region.max_im};
  return std::min({depth_in(box, z), region.max_distance - distance,
                   region.min_distance > 0 ? distance - region.min_distance : infinity});
}

/// The 1-norm, without the constrained rows and columns.
double norm_of(const Entries& entries, const Specimen& specimen) {
  std::vector<double> sums(specimen.size);
  for (const auto& [i, j, value] : entries) {
    if (!specimen.is_constrained[i] && !specimen.is_constrained[j]) sums[j] += std::abs(value);
  }
  return *std::max_element(sums.begin(), sums.end());
}

class Trial {
 public:
  Trial(const Specimen& specimen, const Question& question, const Answer& answer)
      : specimen_(specimen),
        question_(question),
        answer_(answer),
        truth_(specimen.spectrum),
        pairs_(answer.pairs),
        region_(answer.coverage.region) {}

  Judgement run() {
    judgement_.is_certified = answer_.coverage.certified &&
                              !(question_.is_stability && answer_.verdict == Verdict::inconclusive);
    check_values();
    check_errors();
    check_vectors();
    check_order();
    check_status();
    if (answer_.coverage.certified) {
      check_region();
      check_list();
    }
    check_radius();
    if (question_.is_stability) check_verdict();
    return judgement_;
  }

 private:
  void fault(const char* kind, const std::string& what) {
    judgement_.faults.push_back(fmt::format("{}: {}", kind, what));
  }

  double scale(Complex z) const { return std::max(specimen_.unit, std::abs(z)); }

  /// How far the pair's value may lie from the true one that it stands for.
  double reach(const Eigenpair& pair, const TrueValue& known) const {
    const double size = scale(known.value);
    const double admitted =
        std::min(error_factor * pair.error.value_or(0), admitted_inaccuracy * size);
    return known.uncertainty + std::max({known.blur, accuracy * size, admitted});
  }
  bool is_near(const Eigenpair& pair, const TrueValue& known) const {
    return std::abs(pair.value - known.value) <= reach(pair, known);
  }
  /// The same by the pair's own account, where that is stricter.
  double claimed_reach(const Eigenpair& pair, const TrueValue& known) const {
    return std::min(reach(pair, known),
                    known.uncertainty + known.blur + error_factor * pair.error.value_or(infinity));
  }

  const TrueValue& nearest(Complex z) const {
    return *std::min_element(truth_.begin(), truth_.end(), [&](const auto& x, const auto& y) {
      return std::norm(x.value - z) < std::norm(y.value - z);
    });
  }
  double reach(const Eigenpair& pair) const { return reach(pair, nearest(pair.value)); }

  bool is_within_radius(const TrueValue& known) const {
    return std::abs(known.value) + known.blur < region_.radius;
  }

  void check_values() {
    const auto stray = unmatched(pairs_.size(), truth_.size(),
                                 [&](Index i, Index k) { return is_near(pairs_[i], truth_[k]); });
    if (!stray) return;
    const Eigenpair& pair = pairs_[*stray];
    const TrueValue& known = nearest(pair.value);
    fault("value", is_near(pair, known)
                       ? fmt::format("{} is listed too often", in_words(pair.value))
                       : fmt::format("{} is no eigenvalue; the nearest is {}", in_words(pair.value),
                                     in_words(known.value)));
  }

  void check_errors() {
    const auto stray = unmatched(pairs_.size(), truth_.size(), [&](Index i, Index k) {
      return std::abs(pairs_[i].value - truth_[k].value) <=
             truth_[k].uncertainty + error_factor * pairs_[i].error.value_or(infinity);
    });
    if (stray) {
      const Eigenpair& pair = pairs_[*stray];
      const TrueValue& known = nearest(pair.value);
      judgement_.understated_error = fmt::format(
          "error: {} has {:.2g}, but no true value is left for it; the nearest is {:.2g} +- {:.2g} "
          "away",
          in_words(pair.value), pair.error.value_or(infinity), std::abs(pair.value - known.value),
          known.uncertainty);
    }
    for (const Eigenpair& pair : pairs_) {
      const auto is_close = [&](const TrueValue& known) { return is_near(pair, known); };
      if (!pair.error || std::count_if(truth_.begin(), truth_.end(), is_close) != 1) continue;
      const double distance = std::abs(pair.value - nearest(pair.value).value);
      judgement_.error_ratios.push_back(*pair.error /
                                        std::max(distance, epsilon * scale(pair.value)));
    }
  }

  // A penalty would make any residual look small, so the backward error is taken without it.
  void check_vectors() {
    const std::vector<Entries> terms = terms_of(specimen_);
    const double tolerance = question_.options.tolerance;
    const bool has_constraints =
        std::count(specimen_.is_constrained.begin(), specimen_.is_constrained.end(), true) > 0;
    for (Index k = 0; k < pairs_.size(); ++k) {
      const Eigenpair& pair = pairs_[k];
      const std::vector<Complex>& x = answer_.vectors.at(k);
      std::vector<Complex> rows(specimen_.size);
      double norm = 0;
      Complex power = 1;
      for (const Entries& term : terms) {
        for (const auto& [i, j, value] : term) rows[i] += power * value * x.at(j);
        norm += std::abs(power) * norm_of(term, specimen_);
        power *= pair.value;
      }
      double length = 0;
      double residual = 0;
      for (Index i = 0; i < specimen_.size; ++i) {
        length += std::norm(x[i]);
        residual += std::norm(specimen_.is_constrained[i] ? x[i] : rows[i] / norm);
      }
      residual = std::sqrt(residual);
      const double claimed = has_constraints ? tolerance : pair.backward_error;
      if (!(std::abs(length - 1) <= 1e-10)) {
        return fault("vector", fmt::format("that of {} has the norm {}", in_words(pair.value),
                                           std::sqrt(length)));
      }
      if (!(pair.backward_error <= tolerance && residual <= 2 * claimed + 16 * epsilon)) {
        return fault("vector", fmt::format("{} has the backward error {:.2g}, stated as {:.2g}",
                                           in_words(pair.value), residual, pair.backward_error));
      }
    }
  }

  void check_order() {
    for (Index i = 0; i < pairs_.size(); ++i) {
      const Complex z = pairs_[i].value;
      const auto& box = question_.options.region;
      if (box && depth_in(*box, z) < -reach(pairs_[i])) {
        return fault("list", fmt::format("{} lies outside the rectangle", in_words(z)));
      }
      if (i == 0) continue;
      const Complex before = pairs_[i - 1].value;
      const double rounding = 4 * epsilon * std::abs(question_.key(z));
      if (question_.key(before) - question_.key(z) >
          reach(pairs_[i - 1]) + reach(pairs_[i]) + rounding) {
        return fault("order", fmt::format("{} comes before {}", in_words(before), in_words(z)));
      }
    }
  }

  void check_status() {
    if (answer_.size != static_cast<std::int64_t>(specimen_.size)) {
      fault("status", fmt::format("the order is {}, not {}", specimen_.size, answer_.size));
    }
    if (question_.is_stability) return;
    const bool has_converged = answer_.status == Status::converged;
    if (answer_.coverage.certified && !has_converged) {
      fault("status", "certified, but not converged");
    }
    if (!has_converged || question_.which() == Which::region) return;
    const auto available = std::count_if(
        truth_.begin(), truth_.end(), [&](const auto& known) { return is_within_radius(known); });
    const auto due = std::min<std::ptrdiff_t>(question_.options.count, available);
    if (static_cast<std::ptrdiff_t>(pairs_.size()) < due) {
      fault("status", fmt::format("converged with {} of {} values", pairs_.size(), due));
    }
    if (is_complex(specimen_) || question_.options.target.value_or(0).imag() != 0) return;
    for (const Eigenpair& pair : pairs_) {
      const double own = reach(pair);
      const auto is_conjugate = [&](const Eigenpair& other) {
        return std::abs(other.value - std::conj(pair.value)) <= 2 * own;
      };
      if (std::none_of(pairs_.begin(), pairs_.end(), is_conjugate)) {
        return fault("list", fmt::format("{} lacks its conjugate", in_words(pair.value)));
      }
    }
  }

  /// Whether the region holds every point of this growth or more, its radius aside.
  bool holds_all_beyond(double growth) const {
    if (!question_.is_discrete) return depth_in_region(region_, growth) >= 0;
    const Rectangle box{region_.min_re, region_.max_re, region_.min_im, region_.max_im};
    return region_.center == 0.0 && region_.min_distance <= 1 + growth &&
           std::min(depth_in(box, 0), region_.max_distance) == infinity;
  }

  /// Whether the region is one that answers the question.
  void check_region() {
    if (!(region_.radius > 0)) return fault("region", "it is empty");
    if (const auto& box = question_.options.region) {
      for (const Complex corner : {Complex(box->min_re, box->min_im), {box->max_re, box->max_im}}) {
        if (depth_in_region(region_, corner) < -4 * epsilon * std::abs(corner)) {
          return fault("region", "it does not hold the rectangle");
        }
      }
      return;
    }
    if (question_.is_stability && answer_.verdict != Verdict::unstable) {
      // Values on the axis need not all be listed, so a marginal region may start just beyond it.
      double edge = 0;
      for (const TrueValue& known : truth_) {
        if (answer_.verdict == Verdict::marginal && is_on_axis(known)) {
          edge = std::max(edge, margin(known) + accuracy * scale(known.value));
        }
      }
      if (answer_.verdict != Verdict::inconclusive && !holds_all_beyond(edge)) {
        fault("region", fmt::format("it leaves out points with a growth of {:.6g} or more", edge));
      }
      return;
    }
    const Index due = question_.is_stability ? std::min<Index>(pairs_.size(), 1) : pairs_.size();
    for (Index i = 0; i < due; ++i) {
      const Complex z = pairs_[i].value;
      const double size = std::max(scale(z), std::abs(question_.key(z)));
      if (!(depth_in_region(region_, z) >= -shortfall * size - 4 * reach(pairs_[i]))) {
        return fault("region", fmt::format("it stops short of {}", in_words(z)));
      }
    }
  }

  /// Whether a full answer has this value, whatever region is stated.
  bool is_wanted(const TrueValue& known, double last_key) const {
    if (const auto& box = question_.options.region) {
      return depth_in(*box, known.value) > known.blur;
    }
    return question_.key(known.value) + known.blur < last_key;
  }

  /// Every key below this one is vouched for.
  double last_key() const {
    const bool decides = answer_.verdict == Verdict::stable || answer_.verdict == Verdict::marginal;
    if (question_.is_stability && (pairs_.empty() || !answer_.knows_leader)) {
      if (!decides) return -infinity;
      return question_.is_discrete ? -std::max(region_.min_distance, 1.0)
                                   : -std::max(region_.min_re, 0.0);
    }
    if (!question_.is_stability && pairs_.size() < static_cast<Index>(question_.options.count)) {
      return infinity;
    }
    const Eigenpair& last = question_.is_stability ? pairs_.front() : pairs_.back();
    const double key = question_.key(last.value);
    return key - 2 * reach(last) - 4 * epsilon * std::abs(key);
  }

  /// A value that meets the condition and has no pair of its own.
  template <class Condition>
  std::optional<Complex> missing(const Condition& is_due) const {
    std::vector<TrueValue> due;
    std::copy_if(truth_.begin(), truth_.end(), std::back_inserter(due), is_due);
    // An understated error is counted once, as that.
    const bool trusts_errors = judgement_.understated_error.empty();
    const auto left = unmatched(due.size(), pairs_.size(), [&](Index k, Index i) {
      return std::abs(pairs_[i].value - due[k].value) <=
             (trusts_errors ? claimed_reach(pairs_[i], due[k]) : reach(pairs_[i], due[k]));
    });
    return left ? std::optional(due[*left].value) : std::nullopt;
  }

  // If one matching places every pair and another every value that is due, then a single one does
  // both (Mendelsohn and Dulmage). So this check and that of the values can be separate.
  void check_list() {
    const double last = last_key();
    const double rounding = 4 * epsilon * std::abs(region_.center);
    const auto is_due = [&](const TrueValue& known) {
      return is_within_radius(known) &&
             (depth_in_region(region_, known.value) > known.blur + rounding ||
              is_wanted(known, last));
    };
    if (const auto z = missing(is_due)) {
      return fault("list", fmt::format("certified without {}", in_words(*z)));
    }
    const auto z = missing([&](const TrueValue& known) { return is_wanted(known, last); });
    if (!z) return;
    const std::string words =
        fmt::format("{} is wanted, but beyond the radius {:.3g}", in_words(*z), region_.radius);
    if (std::abs(place_asked_about()) > region_.radius) {
      fault("region", words + ", as is the place that was asked about");
    } else {
      judgement_.remark = words;
    }
  }

  /// The target, or the point of the rectangle that is nearest to zero.
  Complex place_asked_about() const {
    const auto& box = question_.options.region;
    if (!box) return question_.options.target.value_or(0);
    return {std::clamp(0.0, box->min_re, box->max_re), std::clamp(0.0, box->min_im, box->max_im)};
  }

  void check_radius() {
    if (!answer_.coverage.radius_holds_spectrum) return;
    for (const TrueValue& known : truth_) {
      if (std::abs(known.value) - known.blur > region_.radius) {
        return fault("radius", fmt::format("{:.3g} is said to hold the spectrum, but not {}",
                                           region_.radius, in_words(known.value)));
      }
    }
  }

  /// How far from the axis the value may be called marginal.
  double margin(const TrueValue& known) const {
    const double size = scale(known.value);
    double widest = known.blur;
    for (const Eigenpair& pair : pairs_) {
      if (!is_near(pair, known)) continue;
      widest = std::max(
          widest, pair.error ? std::min(2 * *pair.error, widest_margin * size) : accuracy * size);
    }
    return known.uncertainty + widest;
  }
  bool is_on_axis(const TrueValue& known) const {
    return std::abs(question_.growth(known.value)) <= margin(known);
  }

  void check_verdict() {
    if (answer_.knows_leader && (pairs_.empty() || !answer_.coverage.certified)) {
      check_uncertified_leader();
    }
    if (answer_.verdict == Verdict::inconclusive) return;
    if (answer_.verdict == Verdict::unstable) return check_unstable();
    const bool is_stable = answer_.verdict == Verdict::stable;
    const char* word = is_stable ? "stable" : "marginal";
    if (!answer_.coverage.certified) fault("verdict", fmt::format("{}, but not certified", word));
    for (const TrueValue& known : truth_) {
      if (question_.growth(known.value) < 0 || !is_within_radius(known)) continue;
      const auto shows_it_stable = [&](const Eigenpair& pair) {
        return question_.growth(pair.value) < 0 &&
               std::abs(pair.value - known.value) <= known.uncertainty;
      };
      if (is_stable ? std::none_of(pairs_.begin(), pairs_.end(), shows_it_stable)
                    : !is_on_axis(known)) {
        return fault("verdict", fmt::format("{}, in spite of {}", word, in_words(known.value)));
      }
    }
    if (!is_stable && std::none_of(truth_.begin(), truth_.end(),
                                   [&](const TrueValue& known) { return is_on_axis(known); })) {
      fault("verdict", "marginal, with no value on the axis");
    }
  }

  void check_uncertified_leader() {
    if (pairs_.empty()) return fault("leader", "it is said to be known, but none is listed");
    const double last = last_key();
    if (const auto z = missing([&](const TrueValue& known) {
          return is_within_radius(known) && is_wanted(known, last);
        })) {
      fault("leader", fmt::format("{} comes before it", in_words(*z)));
    }
  }

  // Where only storage can have made the pencil unstable, the value shown must be one that it can
  // have made.
  void check_unstable() {
    for (const Eigenpair& pair : pairs_) {
      const double shown = question_.growth(pair.value);
      if (!(shown > pair.error.value_or(0))) continue;
      for (const TrueValue& known : truth_) {
        const double growth = question_.growth(known.value);
        if (is_near(pair, known) && (growth > 0 || shown <= growth + known.uncertainty)) {
          return;
        }
      }
    }
    fault("verdict", "unstable, but no listed value is");
  }

  const Specimen& specimen_;
  const Question& question_;
  const Answer& answer_;
  const std::vector<TrueValue>& truth_;
  const std::vector<Eigenpair>& pairs_;
  const Region& region_;
  Judgement judgement_;
};

}  // namespace

Judgement judge(const Specimen& specimen, const Question& question, const Answer& answer) {
  return Trial(specimen, question, answer).run();
}

}  // namespace rakes::gauntlet
