// The last word on every result.
#pragma once

#include "claim/claim.hpp"

namespace rakes::claim {

/// Checks the list, the region and the verdict of a claim against each other and against the
/// evidence. Whatever does not hold is withdrawn, with its cause. It never adds to a claim.
Claim audit(const Question& question, const Evidence& evidence, Claim claim);

}  // namespace rakes::claim
