// A claim's region and its standing, for the user.
#pragma once

#include <rakes/result.hpp>

#include "claim/claim.hpp"

namespace rakes::claim {

/// Takes an audited claim.
Coverage coverage_of(const Question& question, const Evidence& evidence, const Claim& claim);

}  // namespace rakes::claim
