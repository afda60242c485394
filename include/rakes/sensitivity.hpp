#pragma once

/// \file
/// Derivatives of eigenvalues with respect to a parameter. See docs/analyses.md.

#include <complex>
#include <rakes/error.hpp>
#include <rakes/pencil.hpp>
#include <rakes/result.hpp>
#include <vector>

namespace rakes {

/// The derivative of each eigenvalue in `result` with respect to a parameter p, in their order.
///
/// `result` comes from this pencil, with Options::left. `da` and `db` are dA/dp and dB/dp on the
/// maps of A; here an empty Matrix stands for zero. The copies of a multiple eigenvalue get the
/// rates of the branches into which it splits, the rightmost first, and must all be in `result`.
/// Those of a defective one get infinity.
///
/// Collective. Throws InputError on every rank if a left vector is missing or the maps differ.
std::vector<std::complex<double>> sensitivities(const Pencil& pencil, const Result& result,
                                                const Matrix& da, const Matrix& db = {});

}  // namespace rakes
