#include "cli/solver_run.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <exception>
#include <iostream>
#include <limits>

#include "api/option_table.hpp"
#include "cli/output.hpp"
#include "cli/process.hpp"
#include "cli/signals.hpp"
#include "cli/storage_options.hpp"
#include "cli/summary.hpp"
#include "io/atomic_file.hpp"
#include "io/fields.hpp"
#include "io/matrix_file.hpp"
#include "io/matrix_writer.hpp"
#include "io/partition.hpp"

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
  options.left = options.left || arguments.has("--left-vectors");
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

/// The width of the terminal on standard error, if that is one that can rewrite a line.
std::optional<std::size_t> terminal_columns() {
  const char* kind = std::getenv("TERM");
  if (::isatty(STDERR_FILENO) == 0 || kind == nullptr || std::string_view(kind) == "dumb") {
    return std::nullopt;
  }
  constexpr std::size_t usual_columns = 80;
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                           : usual_columns;
}

/// Other tools choose a picture's format by its name, so a user may expect that here too.
void check_plot_name(const std::string& path) {
  const std::string name = io::lower_case(path);
  const std::string ending = name.substr(std::min(name.rfind('.'), name.size()));
  for (const char* other : {".png", ".pdf", ".eps", ".jpg", ".jpeg"}) {
    if (ending == other) {
      throw InputError(
          fmt::format("--plot writes SVG, not {}; name an .svg file and convert it, "
                      "for instance with rsvg-convert",
                      ending));
    }
  }
}

}  // namespace

std::vector<Parameter> solver_parameters(Selection selection) {
  std::vector<Parameter> parameters{
      {"A", "FILE", fmt::format("The matrix A: {}", matrix_file_help), true},
      {"B", "FILE", "The matrix B (default: the identity)"},
      storage_parameter("A"),
      storage_parameter("B")};
  for (const auto& spec : api::option_table()) {
    if (spec.selects && selection == Selection::fixed) continue;
    std::string help(spec.description);
    if (!spec.default_text.empty()) help += fmt::format(" (default: {})", spec.default_text);
    parameters.push_back({flag_of(spec), std::string(spec.value_name), help});
  }
  parameters.insert(parameters.end(),
                    {{"--json", "FILE", "Write the result as JSON; with -, print nothing else"},
                     {"--vectors", "FILE", "Write the eigenvectors as a Matrix Market array"},
                     {"--left-vectors", "FILE", "Write the left eigenvectors; implies --left"},
                     {"--plot", "FILE.svg", "Draw the eigenvalues, the poles and the convergence"},
                     {"--progress", "", "Print a line of progress at every step"},
                     {"--quiet", "", "Print only warnings and errors"}});
  return parameters;
}

SolverRun::SolverRun(const space::Comm& comm, const Arguments& arguments)
    : comm_(comm), arguments_(arguments), options_(parse_options(arguments)) {
  check_paths();
  watch_progress();
  if (!options_.threads) options_.threads = usual_threads(comm);
  options_.stop = stop_was_requested;
}

void SolverRun::check_paths() {
  auto outputs = given(arguments_, {"--json", "--vectors", "--left-vectors", "--plot"});
  prints_summary_ = !arguments_.has("--quiet") &&
                    std::none_of(outputs.begin(), outputs.end(), io::is_standard_output);
  // A path may mean another file on another rank, and only rank 0 writes.
  comm_.broadcast(&prints_summary_, 1);
  if (arguments_.has("--plot")) check_plot_name(arguments_.at("--plot"));
  if (!options_.checkpoint.empty()) {
    if (comm_.any(comm_.rank() == 0 && io::is_standard_output(options_.checkpoint))) {
      throw InputError("--checkpoint needs a file, not standard output");
    }
    outputs.push_back(options_.checkpoint);
  }
  check_outputs(comm_, outputs, given(arguments_, {"A", "B"}));
}

void SolverRun::watch_progress() {
  using Style = ProgressDisplay::Style;
  const bool wants_all = arguments_.has("--progress");
  const bool shows = wants_all || !arguments_.has("--quiet");
  if (shows && comm_.rank() == 0) {
    const auto columns = terminal_columns();
    const Style usual = columns ? Style::live : Style::occasional;
    display_.emplace(std::cerr, wants_all ? Style::complete : usual, columns.value_or(0));
  }
  options_.notify = [this](const std::string& sentence) { tell(sentence); };
  if (!shows && !arguments_.has("--plot")) return;
  options_.monitor = [this](const Progress& progress) {
    if (display_) display_->show(progress);
    history_.record(progress);
  };
}

void SolverRun::tell(const std::string& sentence) {
  if (!display_) return;
  display_->clear();
  std::cerr << "rakes: " << sentence << '\n';
}

Pencil SolverRun::read_pencil() {
  if (display_) display_->announce("Reading the matrices");
  const auto start = std::chrono::steady_clock::now();
  inputs_ = {arguments_.at("A"), arguments_.find("B")};
  const io::ReadHooks hooks{[&](const std::string& text) { file_warnings_.push_back(text); }};
  Pencil pencil = io::partitioned(
      comm_, io::read_pencil(comm_, inputs_.a, inputs_.b, hooks, pencil_storage(arguments_)));
  inputs_.read_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (auto& limit = options_.time_limit) {
    *limit = std::max(*limit - comm_.max(inputs_.read_seconds), std::numeric_limits<double>::min());
  }
  plot_.has_real_basis = options_.arithmetic == Arithmetic::automatic &&
                         pencil.a().imag().is_null() && pencil.b().imag().is_null();
  if (prints_summary_) {
    for (const std::string& warning : file_warnings_) tell("warning: " + warning);
  }
  if (display_) display_->announce("Preparing the first pole");
  return pencil;
}

void SolverRun::add_warnings(Result& result) const {
  result.warnings.insert(result.warnings.begin(), file_warnings_.begin(), file_warnings_.end());
}

ExitCode SolverRun::report(Result result) {
  add_warnings(result);
  return deliver(result, headline(result, options_), io::result_json(result, inputs_), true);
}

ExitCode SolverRun::report(StabilityResult result) {
  add_warnings(result);
  plot_.asks_for_stability = true;
  // One unstable eigenvalue answers the question, whatever else there may be.
  return deliver(result, headline(result), io::result_json(result, inputs_),
                 result.verdict != Verdict::unstable);
}

ExitCode SolverRun::deliver(const Result& result, const std::string& headline,
                            const std::string& json, bool needs_certificate) {
  if (display_) display_->clear();
  const bool complete =
      result.status == Status::converged && !result.was_interrupted &&
      (result.coverage.certified || !result.coverage.requested || !needs_certificate);
  if (!prints_summary_ && comm_.rank() == 0) {
    if (!complete) std::cerr << "rakes: " << headline << ' ' << result.coverage.statement << '\n';
    for (const auto& warning : result.warnings) std::cerr << "rakes: warning: " << warning << '\n';
  }
  plot_.title = "Eigenvalues of " + inputs_.a + (inputs_.b ? " and " + *inputs_.b : "");
  plot_.description = headline + ' ' + result.coverage.statement;
  plot_.tolerance = options_.tolerance;
  plot_.target = options_.target;

  using Write = std::function<void(const std::string& path)>;
  const auto if_given = [&](const char* flag, const Write& write) {
    return [path = arguments_.find(flag), write] {
      if (path) write(*path);
    };
  };
  attempt_all({[&] {
                 if (prints_summary_)
                   print(comm_, headline + "\n\n" + details(result, inputs_.read_seconds));
               },
               if_given("--json", [&](const auto& path) { write_text(comm_, path, json); }),
               if_given("--plot",
                        [&](const auto& path) {
                          write_text(comm_, path, io::plot_svg(result, history_, plot_));
                        }),
               if_given("--vectors",
                        [&](const auto& path) { io::write_eigenvectors(comm_, result, path); }),
               if_given("--left-vectors", [&](const auto& path) {
                 io::write_eigenvectors(comm_, result, path, io::Vectors::left);
               })});
  if (!result.checkpoint_failure.empty()) throw Error(result.checkpoint_failure);
  return complete ? ExitCode::answered : ExitCode::incomplete;
}

}  // namespace rakes::cli
