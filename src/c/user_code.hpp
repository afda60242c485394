// The caller's products and solves, as the Tpetra objects that the solver takes.
#pragma once

#include <rakes.h>

#include <rakes/options.hpp>

#include "space/comm.hpp"

namespace rakes::c {

struct SolverCallbacks {
  rakes_factorize_fn factorize = nullptr;
  rakes_solve_fn solve = nullptr;
  rakes_solve_fn solve_adjoint = nullptr;
  rakes_release_fn release = nullptr;
  void* context = nullptr;
};

/// Empty if the callbacks are.
ShiftedSolverFactory factory_of(const SolverCallbacks& callbacks, const space::Comm& comm);

}  // namespace rakes::c
