// Chooses how the shifted systems are solved.
#pragma once

#include <rakes/options.hpp>

#include "shifted/backend.hpp"
#include "shifted/hints.hpp"
#include "space/scaled_pencil.hpp"

namespace rakes::shifted {

/// Whether the options lead to one of rakes' own direct solvers.
bool is_direct(const Options& options, bool has_entries);

/// Collective. Throws InputError if the options name no solver that fits the pencil.
std::unique_ptr<Backend> make_backend(const space::ScaledPencil& pencil, const Options& options,
                                      const Hints& hints = {});

}  // namespace rakes::shifted
