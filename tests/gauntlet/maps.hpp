// Maps B x' = A x, whose values are placed about the unit circle.
#pragma once

#include "gauntlet/random.hpp"
#include "gauntlet/specimen.hpp"

namespace rakes::gauntlet {

/// Its order is near the size.
Specimen random_map(Index size, Random& random);

}  // namespace rakes::gauntlet
