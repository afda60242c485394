// What `eigs` and `stability` share: their parameters, and the steps before and after the solver.
#pragma once

#include <rakes/rakes.hpp>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace rakes::cli {

enum class Selection { by_options, fixed };

/// The matrix files, the options of the library's table, and the outputs.
std::vector<Parameter> solver_parameters(Selection selection);

/// Every member but the two accessors is collective.
class SolverRun {
 public:
  /// Checks the options and the outputs, so that a mistake costs no work.
  SolverRun(const space::Comm& comm, const Arguments& arguments);

  const Options& options() const { return options_; }
  double read_seconds() const { return read_seconds_; }

  Pencil read_pencil();
  /// Prints and writes the result, whether or not it is complete.
  ExitCode report(const Result& result, const std::string& headline, const std::string& json,
                  bool needs_certificate = true) const;

 private:
  const space::Comm& comm_;
  const Arguments& arguments_;
  Options options_;
  bool prints_summary_ = true;
  double read_seconds_ = 0;
};

}  // namespace rakes::cli
