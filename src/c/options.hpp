// The handle of the options. It holds no Tpetra object, so it is made without a communicator.
#pragma once

#include <rakes.h>

#include <map>
#include <rakes/options.hpp>
#include <string>

#include "c/result.hpp"
#include "c/user_code.hpp"
#include "space/block.hpp"

struct rakes_options {
  /// What the ranks must agree on, in words.
  std::string description() const;
  /// Collective. Throws InputError for vectors that do not fit the layout.
  rakes::Options on(const rakes::space::Layout& layout) const;

  /// The text of each option that was set, by its name in the table; empty for a switch.
  std::map<std::string, std::string> texts;
  std::map<std::string, std::string> solver_parameters;
  /// Only the callbacks are set here.
  rakes::Options hooks;
  rakes::c::SolverCallbacks shifted_solver;
  rakes::c::SolverCallbacks preconditioner;
  std::vector<rakes::c::LocalVector> start_vectors;
  std::shared_ptr<const std::vector<rakes::c::Mode>> warm_start;
};
