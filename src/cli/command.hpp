// A command of the program, described as data so that only one file parses CLI11.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "space/comm.hpp"

namespace rakes::cli {

enum class ExitCode {
  answered = 0,
  failure = 1,
  bad_input = 2,
  incomplete = 3,  ///< not converged, not certified although that was asked, or interrupted
};

struct Parameter {
  std::string name;        ///< "--flag", or a word for a positional argument
  std::string value_name;  ///< empty for a flag that takes no value
  std::string help;
  bool required = false;
  bool repeats = false;  ///< for the last positional argument, which then takes all that are left
};

/// The text that the user gave for each parameter, by name. That of a bare flag is empty.
class Arguments {
 public:
  void set(const std::string& name, std::string text) { texts_[name] = std::move(text); }
  bool has(const std::string& name) const { return texts_.count(name) > 0; }
  /// For a required parameter.
  const std::string& at(const std::string& name) const { return texts_.at(name); }
  std::optional<std::string> find(const std::string& name) const {
    return has(name) ? std::optional(at(name)) : std::nullopt;
  }
  /// The texts of those of the parameters that are given.
  std::vector<std::string> given(std::initializer_list<const char*> names) const {
    std::vector<std::string> texts;
    for (const char* name : names) {
      if (has(name)) texts.push_back(at(name));
    }
    return texts;
  }
  /// The words of the parameter that repeats.
  void set_rest(std::vector<std::string> words) { rest_ = std::move(words); }
  const std::vector<std::string>& rest() const { return rest_; }

 private:
  std::map<std::string, std::string> texts_;
  std::vector<std::string> rest_;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  std::vector<std::string> examples;
  /// Collective. Throws rakes::Error on every rank or on none.
  std::function<ExitCode(const space::Comm&, const Arguments&)> run;
  /// Whether `run` heeds stop_was_requested(). If not, a signal ends the process.
  bool can_stop_early = false;
  bool uses_blas = true;
};

inline constexpr const char* matrix_file_help =
    "Matrix Market, Harwell-Boeing, PETSc, FreeFEM, .mat[:NAME], .npz, .npy or a table";

Command eigs_command();
Command stability_command();
Command sweep_command();
Command resolvent_command();
Command growth_command();
Command pseudospectrum_command();
Command qz_command();
Command info_command();
Command generate_command();

/// In the order of the help. A new command needs a file of its own, and a place here.
inline std::vector<Command> all_commands() {
  return {generate_command(),       eigs_command(),      stability_command(),
          sweep_command(),          resolvent_command(), growth_command(),
          pseudospectrum_command(), qz_command(),        info_command()};
}

}  // namespace rakes::cli
