#include "claim/statement.hpp"

#include <fmt/format.h>

#include "claim/words.hpp"

namespace rakes::claim {
namespace {

Region region_of(const Ordering& ordering, const Claim& claim) {
  const double level = claim.level;
  Region region;
  region.radius = claim.radius;
  switch (ordering.which) {
    case Which::rightmost:
      region.min_re = 0.0 - level;
      break;
    case Which::leftmost:
      region.max_re = level;
      break;
    case Which::nearest:
      region.center = ordering.target;
      region.max_distance = level;
      break;
    case Which::largest:
      region.min_distance = std::max(-level, 0.0);
      break;
    case Which::region:
      region.min_re = ordering.box.min_re;
      region.max_re = ordering.box.max_re;
      region.min_im = ordering.box.min_im;
      region.max_im = ordering.box.max_im;
      break;
  }
  return region;
}

std::string in_words(const Region& region) {
  std::string bounds;
  if (std::isfinite(region.min_im)) {
    bounds = fmt::format("{:.6g} <= Re z <= {:.6g}, {:.6g} <= Im z <= {:.6g}", region.min_re,
                         region.max_re, region.min_im, region.max_im);
  } else if (std::isfinite(region.min_re)) {
    bounds = fmt::format("Re z >= {:.6g}", region.min_re);
  } else if (std::isfinite(region.max_re)) {
    bounds = fmt::format("Re z <= {:.6g}", region.max_re);
  } else if (std::isfinite(region.max_distance)) {
    bounds =
        fmt::format("|z - ({})| <= {:.6g}", claim::in_words(region.center), region.max_distance);
  } else if (region.min_distance > 0) {
    bounds = fmt::format("|z| >= {:.6g}", region.min_distance);
  }
  return fmt::format("{}{}|z| <= {:.3g}", bounds, bounds.empty() ? "" : " and ", region.radius);
}

const char* hint(Cause cause) {
  switch (cause) {
    case Cause::budget:
      return "The restarts ran out. Allow more, or a larger basis, or narrow the question with a "
             "radius or a region.";
    case Cause::interruption:
      return "The run was stopped before it had finished.";
    case Cause::overflow:
      return "The region holds more eigenvalues than the basis can. Split it, or allow a larger "
             "basis.";
    case Cause::conditioning:
      return "The values found are so ill-conditioned that the true ones may lie elsewhere: in "
             "double precision only the pseudospectrum of this pencil has meaning.";
    case Cause::solves:
      return "The shifted solves were not accurate enough to rule it out; see the warnings.";
    case Cause::radius:
      return "The question leads beyond the radius that could be cleared. Give a larger radius, or "
             "a smaller one to leave the far values out.";
    case Cause::contradiction:
      return "A value that is not listed may lie there, within its error. Ask for more values.";
    case Cause::rounding:
    case Cause::none:
      break;
  }
  return "Rounding errors could hide an eigenvalue there, as happens when the pencil is far from "
         "normal or spans many scales. Narrow the question with a radius, a region or fewer "
         "values.";
}

}  // namespace

Coverage coverage_of(const Question& question, const Evidence& evidence, const Claim& claim) {
  Coverage coverage;
  coverage.requested = question.wants_certificate;
  if (evidence.miss_probability == 0) coverage.method = CoverageMethod::dense;
  if (!coverage.requested) {
    coverage.statement =
        "Not certified, as none was asked for: an eigenvalue may have been missed.";
    return coverage;
  }
  coverage.certified = claim.is_certified;
  coverage.region = region_of(question.ordering, claim);
  coverage.radius_holds_spectrum = claim.radius_holds_spectrum;
  if (!coverage.certified) {
    coverage.gap = claim.gap;
    coverage.statement =
        fmt::format("Not certified: an eigenvalue z with {} may have been missed{}. {}",
                    in_words(coverage.region),
                    coverage.gap ? ", for instance near " + claim::in_words(*coverage.gap) : "",
                    hint(claim.cause));
    return coverage;
  }
  coverage.miss_probability = evidence.miss_probability;
  if (coverage.region.max_distance < 0) {
    coverage.statement = "Certified: these values lie at the target, so none is nearer.";
    return coverage;
  }
  coverage.statement =
      fmt::format("Certified: no {}eigenvalue z has {}. {}", claim.listed.empty() ? "" : "other ",
                  in_words(coverage.region),
                  coverage.method == CoverageMethod::dense
                      ? "The dense kernel has computed them all."
                      : fmt::format("The chance of overlooking one there is at most {:g}.",
                                    coverage.miss_probability));
  return coverage;
}

}  // namespace rakes::claim
