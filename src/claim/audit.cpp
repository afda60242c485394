#include "claim/audit.hpp"

#include <algorithm>

#include "claim/clusters.hpp"
#include "claim/listing.hpp"

namespace rakes::claim {
namespace {

/// A region stops short of a tie. This is the most of its reference size by which a listed value
/// may then lie outside.
constexpr double widest_tie = 1e-2;
/// Ties are never resolved more finely than this share of the scale.
constexpr double least_tie = 1e-6;
/// The share of its reference size that the error of a marginal value may be.
constexpr double marginal_error = 1e-3;

struct Case {
  const Question& question;
  const Evidence& evidence;
  const Claim& claim;

  const Value& at(std::size_t i) const { return evidence.values[i]; }
  double key(std::size_t i) const { return question.ordering.key(at(i).value); }
  double growth(std::size_t i) const { return question.growth(at(i).value); }
  /// How far the region reaches into the stable side.
  double overlap() const { return claim.level - question.boundary(); }
  double reference(std::size_t i) const { return reference_size(evidence.values, i); }

  template <class Test>
  bool any_listed(Test&& test) const {
    return std::any_of(claim.listed.begin(), claim.listed.end(), test);
  }

  bool is_in_order() const {
    const auto is_reversed = [&](std::size_t i, std::size_t j) {
      const double tie = 2 * (at(i).error + at(j).error + relative_tie * std::abs(at(i).value));
      return key(i) > key(j) + tie;
    };
    return question.ordering.which == Which::region ||
           std::adjacent_find(claim.listed.begin(), claim.listed.end(), is_reversed) ==
               claim.listed.end();
  }

  /// A known value that is not listed, and lies in the region or may do so.
  std::optional<Complex> intruder() const {
    std::vector<bool> is_listed(evidence.values.size());
    for (const std::size_t i : claim.listed) is_listed[i] = true;
    for (std::size_t i = 0; i < is_listed.size(); ++i) {
      const double blur = at(i).has_vector ? at(i).blur : 0;
      if (!is_listed[i] && may_lie_within(at(i), claim.radius) && key(i) - blur <= claim.level)
        return at(i).value;
    }
    return std::nullopt;
  }

  /// Whether the region reaches the value, so that nothing can come before it unseen.
  bool covers(std::size_t i) const {
    const double excess = key(i) - claim.level - 2 * at(i).error;
    return excess <= least_tie * at(i).scale || excess <= widest_tie * reference(i);
  }

  /// Whether the region is one that the question can be answered from.
  bool answers() const {
    if (question.is_stability) return claim.overflows || overlap() >= 0;
    if (question.ordering.which == Which::region) return claim.level >= 0;
    return !any_listed([&](std::size_t i) { return !covers(i); }) &&
           (claim.listed.size() >= question.count || claim.level == infinity);
  }

  bool lies_beyond_radius() const {
    if (claim.radius_holds_spectrum) return false;
    if (question.is_discrete() && claim.radius <= 1) return true;
    const bool holds_target =
        question.ordering.distance_from_zero() <= claim.radius || question.radius == claim.radius;
    return !holds_target ||
           any_listed([&](std::size_t i) { return !may_lie_within(at(i), claim.radius); });
  }

  /// Why the certificate does not hold, if it does not.
  Cause objection() const {
    if (!evidence.is_cleared || claim.level > evidence.level || claim.radius > evidence.radius ||
        !is_in_order() || intruder()) {
      return Cause::contradiction;
    }
    if (!answers()) return Cause::conditioning;
    return lies_beyond_radius() ? Cause::radius : Cause::none;
  }

  bool may_be_unstable(std::size_t i) const { return growth(i) >= -at(i).error; }

  bool supports(Verdict verdict) const {
    if (verdict == Verdict::unstable) {
      return any_listed([&](std::size_t i) { return growth(i) > at(i).error; });
    }
    if (!claim.is_certified) return false;
    const bool has_doubtful = any_listed([&](std::size_t i) { return may_be_unstable(i); });
    if (verdict == Verdict::stable) return !has_doubtful && overlap() >= 0;
    // What a full list leaves out must be on the boundary too.
    return has_doubtful && !any_listed([&](std::size_t i) {
             const double small = marginal_error * (question.is_discrete() ? 1 : reference(i));
             return may_be_unstable(i) && (growth(i) > at(i).error || at(i).error > small ||
                                           (claim.overflows && -overlap() > small));
           });
  }
};

void withdraw(Claim& claim, Cause cause) {
  claim.is_certified = false;
  if (claim.cause == Cause::none) claim.cause = cause;
}

}  // namespace

Claim audit(const Question& question, const Evidence& evidence, Claim claim) {
  const Case now{question, evidence, claim};
  if (question.ordering.which == Which::region && claim.overflows) {
    claim.is_converged = false;
    withdraw(claim, Cause::overflow);
  }
  const auto has_meaning = [&](std::size_t i) { return !is_vague(evidence.values, i); };
  const auto vague = std::stable_partition(claim.listed.begin(), claim.listed.end(), has_meaning);
  if (vague != claim.listed.end()) {
    claim.withheld.assign(vague, claim.listed.end());
    claim.listed.erase(vague, claim.listed.end());
    claim.is_converged = false;
    withdraw(claim, Cause::conditioning);
  }
  if (claim.is_certified) {
    if (const Cause cause = now.objection(); cause != Cause::none) {
      claim.gap = now.intruder();
      withdraw(claim, cause);
    }
  }
  if (claim.verdict != Verdict::inconclusive && !now.supports(claim.verdict)) {
    claim.verdict = Verdict::inconclusive;
    withdraw(claim, Cause::conditioning);
  }
  claim.knows_leader = claim.knows_leader && claim.is_certified && !claim.listed.empty();
  if (claim.knows_leader) {
    const std::size_t first = claim.listed.front();
    // A region that ends at the boundary says nothing of the stable values.
    claim.knows_leader = now.covers(first) && (now.overlap() > 0 || now.may_be_unstable(first));
  }
  return claim;
}

}  // namespace rakes::claim
