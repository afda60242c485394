// The library's table of options as parameters of a command. Not collective.
#pragma once

#include <rakes/options.hpp>
#include <vector>

#include "cli/command.hpp"

namespace rakes::cli {

enum class Selection { by_options, fixed };

std::vector<Parameter> option_parameters(Selection selection);

/// Throws InputError for a bad value. A command that gives one of the table's flags a meaning of
/// its own names it in `own`.
Options parse_options(const Arguments& arguments, const std::vector<std::string>& own = {});

}  // namespace rakes::cli
