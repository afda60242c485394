#include "search/findings.hpp"

#include "claim/listing.hpp"

namespace rakes::search {

void Findings::add(const claim::Value& value, Source source) {
  evidence.values.push_back(value);
  sources.push_back(std::move(source));
}

void Findings::join(const Findings& other) {
  claim::join(evidence, other.evidence);
  sources.insert(sources.end(), other.sources.begin(), other.sources.end());
}

const Eigenpair& Findings::pair(std::size_t i) {
  Source& source = sources[i];
  if (!source.pair) source.pair = std::make_shared<const Eigenpair>((*source.maker)(source.index));
  return *source.pair;
}

Findings interrupted(double radius) {
  Findings findings;
  findings.evidence.has_converged = findings.evidence.is_cleared = false;
  findings.evidence.cause = claim::Cause::interruption;
  findings.evidence.radius = radius;
  return findings;
}

}  // namespace rakes::search
