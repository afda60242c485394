// What `resolvent`, `growth` and `pseudospectrum` share: their parameters, and the steps before and
// after the library's call.
#pragma once

#include <map>
#include <memory>
#include <rakes/amplification.hpp>
#include <string>
#include <vector>

#include "cli/amplification_report.hpp"
#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "io/matrix_file.hpp"
#include "io/matrix_writer.hpp"

namespace rakes::cli {

/// The pencil, the command's `own` parameters, the options of the solver, and the outputs.
std::vector<Parameter> amplification_parameters(const std::vector<Parameter>& own,
                                                const std::vector<std::string>& more_options = {});

/// The members are collective, unless they are const.
class AmplificationRun {
 public:
  /// Checks the options and the outputs, so that a mistake costs no work. It points the callbacks
  /// of `options` at this object. `entries` says what the progress counts.
  AmplificationRun(const space::Comm& comm, const Arguments& arguments,
                   AmplificationOptions& options, std::string entries);
  AmplificationRun(const AmplificationRun&) = delete;
  AmplificationRun& operator=(const AmplificationRun&) = delete;

  /// Each gives no matrix if the flag is absent. A map may be rectangular.
  Matrix read_weight(const std::string& flag);
  io::DescribedMatrix read_map(const std::string& flag);
  /// Call it after those two.
  Pencil read_pencil();

  void announce(const std::string& step) const;
  const io::AmplificationInputs& inputs() const { return inputs_; }
  /// Puts the doubts about the files before the result's own.
  void add_warnings(AmplificationResult& result) const;
  /// Prints and writes the result, whether or not it is complete. `arrays` are by flag.
  ExitCode deliver(const AmplificationResult& result, const AmplificationReport& report,
                   const std::map<std::string, io::Columns>& arrays = {});

 private:
  void tell(const std::string& sentence) const;
  /// Runs `read` on the flag's file, and notes the file, its warnings and the time.
  template <class Read>
  io::DescribedMatrix read_file(const std::string& flag, const Read& read);

  const space::Comm& comm_;
  const Arguments& arguments_;
  AmplificationOptions& options_;
  bool prints_summary_ = true;
  io::AmplificationInputs inputs_;
  std::vector<std::string> file_warnings_;
  io::ReadHooks hooks_;
  std::unique_ptr<ProgressDisplay> display_;  ///< on rank 0, unless it is to be quiet
};

}  // namespace rakes::cli
