#include "analysis/diagnosis.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "claim/words.hpp"

namespace rakes::analysis {
namespace {

using claim::in_words;

/// A value is called ill-conditioned if its error estimate exceeds the tolerance by this factor.
constexpr double notable_condition = 1e6;
/// The most of the value itself that its error may be without a word, whatever the tolerance.
constexpr double notable_error = 1e-2;

void warn_of_counts(const claim::Question& question, const claim::Claim& claim,
                    std::vector<std::string>& warnings) {
  const std::size_t count = claim.listed.size();
  if (claim.overflows) {
    warnings.push_back(fmt::format(
        "More eigenvalues {} than the {} listed.",
        question.is_stability ? "are unstable or marginal" : "lie in the region", count));
  } else if (claim.is_converged && std::isinf(claim.level) && !question.ordering.custom) {
    warnings.push_back(fmt::format("Only {} eigenvalue(s) are finite with a modulus up to {:.3g}.",
                                   count, claim.radius));
  }
  if (question.is_stability && !question.wants_certificate) {
    warnings.emplace_back(
        "Without a certificate the verdict is unstable or inconclusive, never stable.");
  }
}

void warn_of_radius(const claim::Question& question, const claim::Claim& claim,
                    std::vector<std::string>& warnings) {
  if (claim.radius_holds_spectrum) return;
  if (!question.radius && question.ordering.furthest_corner() > claim.radius) {
    warnings.push_back(
        fmt::format("The region reaches beyond the radius {:.3g}, where no eigenvalue showed. Give "
                    "a radius to certify further.",
                    claim.radius));
  } else if (question.radius > claim.radius && claim.is_certified) {
    warnings.push_back(
        fmt::format("The certificate reaches to the radius {:.3g} only. Further out, rounding "
                    "errors blur finite and infinite eigenvalues.",
                    claim.radius));
  }
}

void warn_of_errors(const claim::Evidence& evidence, const claim::Claim& claim, double tolerance,
                    Result& result) {
  if (!claim.withheld.empty()) {
    const claim::Value& first = evidence.values[claim.withheld.front()];
    result.warnings.push_back(
        fmt::format("{} value(s) are too ill-conditioned to be listed. The first is {}, and may be "
                    "off by {:.1g}.",
                    claim.withheld.size(), in_words(first.value), first.error));
  }
  const double share = std::min(notable_condition * tolerance, notable_error);
  for (const std::size_t i : claim.listed) {
    const claim::Value& value = evidence.values[i];
    if (value.error <=
        share * std::abs(value.value) + notable_condition * krylov::rounding_level * value.scale)
      continue;
    result.warnings.push_back(
        fmt::format("The eigenvalue {} is ill-conditioned: despite its small backward error it may "
                    "be off by {:.1g} or more.",
                    in_words(value.value), value.error));
    break;
  }
  double worst = 0;
  for (const Eigenpair& pair : result.pairs) worst = std::max(worst, pair.backward_error);
  if (worst <= tolerance) return;
  result.warnings.push_back(fmt::format(
      "Rounding errors leave a backward error of {:.1e}, which is above the tolerance.", worst));
}

void warn_of_solves(const control::Outcome& outcome, std::vector<std::string>& warnings) {
  if (!outcome.solve_failure.empty()) {
    warnings.push_back(fmt::format(
        "A shifted solve failed, and ended the run: {}. Use a better preconditioner, more "
        "iterations or a direct solver. A singular pencil fails like this too.",
        outcome.solve_failure));
    return;
  }
  if (outcome.has_converged && outcome.cause == claim::Cause::none) return;
  if (outcome.solve_error > krylov::rounding_level) {
    warnings.push_back(fmt::format(
        "The shifted solves had backward errors of up to {:.1e}, which limits the accuracy of the "
        "eigenvalues and the reach of the certificate.",
        outcome.solve_error));
  }
  if (outcome.retreats > 0) {
    warnings.push_back(fmt::format(
        "Shifted solves failed at {} pole(s), which were moved away from the spectrum at a cost in "
        "convergence. Use a better preconditioner, more iterations or a direct solver.",
        outcome.retreats));
  }
}

}  // namespace

std::vector<std::string> warnings_on_run(const control::Outcome& outcome,
                                         const control::Request& request, double unit) {
  std::vector<std::string> warnings;
  warn_of_solves(outcome, warnings);
  for (const auto& [from, to] : outcome.moved_poles) {
    if (to == from.real() ||
        std::find(request.poles.begin(), request.poles.end(), from) == request.poles.end())
      continue;
    warnings.push_back(fmt::format("The pole {} lies on an eigenvalue, and was moved to {}.",
                                   in_words(from * unit), in_words(to * unit)));
  }
  return warnings;
}

void warn_of_claim(const claim::Question& question, const claim::Evidence& evidence,
                   const claim::Claim& claim, double tolerance, Result& result) {
  warn_of_counts(question, claim, result.warnings);
  warn_of_radius(question, claim, result.warnings);
  warn_of_errors(evidence, claim, tolerance, result);
}

}  // namespace rakes::analysis
