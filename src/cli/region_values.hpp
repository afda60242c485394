// The eigenvalues that go with a pseudospectrum.
#pragma once

#include <optional>
#include <rakes/amplification.hpp>

#include "io/amplification_json.hpp"

namespace rakes::cli {

/// Collective. Searches the grid's rectangle, with little more work than the pseudospectrum took
/// and within what is left of the time limit. A failure only adds a warning to the result. There is
/// no search after a result that was interrupted.
std::optional<io::RegionValues> values_in_region(const Pencil& pencil, const Grid& grid,
                                                 Options options, PseudospectrumResult& result);

}  // namespace rakes::cli
