// The value of a flag, from its text. Not collective.
#pragma once

#include <rakes/error.hpp>
#include <string>

#include "cli/command.hpp"

namespace rakes::cli {

/// What `parse` makes of the text of a flag that is given. An InputError gets the flag's name.
template <class Parse>
auto parsed(const Arguments& arguments, const std::string& flag, const Parse& parse) {
  try {
    return parse(arguments.at(flag));
  } catch (const InputError& error) {
    throw InputError(flag + ": " + error.what());
  }
}

}  // namespace rakes::cli
