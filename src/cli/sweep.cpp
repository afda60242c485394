// rakes sweep: eigenvalues along a parameter, and the onset of instability.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <rakes/sweep.hpp>
#include <set>

#include "cli/output.hpp"
#include "cli/process.hpp"
#include "cli/progress.hpp"
#include "cli/signals.hpp"
#include "cli/solver_options.hpp"
#include "cli/storage_options.hpp"
#include "cli/sweep_resume.hpp"
#include "cli/warm_start.hpp"
#include "io/atomic_file.hpp"
#include "io/matrix_writer.hpp"
#include "io/partition.hpp"
#include "io/sweep_plot.hpp"
#include "space/clock.hpp"

namespace rakes::cli {
namespace {

/// In the name of a file of vectors, it stands for the parameter.
constexpr std::string_view placeholder = "{}";

std::string path_for(std::string pattern, const io::ListedPencil& pencil) {
  const std::size_t at = pattern.find(placeholder);
  if (at == std::string::npos) return pattern;
  std::string word = pencil.word;
  std::replace(word.begin(), word.end(), '/', '_');
  return pattern.replace(at, placeholder.size(), word);
}

/// Collective. Whether a later write replaces an earlier one, as it does not on a pipe.
bool can_rewrite(const space::Comm& comm, const std::string& path) {
  std::error_code ignored;
  return comm.any(
      comm.rank() == 0 && !io::is_standard_output(path) &&
      (!std::filesystem::exists(path, ignored) || std::filesystem::is_regular_file(path, ignored)));
}

std::string_view effort_of(const SweepPoint& point) {
  if (point.result.status != Status::converged) return "not converged";
  if (point.was_followed) return "followed";
  if (!point.result.coverage.requested) return "searched";
  return point.result.coverage.certified ? "certified" : "not certified";
}

std::string heading() {
  return fmt::format("{:>12}  {:>17}  {:>17}  {:<12}  {:<13}  {:>6}  {:>7}\n", "parameter",
                     "first real part", "imaginary part", "verdict", "values", "solves", "seconds");
}

std::string row_of(const SweepPoint& point) {
  const Result& result = point.result;
  const std::string value = result.pairs.empty()
                                ? ""
                                : fmt::format("{:>17.9e}  {:>17.9e}", result.pairs[0].value.real(),
                                              result.pairs[0].value.imag());
  return fmt::format("{:>12.7g}  {:>36}  {:<12}  {:<13}  {:>6}  {:>7.2f}\n", point.parameter, value,
                     io::verdict_word(point.verdict), effort_of(point), result.counts.solves,
                     result.seconds.total);
}

/// Every member is collective.
class SweepRun {
 public:
  /// Checks the options, the list and the outputs, so that a mistake costs no work.
  SweepRun(const space::Comm& comm, const Arguments& arguments)
      : comm_(comm), arguments_(arguments) {
    options_.solver = parse_options(arguments, {"--resume"});
    list_ = io::read_sweep_list(comm, arguments.at("LIST"));
    sources_ = {arguments.at("LIST"), deciding_options(arguments),
                std::vector<io::PointSource>(list_.size())};
    choose_storage();
    check_paths();
    if (arguments.has("--resume")) resume();
    for (const io::ListedPencil& pencil : list_) {
      if (!pencil.fault.empty() && finished(pencil) == nullptr) throw InputError(pencil.fault);
    }
  }

  ExitCode run() {
    display_ = display_for(comm_, arguments_);
    options_.keep_vectors = false;
    options_.follow = !arguments_.has("--no-follow");
    options_.on_point = [this](const SweepResult& so_far) { deliver_point(so_far); };
    Options& solver = options_.solver;
    if (!solver.threads) solver.threads = usual_threads(comm_);
    solver.stop = stop_was_requested;
    solver.notify = [this](const std::string& sentence) {
      if (display_) tell(sentence);
    };
    if (!arguments_.has("--quiet") || arguments_.has("--progress")) {
      solver.monitor = [this](const Progress& progress) {
        if (display_) display_->show(progress);
      };
    }
    std::vector<double> parameters;
    parameters.reserve(list_.size());
    for (const io::ListedPencil& pencil : list_) parameters.push_back(pencil.parameter);
    return deliver(
        sweep([this](double parameter) { return read(parameter); }, parameters, options_));
  }

 private:
  void choose_storage() {
    Arguments with_files = arguments_;
    with_files.set("A", "");
    if (std::any_of(list_.begin(), list_.end(), [](const auto& pencil) { return pencil.b; }))
      with_files.set("B", "");
    storage_ = pencil_storage(with_files);
  }

  void check_paths() {
    std::vector<std::string> outputs = arguments_.given({"--json", "--plot"});
    for (const std::string& pattern : arguments_.given({"--vectors", "--left-vectors"})) {
      for (const io::ListedPencil& pencil : list_) {
        outputs.push_back(path_for(pattern, pencil));
        if (outputs.back() == pattern) break;
      }
    }
    std::vector<std::string> inputs{arguments_.at("LIST")};
    for (const io::ListedPencil& pencil : list_) {
      inputs.push_back(pencil.a);
      if (pencil.b) inputs.push_back(*pencil.b);
    }
    prints_summary_ = prints_summary(comm_, arguments_, outputs);
    if (arguments_.has("--plot")) check_plot_name(arguments_.at("--plot"));
    check_outputs(comm_, outputs, inputs);
  }

  SweepPoint* finished(const io::ListedPencil& pencil) {
    for (SweepPoint& point : options_.finished) {
      if (point.parameter == pencil.parameter) return &point;
    }
    return nullptr;
  }

  void resume() {
    const auto path = arguments_.find("--json");
    if (!path || !can_rewrite(comm_, *path))
      throw InputError("--resume goes on from the file of --json, so it needs one");
    options_.finished = finished_points(comm_, *path, list_, sources_);
    const std::string pattern = arguments_.find("--vectors").value_or("");
    // A file without a parameter in its name could be that of any point.
    if (pattern.find(placeholder) == std::string::npos) return;
    for (std::size_t k = 0; k + 1 < list_.size(); ++k) {
      SweepPoint* point = finished(list_[k]);
      if (point != nullptr && finished(list_[k + 1]) == nullptr)
        restore_vectors(point->result, path_for(pattern, list_[k]));
    }
  }

  /// They only warm the next point, which can do without.
  void restore_vectors(Result& result, const std::string& path) {
    try {
      const std::vector<ComplexVector> vectors = vectors_in(comm_, path, result.size);
      if (vectors.size() != result.pairs.size()) return;
      for (std::size_t j = 0; j < vectors.size(); ++j) result.pairs[j].vector = vectors[j];
    } catch (const InputError& error) {
      warn(fmt::format("The next point starts cold: {}", error.what()));
    }
  }

  Pencil read(double parameter) {
    const auto entry = std::find_if(list_.begin(), list_.end(), [&](const auto& pencil) {
      return pencil.parameter == parameter;
    });
    if (display_) display_->announce("Reading the matrices at " + entry->word);
    const Clock::time_point start = Clock::now();
    io::PointSource& source = sources_.points[static_cast<std::size_t>(entry - list_.begin())];
    source.inputs.a = entry->a;
    source.inputs.b = entry->b;
    source.stamp = entry->stamp;
    source.warnings.clear();
    const io::ReadHooks hooks{[&](const std::string& text) { source.warnings.push_back(text); }};
    Pencil pencil =
        io::partitioned(comm_, io::read_pencil(comm_, entry->a, entry->b, hooks, storage_));
    source.inputs.read_seconds = seconds_since(start);
    return pencil;
  }

  /// Says each sentence once, however many points it holds for.
  void tell(const std::string& sentence) {
    if (comm_.rank() != 0 || !told_.insert(sentence).second) return;
    if (display_) display_->clear();
    std::cerr << "rakes: " << sentence << '\n';
  }

  void warn(const std::string& warning) { tell("warning: " + warning); }

  void print_rows(const SweepResult& sweep) {
    if (display_) display_->clear();
    for (; rows_ < sweep.points.size(); ++rows_) {
      const SweepPoint& point = sweep.points[rows_];
      if (prints_summary_) print(comm_, (rows_ == 0 ? heading() : "") + row_of(point));
      for (const std::string& warning : sources_.points[rows_].warnings) warn(warning);
      for (const std::string& warning : point.result.warnings) warn(warning);
      if (!is_complete(point)) {
        tell(fmt::format("at {}: {}{}", list_[rows_].word,
                         point.result.status == Status::converged ? "" : "Not converged. ",
                         point.result.coverage.statement));
      }
    }
  }

  /// A file is written after each point, and a stream once, at the end.
  void write_outputs(const SweepResult& sweep, bool is_end) {
    const auto vectors = [&](const char* flag, io::Vectors which) {
      return [&, flag, which] {
        if (!arguments_.has(flag) || !latest_) return;
        const std::string path = path_for(arguments_.at(flag), list_[latest_->first]);
        if (can_rewrite(comm_, path) != is_end)
          io::write_eigenvectors(comm_, latest_->second, path, which);
      };
    };
    const auto text = [&](const char* flag, const std::function<std::string()>& make) {
      return [&, flag, make] {
        const auto path = arguments_.find(flag);
        if (path && (is_end || can_rewrite(comm_, *path))) write_text(comm_, *path, make());
      };
    };
    // The JSON comes after the vectors, so that a point in it has them.
    attempt_all(
        {vectors("--vectors", io::Vectors::right), vectors("--left-vectors", io::Vectors::left),
         text("--json", [&] { return io::sweep_json(sweep, sources_); }),
         text("--plot", [&] { return io::sweep_svg(sweep, "Sweep of " + sources_.list); })});
  }

  void deliver_point(const SweepResult& so_far) {
    const std::size_t last = so_far.points.size() - 1;
    latest_.emplace(last, so_far.points.back().result);
    rows_ = std::min(rows_, last);  // the sweep may have gone back
    attempt_all({[&] { write_outputs(so_far, false); }, [&] { print_rows(so_far); }});
  }

  ExitCode deliver(const SweepResult& sweep) {
    const bool is_whole = sweep.status == Status::converged &&
                          std::all_of(sweep.points.begin(), sweep.points.end(), is_complete);
    attempt_all({[&] { write_outputs(sweep, true); },
                 [&] {
                   print_rows(sweep);
                   if (prints_summary_) {
                     print(comm_,
                           fmt::format("\n{}\n{} factorisations and {} solves in {:.2f} s.\n",
                                       sweep.statement, sweep.counts.factorizations,
                                       sweep.counts.solves, seconds_since(start_)));
                   } else if (!is_whole) {
                     tell(sweep.statement);
                   }
                 }});
    return is_whole ? ExitCode::answered : ExitCode::incomplete;
  }

  const space::Comm& comm_;
  const Arguments& arguments_;
  const Clock::time_point start_ = Clock::now();
  SweepOptions options_;
  std::vector<io::ListedPencil> list_;
  io::PencilStorage storage_;
  io::SweepSources sources_;
  bool prints_summary_ = true;
  std::unique_ptr<ProgressDisplay> display_;
  std::set<std::string> told_;
  /// Of the table, so far.
  std::size_t rows_ = 0;
  /// The point that was solved last: its place in the list, and its result with the vectors.
  std::optional<std::pair<std::size_t, Result>> latest_;
};

std::vector<Parameter> sweep_parameters() {
  std::vector<Parameter> parameters{
      {"LIST", "FILE",
       "On each line a value of the parameter, the file of A, and that of B if there is one", true},
      storage_parameter("A"),
      storage_parameter("B")};
  for (const Parameter& parameter : option_parameters(Selection::by_options)) {
    const bool is_for_checkpoints =
        parameter.name.rfind("--checkpoint", 0) == 0 || parameter.name == "--resume";
    if (!is_for_checkpoints) parameters.push_back(parameter);
  }
  parameters.insert(
      parameters.end(),
      {{"--no-follow", "",
        "With --no-certify: search at every point, and not only at the two ends"},
       {"--resume", "", "Keep the finished points in the file of --json, if that exists"},
       {"--json", "FILE", "Write the sweep as JSON, after each point; with -, print nothing else"},
       {"--vectors", "FILE",
        "Write the eigenvectors of each point; {} in the name stands for the parameter, and "
        "without it the last point's remain"},
       {"--left-vectors", "FILE", "Write the left eigenvectors likewise; implies --left"},
       {"--plot", "FILE.svg", "Draw the growth rates and the frequencies, after each point"},
       {"--progress", "", "Print a line of progress at every step"},
       {"--quiet", "", "Print only warnings and errors"}});
  return parameters;
}

}  // namespace

Command sweep_command() {
  return {"sweep",
          "Follow eigenvalues along a parameter, and find the onset of instability",
          sweep_parameters(),
          {"rakes sweep pencils.txt --plot branches.svg",
           "rakes sweep pencils.txt --nev 2 --no-certify --vectors modes_{}.mtx",
           "mpirun -n 4 rakes sweep pencils.txt --json sweep.json --resume --time-limit 3500"},
          [](const space::Comm& comm, const Arguments& arguments) {
            return SweepRun(comm, arguments).run();
          },
          /*can_stop_early=*/true};
}

}  // namespace rakes::cli
