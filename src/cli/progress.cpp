#include "cli/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <utility>

namespace rakes::cli {
namespace {

constexpr double live_interval = 0.1;  // seconds; the eye follows nothing faster
// A log gets nothing from a short run, and a line a minute from a long one.
constexpr double first_log_seconds = 2;
constexpr double longest_log_interval = 60;

constexpr const char* erase_line = "\r\x1B[K";

std::string line_of(const Progress& progress) {
  int converged = 0;
  double worst = 0;
  for (const Estimate& estimate : progress.wanted) {
    converged += estimate.has_converged ? 1 : 0;
    if (!estimate.has_converged) worst = std::max(worst, estimate.residual);
  }
  std::string line = progress.wanted.empty()
                         ? "no values so far"
                         : fmt::format("{} of {} converged", converged, progress.wanted.size());
  if (worst > 0) line += fmt::format(", residual {:.0e}", worst);
  if (progress.open_cells > 0) line += fmt::format(", open cells {}", progress.open_cells);
  return line + fmt::format("; solves {}, factorisations {}, restarts {}", progress.counts.solves,
                            progress.counts.factorizations, progress.counts.restarts);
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

}  // namespace

ProgressDisplay::ProgressDisplay(std::ostream& stream, Style style, std::size_t columns)
    : stream_(stream),
      style_(style),
      columns_(columns),
      next_seconds_(style == Style::occasional ? first_log_seconds : 0) {}

void ProgressDisplay::announce(const std::string& step) {
  if (style_ == Style::live) rewrite(step + "...");
}

void ProgressDisplay::show(const Progress& progress) { show(progress.seconds, line_of(progress)); }

void ProgressDisplay::show(double seconds, const std::string& state) {
  // The clock starts anew at each point of a sweep.
  if (seconds < std::exchange(last_seconds_, seconds))
    next_seconds_ = style_ == Style::occasional ? first_log_seconds : 0;
  if (seconds < next_seconds_) return;
  const std::string line = fmt::format("[{:6.1f} s] {}", seconds, state);
  if (style_ == Style::live) {
    next_seconds_ = seconds + live_interval;
    rewrite(line);
    return;
  }
  if (style_ == Style::occasional) {
    next_seconds_ = seconds + std::min(seconds, longest_log_interval);
  }
  stream_ << line + '\n' << std::flush;
}

void ProgressDisplay::tell(const std::string& sentence) {
  clear();
  stream_ << "rakes: " << sentence << '\n';
}

void ProgressDisplay::clear() {
  if (has_live_line_) stream_ << erase_line << std::flush;
  has_live_line_ = false;
}

void ProgressDisplay::rewrite(const std::string& line) {
  // A line that wrapped could not be erased.
  stream_ << erase_line + line.substr(0, std::max<std::size_t>(columns_, 1) - 1) << std::flush;
  has_live_line_ = true;
}

std::unique_ptr<ProgressDisplay> display_for(const space::Comm& comm, const Arguments& arguments) {
  using Style = ProgressDisplay::Style;
  const bool wants_all = arguments.has("--progress");
  if (comm.rank() != 0 || (!wants_all && arguments.has("--quiet"))) return nullptr;
  const auto columns = terminal_columns();
  const Style usual = columns ? Style::live : Style::occasional;
  return std::make_unique<ProgressDisplay>(std::cerr, wants_all ? Style::complete : usual,
                                           columns.value_or(0));
}

}  // namespace rakes::cli
