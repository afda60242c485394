// Warnings: what a correct result may hide, and the usual mistakes in setting up a pencil.
#pragma once

#include <string>
#include <vector>

#include "krylov/driver.hpp"

namespace rakes::analysis {

/// Collective.
std::vector<std::string> warnings_on(const krylov::Outcome& outcome,
                                     const krylov::Settings& settings,
                                     const space::ScaledPencil& pencil);

}  // namespace rakes::analysis
