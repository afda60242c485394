#include "cli/solver_run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <iostream>

#include "api/option_table.hpp"
#include "cli/output.hpp"
#include "cli/summary.hpp"
#include "io/atomic_file.hpp"
#include "io/matrix_file.hpp"
#include "io/matrix_writer.hpp"

namespace rakes::cli {
namespace {

std::string flag_of(const api::OptionSpec& spec) { return fmt::format("--{}", spec.name); }

Options parse_options(const Arguments& arguments) {
  Options options;
  for (const auto& spec : api::option_table()) {
    const auto text = arguments.find(flag_of(spec));
    if (!text) continue;
    try {
      spec.set(options, *text);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", flag_of(spec), error.what()));
    }
  }
  api::validate(options);
  return options;
}

std::vector<std::string> given(const Arguments& arguments,
                               std::initializer_list<const char*> names) {
  std::vector<std::string> texts;
  for (const char* name : names) {
    if (arguments.has(name)) texts.push_back(arguments.at(name));
  }
  return texts;
}

/// Tries every step, so that one full disk does not cost all the results.
void attempt_all(std::initializer_list<std::function<void()>> steps) {
  std::exception_ptr first_failure;
  for (const auto& step : steps) {
    try {
      step();
    } catch (const Error&) {
      if (!first_failure) first_failure = std::current_exception();
    }
  }
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace

std::vector<Parameter> solver_parameters(Selection selection) {
  std::vector<Parameter> parameters{
      {"A", "FILE", "The matrix A, in Matrix Market format, plain or gzipped", true},
      {"B", "FILE", "The matrix B (default: the identity)"}};
  for (const auto& spec : api::option_table()) {
    if (spec.selects && selection == Selection::fixed) continue;
    std::string help(spec.description);
    if (!spec.default_text.empty()) help += fmt::format(" (default: {})", spec.default_text);
    parameters.push_back({flag_of(spec), std::string(spec.value_name), help});
  }
  parameters.insert(parameters.end(),
                    {{"--json", "FILE", "Write the result as JSON; with -, print nothing else"},
                     {"--vectors", "FILE", "Write the eigenvectors as a Matrix Market array"},
                     {"--quiet", "", "Print only warnings and errors"}});
  return parameters;
}

SolverRun::SolverRun(const space::Comm& comm, const Arguments& arguments)
    : comm_(comm), arguments_(arguments), options_(parse_options(arguments)) {
  const auto outputs = given(arguments, {"--json", "--vectors"});
  check_outputs(comm, outputs, given(arguments, {"A", "B"}));
  prints_summary_ = !arguments.has("--quiet") &&
                    std::none_of(outputs.begin(), outputs.end(), io::is_standard_output);
  // A path may mean another file on another rank, and only rank 0 writes.
  comm.broadcast(&prints_summary_, 1);
}

Pencil SolverRun::read_pencil() {
  const auto start = std::chrono::steady_clock::now();
  Pencil pencil = io::read_pencil(comm_, arguments_.at("A"), arguments_.find("B"));
  read_seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return pencil;
}

ExitCode SolverRun::report(const Result& result, const std::string& headline,
                           const std::string& json, bool needs_certificate) const {
  const bool complete =
      result.status == Status::converged &&
      (result.coverage.certified || !result.coverage.requested || !needs_certificate);
  if (!prints_summary_ && comm_.rank() == 0) {
    if (!complete) std::cerr << "rakes: " << headline << ' ' << result.coverage.statement << '\n';
    for (const auto& warning : result.warnings) std::cerr << "rakes: warning: " << warning << '\n';
  }
  const auto json_path = arguments_.find("--json");
  const auto vectors_path = arguments_.find("--vectors");
  attempt_all({[&] {
                 if (prints_summary_)
                   print(comm_, headline + "\n\n" + details(result, read_seconds_));
               },
               [&] {
                 if (json_path) write_text(comm_, *json_path, json);
               },
               [&] {
                 if (vectors_path) io::write_eigenvectors(comm_, result, *vectors_path);
               }});
  return complete ? ExitCode::answered : ExitCode::incomplete;
}

}  // namespace rakes::cli
