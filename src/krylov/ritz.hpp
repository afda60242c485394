// Ritz values and their residuals, from the Schur form of the small pair.
#pragma once

#include <vector>

#include "krylov/rotated_pair.hpp"

namespace rakes::krylov {

template <class Scalar>
struct Ritz {
  RotatedPair<Scalar> schur_form;
  /// In the order of the diagonal.
  std::vector<RitzValue> values;
  /// Column j holds G y for value j, with unit norm, in the rows of the Schur form.
  Small<Complex> vectors;
};

/// Computes the Schur form by the RQZ method. Throws Error if that does not converge.
template <class Scalar>
Ritz<Scalar> extract(RotatedPair<Scalar> pair);

/// For a pair that is a Schur form already.
template <class Scalar>
Ritz<Scalar> read_schur_form(RotatedPair<Scalar> schur_form);

/// The values of the square part of any (k + b) x k pair, with the other rows as their residuals.
/// None if the RQZ method does not converge.
std::vector<RitzValue> block_ritz_values(Small<Complex> h, Small<Complex> g);

}  // namespace rakes::krylov
