// Runs jobs in a child process, so that a crash or a hang costs only one of them.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace rakes::gauntlet {

enum class Ending { finished, crashed, killed };

struct Jobs {
  std::size_t count = 0;
  /// For each job, after which the child is killed.
  double seconds = 0;
  /// In the child: sets up whatever the jobs need, and calls its argument.
  std::function<void(const std::function<void()>&)> surround;
  /// In the child: does a job, and returns one line without its end.
  std::function<std::string(std::size_t job)> work;
  /// In the caller, once for each job and in order: gets that line, or else what happened.
  std::function<void(std::size_t job, Ending, const std::string&)> report;
};

/// A new child takes over after each job that does not finish. The caller must not have started
/// MPI. Throws std::system_error if there can be no child.
void supervise(const Jobs& jobs);

}  // namespace rakes::gauntlet
