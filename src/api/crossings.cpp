#include "api/crossings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace rakes::api {
namespace {

using Complex = std::complex<double>;

/// The share of the largest listed modulus that the error of a marginal value may be.
constexpr double marginal_error = 1e-6;
/// A cubic, through the bracket and the point on each side of it.
constexpr std::size_t most_nodes = 4;

double error_of(const Eigenpair& pair) {
  return pair.error.value_or(std::numeric_limits<double>::infinity());
}

bool covers_half_plane(const Coverage& coverage) {
  const Region& region = coverage.region;
  const bool is_whole_ring =
      region.min_distance == 0 && region.max_distance >= region.radius + std::abs(region.center);
  return coverage.certified && is_whole_ring && region.min_re <= 0 &&
         std::min({region.max_re, region.max_im, -region.min_im}) >= region.radius;
}

bool is_unstable(const SweepPoint& point) { return point.verdict == Verdict::unstable; }

bool is_certified(const SweepPoint& point) {
  return point.verdict == Verdict::stable || point.verdict == Verdict::marginal;
}

struct Node {
  double parameter;
  Complex value;
};

/// Lagrange's polynomial through the first `count` nodes.
Complex interpolate(const std::vector<Node>& nodes, std::size_t count, double parameter) {
  Complex sum = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Complex term = nodes[i].value;
    for (std::size_t j = 0; j < count; ++j) {
      if (j == i) continue;
      term *= (parameter - nodes[j].parameter) / (nodes[i].parameter - nodes[j].parameter);
    }
    sum += term;
  }
  return sum;
}

/// A zero of its real part between the first node, which is stable, and the second.
double zero_of(const std::vector<Node>& nodes, std::size_t count) {
  double stable = nodes[0].parameter;
  double unstable = nodes[1].parameter;
  if (nodes[0].value.real() >= 0) return stable;
  for (int step = 0; step < std::numeric_limits<double>::digits; ++step) {
    const double middle = stable + (unstable - stable) / 2;
    (interpolate(nodes, count, middle).real() > 0 ? unstable : stable) = middle;
  }
  return unstable;
}

/// Sets where the onset's branch crosses, if that reaches the stable point.
void locate(const SweepResult& sweep, SweepOnset& onset) {
  const Branch& branch = sweep.branches[onset.branch];
  std::vector<Node> nodes;
  const auto add = [&](std::size_t point) {
    if (point < branch.first_point || point - branch.first_point >= branch.values.size()) return;
    nodes.push_back({sweep.points[point].parameter, branch.values[point - branch.first_point]});
  };
  add(onset.stable_point);
  add(onset.unstable_point);
  if (nodes.size() < 2) return;
  const auto [low, high] = std::minmax(onset.stable_point, onset.unstable_point);
  for (std::size_t k = 1; k < most_nodes - 1; ++k) {
    if (k <= low) add(low - k);
    add(high + k);
  }
  const double guess = zero_of(nodes, 2);
  std::stable_sort(nodes.begin() + 2, nodes.end(), [&](const Node& x, const Node& y) {
    return std::abs(x.parameter - guess) < std::abs(y.parameter - guess);
  });
  const std::size_t count = std::min(nodes.size(), most_nodes);
  onset.parameter = zero_of(nodes, count);
  onset.frequency = std::abs(interpolate(nodes, count, onset.parameter).imag());
  onset.error = count > 2 ? std::abs(onset.parameter - zero_of(nodes, count - 1))
                          : std::max(std::abs(onset.parameter - nodes[0].parameter),
                                     std::abs(onset.parameter - nodes[1].parameter));
}

SweepOnset onset_between(const SweepResult& sweep, std::size_t stable, std::size_t unstable) {
  const SweepPoint& point = sweep.points[unstable];
  std::vector<SweepOnset> crossings;
  for (std::size_t j = 0; j < point.result.pairs.size(); ++j) {
    if (!grows(point.result.pairs[j])) continue;
    SweepOnset onset{stable, unstable, is_certified(sweep.points[stable]), point.branches[j], j};
    locate(sweep, onset);
    // A mode that was not seen at the stable point may have crossed anywhere.
    if (std::isnan(onset.parameter)) return onset;
    crossings.push_back(onset);
  }
  const auto distance = [&](const SweepOnset& onset) {
    return std::abs(onset.parameter - sweep.points[stable].parameter);
  };
  return *std::min_element(crossings.begin(), crossings.end(),
                           [&](const auto& x, const auto& y) { return distance(x) < distance(y); });
}

std::string in_words(const SweepResult& sweep, const SweepOnset& onset) {
  const std::string bracket = fmt::format(
      "a mode is unstable at {:.10g}, and at {:.10g} {}.",
      sweep.points[onset.unstable_point].parameter, sweep.points[onset.stable_point].parameter,
      onset.is_certified ? "none is, which is certified"
                         : "none was found to be, which is not certified");
  if (std::isnan(onset.parameter)) {
    return fmt::format(
        "Onset bracketed: {} The mode was not followed across: ask for more eigenvalues, or add "
        "points between.",
        bracket);
  }
  return fmt::format("Onset near {:.7g} (+- {:.1e}), at frequency {:.6g}: {}", onset.parameter,
                     onset.error, onset.frequency, bracket);
}

}  // namespace

bool grows(const Eigenpair& pair) { return pair.value.real() > error_of(pair); }

Verdict verdict_of(const Result& result) {
  const std::vector<Eigenpair>& pairs = result.pairs;
  if (std::any_of(pairs.begin(), pairs.end(), grows)) return Verdict::unstable;
  if (result.status != Status::converged || !covers_half_plane(result.coverage)) {
    return Verdict::inconclusive;
  }
  double largest = 0;
  for (const Eigenpair& pair : pairs) largest = std::max(largest, std::abs(pair.value));
  Verdict verdict = Verdict::stable;
  for (const Eigenpair& pair : pairs) {
    if (pair.value.real() < -error_of(pair)) continue;
    if (error_of(pair) > marginal_error * largest) return Verdict::inconclusive;
    verdict = Verdict::marginal;
  }
  return verdict;
}

std::vector<SweepOnset> onsets_of(const SweepResult& sweep) {
  std::vector<SweepOnset> onsets;
  std::optional<std::size_t> last;
  for (std::size_t k = 0; k < sweep.points.size(); ++k) {
    const SweepPoint& point = sweep.points[k];
    if (!is_unstable(point) && point.result.status != Status::converged) continue;
    if (last && is_unstable(sweep.points[*last]) != is_unstable(point)) {
      onsets.push_back(is_unstable(point) ? onset_between(sweep, *last, k)
                                          : onset_between(sweep, k, *last));
    }
    last = k;
  }
  return onsets;
}

std::string statement_of(const SweepResult& sweep, std::size_t asked) {
  const std::vector<SweepPoint>& points = sweep.points;
  const auto count = [&](auto&& test) {
    return static_cast<std::size_t>(std::count_if(points.begin(), points.end(), test));
  };
  std::string text;
  const auto say = [&](const std::string& sentence) {
    text += (text.empty() ? "" : " ") + sentence;
  };
  if (points.size() < asked) {
    say(fmt::format("{} after {} of {} points.", sweep.was_interrupted ? "Interrupted" : "So far,",
                    points.size(), asked));
  }
  const std::size_t failed =
      count([](const SweepPoint& point) { return point.result.status != Status::converged; });
  if (failed > 0) say(fmt::format("{} point(s) did not converge.", failed));
  for (const SweepOnset& onset : sweep.onsets) say(in_words(sweep, onset));
  if (sweep.onsets.empty() && !points.empty()) {
    if (const std::size_t unstable = count(is_unstable); unstable > 0) {
      say(fmt::format("No onset: an eigenvalue is unstable at {} of {} points.", unstable,
                      points.size()));
    } else if (count(is_certified) == points.size()) {
      say("No onset: no eigenvalue is unstable at any of the points, which is certified.");
    } else {
      say("No onset: no unstable eigenvalue was found, but one could not be ruled out.");
    }
  }
  const std::size_t followed = count([](const SweepPoint& point) { return point.was_followed; });
  if (followed > 0) {
    say(
        fmt::format("At {} point(s) modes were only followed, so one that overtakes them there may "
                    "have been missed.",
                    followed));
  }
  return text;
}

}  // namespace rakes::api
