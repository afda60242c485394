#include "cli/solver_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "api/warm_start.hpp"
#include "cli/output.hpp"
#include "cli/process.hpp"
#include "cli/signals.hpp"
#include "cli/storage_options.hpp"
#include "cli/summary.hpp"
#include "cli/warm_start.hpp"
#include "io/atomic_file.hpp"
#include "io/matrix_file.hpp"
#include "io/matrix_writer.hpp"
#include "io/partition.hpp"
#include "space/clock.hpp"

namespace rakes::cli {

std::vector<Parameter> solver_parameters(Selection selection) {
  std::vector<Parameter> parameters{
      {"A", "FILE", fmt::format("The matrix A: {}", matrix_file_help), true},
      {"B", "FILE", "The matrix B (default: the identity)"},
      {"A2", "FILE ...", "With --polynomial: the further coefficients", false, true},
      {"--polynomial", "",
       "The files are A0 A1 A2 ... of (A0 + lambda A1 + lambda^2 A2 + ...) x = 0"},
      storage_parameter("A"),
      storage_parameter("B")};
  for (const auto& group : {option_parameters(selection), warm_start_parameters()}) {
    parameters.insert(parameters.end(), group.begin(), group.end());
  }
  parameters.insert(parameters.end(),
                    {{"--json", "FILE", "Write the result as JSON; with -, print nothing else"},
                     {"--vectors", "FILE", "Write the eigenvectors: .npy, .mat or Matrix Market"},
                     {"--left-vectors", "FILE", "Write the left eigenvectors; implies --left"},
                     {"--plot", "FILE.svg", "Draw the eigenvalues, the poles and the convergence"},
                     {"--progress", "", "Print a line of progress at every step"},
                     {"--quiet", "", "Print only warnings and errors"}});
  return parameters;
}

SolverRun::SolverRun(const space::Comm& comm, const Arguments& arguments)
    : comm_(comm), arguments_(arguments), options_(parse_options(arguments)) {
  check_files();
  check_paths();
  check_warm_start(comm, arguments, options_);
  watch_progress();
  if (!options_.threads) options_.threads = usual_threads(comm);
  options_.stop = stop_was_requested;
}

std::vector<std::string> SolverRun::files() const {
  std::vector<std::string> paths = arguments_.given({"A", "B"});
  paths.insert(paths.end(), arguments_.rest().begin(), arguments_.rest().end());
  return paths;
}

void SolverRun::check_files() const {
  if (!arguments_.has("--polynomial")) {
    if (arguments_.rest().empty()) return;
    throw InputError(fmt::format("unexpected argument '{}'; more than two files need --polynomial",
                                 arguments_.rest().front()));
  }
  if (!arguments_.has("B")) throw InputError("--polynomial needs at least the files of A0 and A1");
  for (const char* flag : {"--warm-start", "--discrete"}) {
    if (arguments_.has(flag))
      throw InputError(fmt::format("{} does not go with --polynomial", flag));
  }
}

void SolverRun::check_paths() {
  auto outputs = arguments_.given({"--json", "--vectors", "--left-vectors", "--plot"});
  prints_summary_ = prints_summary(comm_, arguments_, outputs);
  if (arguments_.has("--plot")) check_plot_name(arguments_.at("--plot"));
  if (!options_.checkpoint.empty()) {
    if (comm_.any(comm_.rank() == 0 && io::is_standard_output(options_.checkpoint))) {
      throw InputError("--checkpoint needs a file, not standard output");
    }
    outputs.push_back(options_.checkpoint);
  }
  check_outputs(comm_, outputs, files());
}

void SolverRun::watch_progress() {
  display_ = display_for(comm_, arguments_);
  const bool shows = arguments_.has("--progress") || !arguments_.has("--quiet");
  options_.notify = [this](const std::string& sentence) { tell(sentence); };
  if (!shows && !arguments_.has("--plot")) return;
  options_.monitor = [this](const Progress& progress) {
    if (display_) display_->show(progress);
    history_.record(progress);
  };
}

void SolverRun::tell(const std::string& sentence) {
  if (display_) display_->tell(sentence);
}

Pencil SolverRun::read_pencil() {
  Pencil pencil{Matrix()};
  read_input([&](const io::ReadHooks& hooks) {
    pencil = io::partitioned(
        comm_, io::read_pencil(comm_, inputs_.a, inputs_.b, hooks, pencil_storage(arguments_)));
    add_warm_start(comm_, arguments_, pencil, options_);
    return pencil.a().imag().is_null() && pencil.b().imag().is_null();
  });
  return pencil;
}

Polynomial SolverRun::read_polynomial() {
  std::vector<Matrix> matrices;
  read_input([&](const io::ReadHooks& hooks) {
    inputs_.coefficients = files();
    matrices = io::partitioned_alike(
        comm_, io::read_coefficients(comm_, files(), hooks, pencil_storage(arguments_)));
    return std::all_of(matrices.begin(), matrices.end(),
                       [](const Matrix& matrix) { return matrix.imag().is_null(); });
  });
  return Polynomial(std::move(matrices));
}

void SolverRun::read_input(const std::function<bool(const io::ReadHooks&)>& read) {
  if (display_) display_->announce("Reading the matrices");
  const auto start = Clock::now();
  inputs_ = {arguments_.at("A"), arguments_.find("B")};
  const bool is_real = read({[&](const std::string& text) { file_warnings_.push_back(text); }});
  inputs_.read_seconds = seconds_since(start);
  spend(comm_.max(inputs_.read_seconds), options_.time_limit);
  plot_.has_real_basis = options_.arithmetic == Arithmetic::automatic && is_real;
  if (prints_summary_) {
    for (const std::string& warning : file_warnings_) tell("warning: " + warning);
  }
  if (display_) display_->announce("Preparing the first pole");
}

void SolverRun::add_warnings(Result& result) {
  was_followed_ = api::mark_if_followed(result, options_);
  if (was_followed_) {
    result.warnings.emplace_back(
        "The modes of the warm start were only followed, so they need not be the most wanted "
        "ones.");
  }
  result.warnings.insert(result.warnings.begin(), file_warnings_.begin(), file_warnings_.end());
}

ExitCode SolverRun::report(Result result) {
  add_warnings(result);
  return deliver(result, headline(result, options_, was_followed_),
                 io::result_json(result, inputs_), true);
}

ExitCode SolverRun::report(StabilityResult result) {
  add_warnings(result);
  plot_.asks_for_stability = true;
  plot_.is_discrete = inputs_.is_discrete = arguments_.has("--discrete");
  // One unstable eigenvalue answers the question, whatever else there may be.
  return deliver(result, headline(result, inputs_.is_discrete), io::result_json(result, inputs_),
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
  for (const std::string& file : arguments_.rest()) plot_.title += " and " + file;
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
