#include "claim/listing.hpp"

#include <algorithm>

#include "claim/clusters.hpp"

namespace rakes::claim {
namespace {

using Indices = std::vector<std::size_t>;

double tie_of(const Value& value) { return relative_tie * std::abs(value.value) + value.blur; }

bool is_unstable(const Question& question, const Value& value) {
  return question.growth(value.value) > value.error;
}

bool is_stable(const Question& question, const Value& value) {
  return question.growth(value.value) < -value.error;
}

/// The values that can be listed, by rising key.
Indices ranked(const Question& question, const std::vector<Value>& values) {
  Indices order;
  std::vector<double> keys(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values[i].has_vector || !may_lie_within(values[i], question.radius.value_or(infinity)))
      continue;
    order.push_back(i);
    keys[i] = question.ordering.key(values[i].value);
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t i, std::size_t j) { return keys[i] < keys[j]; });
  return order;
}

/// The leading value stands for itself and its copies, with their conjugates.
std::size_t leaders(const std::vector<Value>& values, const Indices& order) {
  const auto folded = [](Complex z) { return Complex(z.real(), std::abs(z.imag())); };
  const auto is_apart = [&](std::size_t i) {
    const Value& first = values[order.front()];
    return std::abs(folded(values[i].value) - folded(first.value)) > values[i].error + first.error;
  };
  return static_cast<std::size_t>(std::find_if(order.begin(), order.end(), is_apart) -
                                  order.begin());
}

/// How many of the ordered values to list at most.
std::size_t room_for(const Question& question, const Evidence& evidence, const Indices& order) {
  const std::vector<Value>& values = evidence.values;
  std::size_t room = std::min(question.count, evidence.settled_for.value_or(question.count));
  if (!question.is_stability || order.empty()) return room;
  if (is_stable(question, values[order.front()])) return std::min(room, question.unstable_count);
  if (!is_unstable(question, values[order.front()])) return room;
  room = std::min({room, question.unstable_count, order.size()});
  for (std::size_t k = 1; k < room; ++k) {
    if (is_vague(values, order[k])) return k;
  }
  return room;
}

/// The highest level below every value that is not listed.
double level_short_of_others(const Question& question, const Evidence& evidence,
                             const Claim& claim) {
  std::vector<bool> is_listed(evidence.values.size());
  for (const std::size_t i : claim.listed) is_listed[i] = true;
  double level = infinity;
  for (std::size_t i = 0; i < is_listed.size(); ++i) {
    const Value& value = evidence.values[i];
    if (is_listed[i] || !may_lie_within(value, claim.radius)) continue;
    const double key = question.ordering.key(value.value);
    // The bound itself speaks for a value that was not taken out of the search.
    const double reach =
        (value.has_vector ? value.blur : 0) + 4 * epsilon * (std::abs(value.value) + std::abs(key));
    level = std::min(level, std::nextafter(key - reach, -infinity));
  }
  return level;
}

double level_of(const Question& question, const Evidence& evidence, const Claim& claim,
                bool is_short) {
  if (question.ordering.which == Which::region) return 0;
  double level = infinity;
  if (!is_short) {
    const Value& last = evidence.values[claim.listed.back()];
    level =
        question.ordering.key(last.value) + relative_overhang * std::abs(last.value) + last.error;
    if (question.is_stability && !claim.overflows) level = std::max(level, question.boundary());
  }
  if (!evidence.is_cleared) return is_short ? evidence.level : level;
  return std::min({level, evidence.level, level_short_of_others(question, evidence, claim)});
}

void choose_radius(const Question& question, const Evidence& evidence, Claim& claim) {
  const double given = question.radius.value_or(infinity);
  const bool is_bounded = std::isinf(evidence.radius);
  claim.radius_holds_spectrum = is_bounded && evidence.extent <= given;
  claim.radius = std::min(evidence.radius, given);
  if (std::isinf(claim.radius)) {
    claim.radius = std::max(evidence.extent, 2 * std::abs(question.ordering.target));
  }
}

Verdict verdict_of(const Question& question, const std::vector<Value>& values, const Claim& claim) {
  Verdict verdict = claim.is_certified ? Verdict::stable : Verdict::inconclusive;
  for (const std::size_t i : claim.listed) {
    if (is_unstable(question, values[i])) return Verdict::unstable;
    if (claim.is_certified && question.growth(values[i].value) >= -values[i].error)
      verdict = Verdict::marginal;
  }
  return verdict;
}

}  // namespace

bool may_lie_within(const Value& value, double radius) {
  // The bound itself speaks for a value that was not taken out of the search.
  return std::abs(value.value) - (value.has_vector ? tie_of(value) : 0) <= radius;
}

std::size_t may_qualify(const Ordering& ordering, double boundary, const std::vector<Value>& values,
                        const Indices& order) {
  const auto last = std::find_if(order.rbegin(), order.rend(), [&](std::size_t i) {
    const double key = ordering.key(values[i].value) - boundary;
    return key <= 0 || (key <= values[i].blur && !is_vague(values, i));
  });
  return static_cast<std::size_t>(order.rend() - last);
}

std::vector<bool> pair_conjugates(const std::vector<Value>& values, Indices& order) {
  std::vector<bool> opens_pair(order.size());
  for (auto first = order.begin(); first != order.end(); ++first) {
    const Value& value = values[*first];
    const auto distance = [&](std::size_t j) {
      return std::abs(values[j].value - std::conj(value.value));
    };
    if (value.value.imag() == 0) continue;
    auto partner =
        std::find_if(first + 1, order.end(), [&](std::size_t j) { return distance(j) == 0; });
    if (partner == order.end()) {
      if (std::abs(value.value.imag()) <= tie_of(value)) continue;
      partner = std::min_element(first + 1, order.end(), [&](std::size_t i, std::size_t j) {
        return distance(i) < distance(j);
      });
    }
    opens_pair[static_cast<std::size_t>(first - order.begin())] = true;
    if (partner == order.end() || distance(*partner) > tie_of(value) + tie_of(values[*partner]))
      continue;
    std::rotate(first + 1, partner, partner + 1);
    if (value.value.imag() < 0) std::iter_swap(first, first + 1);
    ++first;
  }
  return opens_pair;
}

void join(Evidence& whole, const Evidence& part) {
  whole.values.insert(whole.values.end(), part.values.begin(), part.values.end());
  whole.has_converged = whole.has_converged && part.has_converged;
  whole.is_cleared = whole.is_cleared && part.is_cleared;
  whole.level = std::min(whole.level, part.level);
  whole.radius = std::min(whole.radius, part.radius);
  whole.extent = std::max(whole.extent, part.extent);
  if (part.settled_for) {
    whole.settled_for = std::min(*part.settled_for, whole.settled_for.value_or(*part.settled_for));
  }
  // An eigenvalue belongs to one part, and only that part's search can miss it.
  whole.miss_probability = std::max(whole.miss_probability, part.miss_probability);
  if (whole.cause == Cause::none || part.cause == Cause::interruption) whole.cause = part.cause;
  if (!whole.gap) whole.gap = part.gap;
}

Claim draft(const Question& question, const Evidence& evidence) {
  const std::vector<Value>& values = evidence.values;
  const Ordering& ordering = question.ordering;
  Indices order = ranked(question, values);
  const std::size_t qualified =
      question.has_fixed_boundary() ? may_qualify(ordering, question.boundary(), values, order) : 0;
  std::size_t asked = question.has_fixed_boundary() ? qualified : question.count;
  if (question.is_stability && asked == 0) asked = std::max<std::size_t>(leaders(values, order), 1);
  std::size_t count = std::min({asked, room_for(question, evidence, order), order.size()});

  Claim claim;
  claim.overflows =
      question.has_fixed_boundary() &&
      (evidence.settled_for || (count < asked && count < order.size() && qualified > 0));
  const bool is_short = count == 0 || (count < asked && count == order.size());
  if (question.pencil_is_real && ordering.is_symmetric() && count > 0) {
    // Beyond the ties, no value can be the conjugate of a listed one.
    const Value& last = values[order[count - 1]];
    const double reach = ordering.key(last.value) + 2 * tie_of(last);
    const auto is_beyond = [&](std::size_t i) { return ordering.key(values[i].value) > reach; };
    const auto cut = order.begin() + static_cast<std::ptrdiff_t>(count);
    order.erase(std::find_if(cut, order.end(), is_beyond), order.end());
    const std::vector<bool> opens_pair = pair_conjugates(values, order);
    if (opens_pair[count - 1] && count < order.size()) ++count;
  }
  claim.listed.assign(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(count));
  choose_radius(question, evidence, claim);
  if (!ordering.custom) claim.level = level_of(question, evidence, claim, is_short);

  if (question.is_stability && count == 0 && evidence.cause != Cause::none)
    claim.level = std::min(claim.level, question.boundary());
  claim.cause = evidence.cause;
  claim.gap = evidence.gap;
  claim.is_converged = evidence.has_converged;
  claim.is_certified = question.wants_certificate && evidence.is_cleared;
  if (ordering.which == Which::region) {
    std::stable_sort(claim.listed.begin(), claim.listed.end(), [&](std::size_t i, std::size_t j) {
      return values[i].value.real() > values[j].value.real();
    });
  }
  if (question.is_stability) {
    claim.verdict = verdict_of(question, values, claim);
    claim.knows_leader = claim.is_certified && count > 0;
  }
  return claim;
}

}  // namespace rakes::claim
