// The two model flows, linearised about their steady states. docs/matrices.md defines them.
#pragma once

#include <cstdint>
#include <optional>
#include <rakes/pencil.hpp>

#include "space/comm.hpp"

namespace rakes::flow {

enum class Problem { cavity, obstacle };

/// The viscosity of the published problem.
double default_viscosity(Problem problem);

/// The order of the pencil. Throws InputError for a refinement out of range.
std::int64_t unknown_count(Problem problem, int refine);

/// Collective. The pencil whose eigenvalues decide the stability of the steady flow.
/// Throws InputError for impossible arguments, and Error if no steady state is found.
Pencil generate(const space::Comm& comm, Problem problem, int refine,
                std::optional<double> viscosity);

}  // namespace rakes::flow
