// Makes Options::warm_start from what belongs to another pencil.
#pragma once

#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <vector>

#include "space/block.hpp"

namespace rakes::api {

/// Collective. The values and right vectors, on this layout. Empty if their global indices are
/// others.
std::vector<Eigenpair> relocated(const std::vector<Eigenpair>& pairs, const space::Layout& layout);

/// Collective. The vectors with their Rayleigh quotients, the most wanted first. Those with B x = 0
/// are left out. Throws InputError for one that is zero, is not finite, or has other global indices
/// than A.
std::vector<Eigenpair> with_values(const std::vector<ComplexVector>& vectors, const Pencil& pencil,
                                   const Options& options);

/// Not with the certificate of a disc or a rectangle: on the obstacle flow it saves a tenth of the
/// solves at best, and may double them.
bool warm_start_pays(const Options& options);

/// Whether a run with these options would follow a warm start, and look for nothing else.
bool only_follows(const Options& options);

/// Whether that is what the run did. If so, its statement comes to say it.
bool mark_if_followed(Result& result, const Options& options);

}  // namespace rakes::api
