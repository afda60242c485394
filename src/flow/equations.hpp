// This rank's rows of the discrete Navier-Stokes equations. Each row is integrated whole by the
// rank that owns it, so nothing is exchanged and no sum depends on the number of ranks.
#pragma once

#include <vector>

#include "flow/mesh.hpp"
#include "space/assembly.hpp"

namespace rakes::flow {

enum class Linearization { picard, newton };

/// matrix * correction = rhs. Fixed unknowns have the rows and columns of the identity.
struct LinearSystem {
  space::Triplets matrix;
  std::vector<double> rhs;  ///< minus the residual
  /// The largest residual over the largest sum of the magnitudes of a residual's terms.
  double relative_residual = 0;
};

/// Collective. The state must hold the fixed values.
LinearSystem linearize(const space::Comm& comm, const Mesh& mesh, const State& state,
                       double viscosity, Linearization kind);

/// Collective. The velocity mass matrix, with no boundary conditions applied.
space::Triplets mass_matrix(const space::Comm& comm, const Mesh& mesh);

}  // namespace rakes::flow
