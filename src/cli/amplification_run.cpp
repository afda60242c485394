#include "cli/amplification_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "api/parse.hpp"
#include "cli/output.hpp"
#include "cli/parsed.hpp"
#include "cli/process.hpp"
#include "cli/signals.hpp"
#include "cli/solver_options.hpp"
#include "cli/storage_options.hpp"
#include "cli/summary.hpp"
#include "io/partition.hpp"
#include "space/clock.hpp"

namespace rakes::cli {
namespace {

double parse_tolerance(const std::string& text) {
  const double tolerance = api::parse_real(text);
  if (tolerance > 0 && tolerance < 1) return tolerance;
  throw InputError(fmt::format("'{}' is not between 0 and 1", text));
}

std::string aligned(const std::vector<std::vector<std::string>>& table) {
  if (table.size() < 2) return "";
  std::vector<std::size_t> widths(table.front().size());
  for (const auto& row : table) {
    for (std::size_t k = 0; k < row.size(); ++k) widths[k] = std::max(widths[k], row[k].size());
  }
  std::string text;
  for (const auto& row : table) {
    for (std::size_t k = 0; k < row.size(); ++k) text += fmt::format("  {:>{}}", row[k], widths[k]);
    text += '\n';
  }
  return text + '\n';
}

std::string summary(const AmplificationResult& result, const AmplificationReport& report,
                    double read_seconds) {
  std::string text = report.headline + "\n\n" + aligned(report.table);
  for (const std::string& remark : report.remarks) text += remark + '\n';
  text += fmt::format("Order {}: {} and {} in {:.2f} s, after {:.2f} s of reading.\n", result.size,
                      counted(result.counts.factorizations, "factorisation"),
                      counted(result.counts.solves, "solve"), result.seconds.total, read_seconds);
  for (const std::string& warning : result.warnings) text += "Warning: " + warning + '\n';
  return text;
}

}  // namespace

std::vector<Parameter> amplification_parameters(const std::vector<Parameter>& own,
                                                const std::vector<std::string>& more_options) {
  std::vector<Parameter> parameters{
      {"A", "FILE", fmt::format("The matrix A: {}", matrix_file_help), true},
      {"B", "FILE", "The matrix B (default: the identity)"}};
  parameters.insert(parameters.end(), own.begin(), own.end());
  parameters.insert(parameters.end(),
                    {{"--tol", "T",
                      fmt::format("The relative error that a result may have (default: {})",
                                  AmplificationOptions().tolerance)},
                     storage_parameter("A"),
                     storage_parameter("B")});
  for (const Parameter& parameter : own) {
    if (parameter.name == "--weight" || parameter.name == "--input-weight") {
      parameters.push_back(storage_parameter(parameter.name));
    }
  }
  std::vector<std::string> offered{"--boundary-rows", "--solver", "--threads",
                                   "--cache-mb",      "--seed",   "--time-limit"};
  offered.insert(offered.end(), more_options.begin(), more_options.end());
  for (const Parameter& option : option_parameters(Selection::fixed)) {
    if (std::count(offered.begin(), offered.end(), option.name) > 0) parameters.push_back(option);
  }
  parameters.insert(parameters.end(),
                    {{"--json", "FILE", "Write the result as JSON; with -, print nothing else"},
                     {"--plot", "FILE.svg", "Draw the result"},
                     {"--progress", "", "Print a line of progress at every step"},
                     {"--quiet", "", "Print only warnings and errors"}});
  return parameters;
}

AmplificationRun::AmplificationRun(const space::Comm& comm, const Arguments& arguments,
                                   AmplificationOptions& options, std::string entries)
    : comm_(comm), arguments_(arguments), options_(options) {
  options.solver = parse_options(arguments, {"--tol", "--region"});
  if (arguments.has("--tol")) options.tolerance = parsed(arguments, "--tol", parse_tolerance);
  options.vectors = arguments.has("--vectors") || arguments.has("--final-states");
  inputs_ = {{arguments.at("A"), arguments.find("B")}, {}, options.tolerance};

  const auto outputs = arguments.given({"--json", "--plot", "--vectors", "--final-states"});
  prints_summary_ = prints_summary(comm, arguments, outputs);
  if (arguments.has("--plot")) check_plot_name(arguments.at("--plot"));
  check_outputs(comm, outputs,
                arguments.given({"A", "B", "--input", "--output", "--weight", "--input-weight"}));

  display_ = display_for(comm, arguments);
  hooks_.warn = [this](const std::string& warning) { file_warnings_.push_back(warning); };
  if (!options.solver.threads) options.solver.threads = usual_threads(comm);
  options.solver.stop = stop_was_requested;
  options.solver.notify = [this](const std::string& sentence) { tell(sentence); };
  options.monitor = [this, entries = std::move(entries)](const AmplificationProgress& progress) {
    if (!display_) return;
    display_->show(
        progress.seconds,
        fmt::format("{} of {} {}; solves {}, factorisations {}", progress.done, progress.total,
                    entries, progress.counts.solves, progress.counts.factorizations));
  };
  announce("Reading the matrices");
}

void AmplificationRun::announce(const std::string& step) const {
  if (display_) display_->announce(step);
}

void AmplificationRun::tell(const std::string& sentence) const {
  if (display_) display_->tell(sentence);
}

template <class Read>
io::DescribedMatrix AmplificationRun::read_file(const std::string& flag, const Read& read) {
  const auto path = arguments_.find(flag);
  if (!path) return {};
  std::string key = flag.substr(2);
  std::replace(key.begin(), key.end(), '-', '_');
  inputs_.files[key] = *path;
  const auto start = Clock::now();
  io::DescribedMatrix matrix = parsed(arguments_, flag, read);
  inputs_.pencil.read_seconds += seconds_since(start);
  return matrix;
}

Matrix AmplificationRun::read_weight(const std::string& flag) {
  const io::Storage storage = storage_of(arguments_, flag);
  const auto read = [&](const std::string& path) {
    return io::read_described_matrix(comm_, path, hooks_, storage);
  };
  return read_file(flag, read).matrix;
}

io::DescribedMatrix AmplificationRun::read_map(const std::string& flag) {
  return read_file(flag,
                   [&](const std::string& path) { return io::read_map(comm_, path, hooks_); });
}

Pencil AmplificationRun::read_pencil() {
  const auto start = Clock::now();
  io::Inputs& files = inputs_.pencil;
  Pencil pencil = io::read_pencil(comm_, files.a, files.b, hooks_, pencil_storage(arguments_));
  // Maps and weights have their rows in the order of the file.
  if (inputs_.files.empty()) pencil = io::partitioned(comm_, pencil);
  files.read_seconds += seconds_since(start);
  spend(comm_.max(files.read_seconds), options_.solver.time_limit);
  if (prints_summary_) {
    for (const std::string& warning : file_warnings_) tell("warning: " + warning);
  }
  announce("Preparing the first pole");
  return pencil;
}

void AmplificationRun::add_warnings(AmplificationResult& result) const {
  result.warnings.insert(result.warnings.begin(), file_warnings_.begin(), file_warnings_.end());
}

ExitCode AmplificationRun::deliver(const AmplificationResult& result,
                                   const AmplificationReport& report,
                                   const std::map<std::string, io::Columns>& arrays) {
  if (display_) display_->clear();
  const bool complete = result.status == Status::converged && !result.was_interrupted;
  if (!prints_summary_ && comm_.rank() == 0) {
    if (!complete) std::cerr << "rakes: " << report.headline << '\n';
    for (const auto& warning : result.warnings) std::cerr << "rakes: warning: " << warning << '\n';
  }
  const auto print_summary = [&] {
    if (prints_summary_) print(comm_, summary(result, report, inputs_.pencil.read_seconds));
  };
  const auto write = [&](const char* flag, const std::string& text) {
    if (arguments_.has(flag)) write_text(comm_, arguments_.at(flag), text);
  };
  const auto write_array = [&](const char* flag) {
    if (arguments_.has(flag)) io::write_columns(comm_, arrays.at(flag), arguments_.at(flag));
  };
  attempt_all({print_summary, [&] { write("--json", report.json); },
               [&] { write("--plot", report.svg); }, [&] { write_array("--vectors"); },
               [&] { write_array("--final-states"); }});
  return complete ? ExitCode::answered : ExitCode::incomplete;
}

}  // namespace rakes::cli
