#include "cli/solver_options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "api/option_table.hpp"
#include "cli/parsed.hpp"

namespace rakes::cli {
namespace {

std::string flag_of(const api::OptionSpec& spec) { return fmt::format("--{}", spec.name); }

}  // namespace

std::vector<Parameter> option_parameters(Selection selection) {
  std::vector<Parameter> parameters;
  for (const auto& spec : api::option_table()) {
    if (spec.selects && selection == Selection::fixed) continue;
    std::string help(spec.description);
    if (!spec.default_text.empty()) help += fmt::format(" (default: {})", spec.default_text);
    parameters.push_back({flag_of(spec), std::string(spec.value_name), help});
  }
  return parameters;
}

Options parse_options(const Arguments& arguments, const std::vector<std::string>& own) {
  Options options;
  for (const auto& spec : api::option_table()) {
    const std::string flag = flag_of(spec);
    if (!arguments.has(flag) || std::count(own.begin(), own.end(), flag) > 0) continue;
    parsed(arguments, flag, [&](const std::string& text) { spec.set(options, text); });
  }
  options.left = options.left || arguments.has("--left-vectors");
  api::validate(options);
  return options;
}

}  // namespace rakes::cli
