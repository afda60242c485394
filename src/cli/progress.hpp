// Tells the user how a run is going.
#pragma once

#include <memory>
#include <ostream>
#include <rakes/progress.hpp>
#include <string>

#include "cli/command.hpp"

namespace rakes::cli {

class ProgressDisplay {
 public:
  enum class Style {
    live,        ///< one line on a terminal, rewritten in place
    occasional,  ///< plain lines at growing intervals, for a log
    complete,    ///< a plain line for every report
  };

  /// `columns` is the width of the terminal.
  ProgressDisplay(std::ostream& stream, Style style, std::size_t columns);
  ~ProgressDisplay() { clear(); }
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;

  /// Names a step that gives no reports. Only a terminal shows it.
  void announce(const std::string& step);
  void show(const Progress& progress);
  /// The same for any `state` of a run that has lasted so long.
  void show(double seconds, const std::string& state);
  /// Prints news on a line of its own.
  void tell(const std::string& sentence);
  /// Removes the live line, so that other output may follow.
  void clear();

 private:
  void rewrite(const std::string& line);

  std::ostream& stream_;
  Style style_;
  std::size_t columns_;
  double next_seconds_;
  double last_seconds_ = 0;
  bool has_live_line_ = false;
};

/// On standard error, as --progress and --quiet ask. Null on all ranks but the first.
std::unique_ptr<ProgressDisplay> display_for(const space::Comm& comm, const Arguments& arguments);

}  // namespace rakes::cli
