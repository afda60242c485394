// Matrix polynomials of degree 2 to 4, mixed from scalar ones with known roots.
#pragma once

#include "gauntlet/random.hpp"
#include "gauntlet/specimen.hpp"

namespace rakes::gauntlet {

/// The size is about the number of its eigenvalues.
Specimen random_polynomial(Index size, Random& random);

}  // namespace rakes::gauntlet
