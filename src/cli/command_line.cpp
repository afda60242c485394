#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <rakes/error.hpp>

#include "api/suggestion.hpp"
#include "cli/version.hpp"

namespace rakes::cli {
namespace {

// Leaves room for the longest flag with its value.
constexpr std::size_t help_column = 32;
constexpr std::size_t help_width = 100 - help_column;

/// Breaks lines at blanks. CLI11 indents the further lines.
std::string wrapped(std::string text) {
  for (std::size_t start = 0; text.size() - start > help_width;) {
    const std::size_t blank = text.rfind(' ', start + help_width);
    if (blank == std::string::npos || blank < start) break;
    text[blank] = '\n';
    start = blank + 1;
  }
  return text;
}

std::string examples_text(const std::vector<std::string>& examples) {
  std::string text = "Examples:";
  for (const auto& example : examples) text += "\n  " + example;
  return text;
}

bool is_flag(const Parameter& parameter) { return parameter.name.rfind("--", 0) == 0; }

void declare(CLI::App& app, const Command& command) {
  CLI::App& parser = *app.add_subcommand(command.name, command.summary);
  parser.footer(examples_text(command.examples));
  for (const Parameter& parameter : command.parameters) {
    const bool is_bare = is_flag(parameter) && parameter.value_name.empty();
    // An option that needs one value takes the next word whatever it is, a minus sign included.
    CLI::Option& option = is_bare ? *parser.add_flag(parameter.name)->disable_flag_override()
                                  : *parser.add_option(parameter.name);
    option.description(wrapped(parameter.help))->type_name(parameter.value_name);
    option.required(parameter.required)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    if (parameter.repeats) option.allow_extra_args();
  }
}

Arguments collect(const CLI::App& parser, const Command& command) {
  Arguments arguments;
  for (const Parameter& parameter : command.parameters) {
    const auto& texts = parser.get_option(parameter.name)->results();
    if (parameter.repeats) arguments.set_rest(texts);
    if (texts.empty() || parameter.repeats) continue;
    const std::string& text = texts.back();
    const bool takes_value = !parameter.value_name.empty();
    if (takes_value && texts.size() > 1) throw InputError(parameter.name + " is given twice");
    if (takes_value && (text.empty() || text.rfind("--", 0) == 0)) {
      throw InputError(parameter.name + " needs a value: " + parameter.value_name);
    }
    arguments.set(parameter.name, is_flag(parameter) && !takes_value ? "" : text);
  }
  return arguments;
}

std::string with_hint(const CLI::App& app, const std::string& cause) {
  const auto chosen = app.get_subcommands();
  const std::string command = chosen.empty() ? "" : chosen.front()->get_name() + " ";
  return cause + "; see 'rakes " + command + "--help'";
}

std::vector<std::string> flags_of(const Command& command) {
  std::vector<std::string> flags{"--help"};
  for (const Parameter& parameter : command.parameters) {
    if (is_flag(parameter)) flags.push_back(parameter.name);
  }
  return flags;
}

/// The message for the first word that no parameter took.
std::string unexpected(const CLI::App& app, const std::vector<Command>& commands) {
  const std::string word = app.remaining(/*recurse=*/true).front();
  const std::string cause = "unexpected argument '" + word + "'";
  const std::string name = word.substr(0, word.find('='));
  std::vector<std::string> known{"--help", "--version"};
  const Command* chosen = nullptr;
  const Command* owner = nullptr;
  for (const Command& command : commands) {
    known.push_back(command.name);
    const auto flags = flags_of(command);
    if (app.get_subcommand(command.name)->parsed()) chosen = &command;
    if (owner == nullptr && std::count(flags.begin(), flags.end(), name) > 0) owner = &command;
  }
  if (chosen != nullptr) {
    known = flags_of(*chosen);
    if (std::count(known.begin(), known.end(), name) > 0) {
      return cause + "; options follow the command";
    }
    if (owner != nullptr) {
      const auto meant = api::closest(name, known);
      return cause + "; it is an option of 'rakes " + owner->name + "'" +
             (meant ? "; did you mean '" + *meant + "'?" : "");
    }
    if (word.rfind('-', 0) != 0) return with_hint(app, cause);
  }
  auto meant = api::closest(name, known);
  // The commands are short forms, so "eigenvalues" or "information" resembles one only in its stem.
  constexpr std::size_t stem_length = 4;
  if (!meant && chosen == nullptr) meant = api::closest(name.substr(0, stem_length), known);
  return meant ? cause + "; did you mean '" + *meant + "'?" : with_hint(app, cause);
}

}  // namespace

Invocation parse_command_line(const std::vector<Command>& commands, int argc,
                              const char* const* argv) {
  CLI::App app("Selected eigenvalues of a large sparse pencil, A x = lambda B x.", "rakes");
  app.set_version_flag("--version", version_text(),
                       "Print the versions of rakes and its back ends");
  app.get_formatter()->column_width(help_column);
  app.require_subcommand(0, 1);
  std::vector<std::string> examples;
  for (const Command& command : commands) {
    declare(app, command);
    examples.push_back(command.examples.front());
  }
  app.footer(examples_text(examples) +
             "\n\n'rakes SUBCOMMAND --help' lists the options. Every command runs under mpirun.");

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return {nullptr, {}, app.help()};
  } catch (const CLI::CallForVersion& version) {
    return {nullptr, {}, version.what()};
  } catch (const CLI::ExtrasError&) {
    throw InputError(unexpected(app, commands));
  } catch (const CLI::ParseError& error) {
    // A misspelt flag is the likelier cause of a missing one.
    if (app.remaining_size(/*recurse=*/true) > 0) throw InputError(unexpected(app, commands));
    throw InputError(with_hint(app, error.what()));
  }

  for (const Command& command : commands) {
    const CLI::App& parser = *app.get_subcommand(command.name);
    if (parser.parsed()) return {&command, collect(parser, command), {}};
  }
  throw InputError(with_hint(app, "a command is missing"));
}

}  // namespace rakes::cli
