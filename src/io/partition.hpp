// Moves the rows of a pencil from a file so that ranks share few unknowns.
#pragma once

#include <rakes/pencil.hpp>
#include <vector>

#include "space/comm.hpp"

namespace rakes::io {

/// Collective. The same pencil with the same global indices. Its rows are placed by Zoltan2 if that
/// is built, and shrinks a large halo enough to pay. All parts must have one row map.
Pencil partitioned(const space::Comm& comm, const Pencil& pencil);

/// Collective. The same for two or more matrices. The first and the last decide on the places.
std::vector<Matrix> partitioned_alike(const space::Comm& comm, std::vector<Matrix> matrices);

}  // namespace rakes::io
