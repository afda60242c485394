// The one table of options. The command line and docs/command-line.md are derived from it.
#pragma once

#include <rakes/options.hpp>
#include <string_view>
#include <vector>

namespace rakes::api {

struct OptionSpec {
  std::string_view name;         ///< the flag without its dashes
  std::string_view value_name;   ///< empty for a flag that takes no value
  std::string_view field;        ///< the member of Options that it sets
  std::string_view description;  ///< one sentence, without the full stop
  std::string_view default_text;
  bool selects;  ///< chooses the eigenvalues, and so does not apply to stability()
  /// Parses the text into the options. Throws InputError with the cause, without the flag's name.
  void (*set)(Options& options, std::string_view text);
};

const std::vector<OptionSpec>& option_table();

/// Throws InputError for options that are wrong whatever the pencil.
void validate(const Options& options);

}  // namespace rakes::api
