// The usual mistakes in setting up a pencil.
#pragma once

#include <string>
#include <vector>

#include "claim/claim.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::analysis {

/// Collective. What the entries suggest before any work is done.
std::vector<std::string> doubts_on_setup(const space::ScaledPencil& pencil,
                                         const claim::Question& question);

/// Collective. Adds a warning for each mistake that the pairs of the result bear out.
void warn_of_setup(const space::ScaledPencil& pencil, const claim::Question& question,
                   Result& result);

}  // namespace rakes::analysis
