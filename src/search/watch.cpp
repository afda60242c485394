#include "search/watch.hpp"

#include <fmt/format.h>

#include "claim/words.hpp"

namespace rakes::search {
namespace {

using claim::distrust;
using krylov::RitzValue;

/// A run that is cheaper than this, a few seconds, has its result before anyone waits for news.
constexpr double newsworthy_cost = 3e9;
/// Most runs have their leading value after a few hundred calls of the solver.
constexpr std::int64_t lost_after_solves = 500;

}  // namespace

void Watch::see(const control::Status& status, std::int64_t solves) {
  cost_ = status.cost;
  if (request_.ordering.custom) return;
  const control::Picture& picture = status.picture;
  std::vector<claim::Value> converged;
  bool has_doubtful = false;
  for (std::size_t i = 0; i < picture.size(); ++i) {
    const RitzValue& value = picture.values[i];
    const double error = safe_error(value);
    if (!picture.is_plausible[i] || !control::has_converged(value, request_.tolerance) ||
        value.is_lost_in(error)) {
      continue;
    }
    has_doubtful = has_doubtful || value.value.real() >= -distrust * error;
    converged.push_back({value.value * pencil_.unit(), error * pencil_.unit()});
  }
  if (request_.ordering.which != Which::region) tell_of(converged);
  const std::vector<std::size_t>& wanted = picture.selection.wanted;
  is_lost_ = request_.ordering.which == Which::rightmost && solves > lost_after_solves &&
             cost_ > newsworthy_cost && !has_doubtful && !wanted.empty() &&
             !control::has_converged(picture.values[wanted.front()], request_.tolerance);
}

void Watch::tell_of(const std::vector<claim::Value>& values) {
  const claim::Question& question = job_.question();
  if (values.empty() || cost_ < newsworthy_cost) return;
  const auto key = [&](const claim::Value& value) { return question.ordering.key(value.value); };
  const claim::Value& leader = *std::min_element(
      values.begin(), values.end(), [&](const auto& x, const auto& y) { return key(x) < key(y); });
  if (told_key_ && key(leader) + leader.error >= *told_key_) return;
  told_key_ = key(leader) - leader.error;
  const claim::Complex z = leader.value;
  const bool is_pair = pencil_.is_real() && question.ordering.is_symmetric() && z.imag() != 0;
  const std::string words =
      is_pair ? fmt::format("{:.9g} +- {:.9g}i", z.real(), std::abs(z.imag())) : claim::in_words(z);
  job_.notify(question.is_stability && question.growth(z) > distrust * leader.error
                  ? fmt::format("The eigenvalue {} is unstable. Looking for the {}.", words,
                                question.is_discrete() ? "largest" : "rightmost")
                  : fmt::format("The leading eigenvalue so far is {}.", words));
}

}  // namespace rakes::search
