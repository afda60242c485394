// Warnings: what a correct result may hide.
#pragma once

#include <string>
#include <vector>

#include "control/loop.hpp"

namespace rakes::analysis {

/// On the solves and the poles of one iteration. `unit` is that of its scaled pencil.
std::vector<std::string> warnings_on_run(const control::Outcome& outcome,
                                         const control::Request& request, double unit);

/// Adds those on the length of the list, the radius and the errors. Takes an audited claim, and the
/// result that lists its pairs.
void warn_of_claim(const claim::Question& question, const claim::Evidence& evidence,
                   const claim::Claim& claim, double tolerance, Result& result);

}  // namespace rakes::analysis
