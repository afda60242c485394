// A first pass that follows the caller's vectors.
#pragma once

#include <optional>

#include "control/request.hpp"
#include "space/block.hpp"

namespace rakes::control {

/// Collective. One vector with a like part of each start vector and each vector of the warm start;
/// empty if there are none. Throws InputError for a vector that is unfit.
std::optional<space::Block> mix_of_given(const space::ScaledPencil& pencil, const Options& options,
                                         const Request& request);

/// The first pole for a warm start.
Complex warm_pole(const Request& request);

}  // namespace rakes::control
