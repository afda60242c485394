// What `eigs` and `stability` share: their parameters, and the steps before and after the solver.
#pragma once

#include <memory>
#include <rakes/polynomial.hpp>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "cli/solver_options.hpp"
#include "io/matrix_file.hpp"
#include "io/plot.hpp"
#include "io/result_json.hpp"

namespace rakes::cli {

/// The matrix files, the options of the library's table, and the outputs.
std::vector<Parameter> solver_parameters(Selection selection);

/// Every member but options() is collective.
class SolverRun {
 public:
  /// Checks the options and the outputs, so that a mistake costs no work.
  SolverRun(const space::Comm& comm, const Arguments& arguments);

  /// With callbacks into this object, for progress, and for signals.
  const Options& options() const { return options_; }

  /// Also reads the warm start into the options.
  Pencil read_pencil();
  /// In its place, with --polynomial.
  Polynomial read_polynomial();
  /// Prints and writes the result, whether or not it is complete.
  ExitCode report(Result result);
  ExitCode report(StabilityResult result);

 private:
  /// The matrix files, in their order.
  std::vector<std::string> files() const;
  void check_files() const;
  void check_paths();
  /// Runs `read`, which returns whether the matrices are real, and does what goes with it.
  void read_input(const std::function<bool(const io::ReadHooks&)>& read);
  void watch_progress();
  /// Prints news at once, wherever progress is shown.
  void tell(const std::string& sentence);
  void add_warnings(Result& result);
  ExitCode deliver(const Result& result, const std::string& headline, const std::string& json,
                   bool needs_certificate);

  const space::Comm& comm_;
  const Arguments& arguments_;
  Options options_;
  bool prints_summary_ = true;
  bool was_followed_ = false;
  io::Inputs inputs_;
  std::vector<std::string> file_warnings_;
  std::unique_ptr<ProgressDisplay> display_;  ///< on rank 0, unless it is to be quiet
  io::History history_;
  io::PlotContext plot_;
};

}  // namespace rakes::cli
