// The pole at infinity of a pencil whose B is diagonal. A solve is a division, and never applies A.
#pragma once

#include "shifted/backend.hpp"

namespace rakes::space {
class ScaledPencil;
}

namespace rakes::shifted {

/// Collective. B must be diagonal and nonsingular.
std::unique_ptr<PoleSolver> make_diagonal_solver(const space::ScaledPencil& pencil);

}  // namespace rakes::shifted
