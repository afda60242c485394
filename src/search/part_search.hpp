// Chooses the searches that one part needs: dense or iterative, in which bands, and how far out.
#pragma once

#include "search/findings.hpp"
#include "search/job.hpp"

namespace rakes::search {

/// The key beyond which the values of other searches are not needed, given these.
double enough_at(const claim::Question& question, claim::Evidence evidence);

/// Collective. Values with a key above `enough` are not needed.
Findings search_part(Job& job, Part& part, double enough = claim::infinity);

}  // namespace rakes::search
