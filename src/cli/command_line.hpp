// From the program's arguments to the command that they ask for.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace rakes::cli {

struct Invocation {
  /// Null when the user asked for help or for the version.
  const Command* command = nullptr;
  Arguments arguments;
  /// What to print in that case.
  std::string text;
};

/// Throws InputError for bad usage. Prints nothing.
Invocation parse_command_line(const std::vector<Command>& commands, int argc,
                              const char* const* argv);

}  // namespace rakes::cli
