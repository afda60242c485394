#pragma once

/// \file
/// The sparse eigensolver: rakes::eigs() and rakes::stability(). Link `rakes::rakes`, and see
/// docs/library.md.

#include <rakes/error.hpp>
#include <rakes/options.hpp>
#include <rakes/pencil.hpp>
#include <rakes/result.hpp>
#include <rakes/shifted_solver.hpp>

/// The C++ interface. A collective call is made by every rank of the matrices' communicator.
namespace rakes {

/// Computes selected eigenvalues of A x = lambda B x and their eigenvectors.
///
/// Collective over the communicator of A. The caller starts MPI and Kokkos.
/// Bad input, a singular pencil included, throws InputError on every rank, and a solver or a
/// callback that fails throws Error. Not converging is no error: see Result::status and
/// Result::coverage.
Result eigs(const Pencil& pencil, const Options& options = {});

/// Decides whether B dx/dt = A x is stable: whether no eigenvalue lies in the right half-plane.
///
/// Collective, and throws as eigs() does. The question fixes the selection, so `count` is not
/// used, and `which`, `target`, `region` and `ordering` must be empty.
StabilityResult stability(const Pencil& pencil, const Options& options = {});

}  // namespace rakes
