// Left eigenvectors and condition numbers, from the factorisations that found the right vectors.
#pragma once

#include <functional>
#include <rakes/result.hpp>

#include "shifted/factor_cache.hpp"

namespace rakes::analysis {

/// Collective. Gives each of these pairs of the result its left vector and its condition number.
/// Where that fails the pair gets neither, and the result is not converged and warns of it.
/// `is_stopped` is asked before each vector.
void add_left_vectors(const space::ScaledPencil& pencil, shifted::FactorCache& cache,
                      const std::vector<Eigenpair*>& found, double tolerance,
                      const std::function<bool()>& is_stopped, Result& result);

}  // namespace rakes::analysis
