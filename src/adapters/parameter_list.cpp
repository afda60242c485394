#include "adapters/parameter_list.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <rakes/error.hpp>
#include <rakes/parameters.hpp>

#include "api/option_table.hpp"
#include "api/suggestion.hpp"

namespace rakes::adapters {
namespace {

constexpr const char* sublist_key = "Solver Parameters";
constexpr const char* timers_key = "Timers";

using Names = std::map<std::string_view, std::string_view>;

std::string renamed(std::string_view name, const Names& names) {
  const auto found = names.find(name);
  return std::string(found == names.end() ? name : found->second);
}

/// The name that Anasazi and LOCA have for the option, or else its member in capitalised words.
std::string key_of(const api::OptionSpec& spec) {
  std::string key = renamed(spec.field, {{"count", count_key},
                                         {"tolerance", "Convergence Tolerance"},
                                         {"max_basis", "Maximum Subspace Dimension"},
                                         {"max_restarts", "Maximum Restarts"}});
  std::replace(key.begin(), key.end(), '_', ' ');
  for (std::size_t i = 0; i < key.size(); ++i) {
    const bool starts_word = i == 0 || key[i - 1] == ' ';
    if (starts_word && key[i] >= 'a' && key[i] <= 'z') key[i] += 'A' - 'a';
  }
  return key;
}

template <class T>
std::string text_of(const T& value) {
  return fmt::to_string(value);
}

std::string text_of(std::complex<double> z) { return fmt::format("({},{})", z.real(), z.imag()); }

template <class T>
bool spell_as(const Teuchos::any& value, std::string& text) {
  if (value.type() == typeid(T)) {
    text = text_of(Teuchos::any_cast<T>(value));
    return true;
  }
  if (value.type() != typeid(Teuchos::Array<T>)) return false;
  for (const T& item : Teuchos::any_cast<Teuchos::Array<T>>(value)) {
    text += (text.empty() ? "" : ",") + text_of(item);
  }
  return true;
}

/// The value as it would be typed on the command line. Numbers keep every digit.
std::string spelt(const Teuchos::ParameterEntry& entry) {
  const Teuchos::any& value = entry.getAny();
  if (entry.isList()) throw InputError("this takes a value, not a sublist");
  if (value.type() == typeid(bool)) return text_of(Teuchos::any_cast<bool>(value));
  std::string text;
  if (spell_as<std::string>(value, text) || spell_as<double>(value, text) ||
      spell_as<float>(value, text) || spell_as<int>(value, text) ||
      spell_as<unsigned>(value, text) || spell_as<long>(value, text) ||
      spell_as<unsigned long>(value, text) || spell_as<long long>(value, text) ||
      spell_as<unsigned long long>(value, text) || spell_as<std::complex<double>>(value, text)) {
    return text;
  }
  throw InputError(fmt::format("a value of type {} cannot be read", value.typeName()));
}

template <class Read>
void naming_key(const std::string& key, const Read& read) {
  try {
    read();
  } catch (const InputError& error) {
    throw InputError(fmt::format("parameter \"{}\": {}", key, error.what()));
  }
}

void set_option(const api::OptionSpec& spec, const Teuchos::ParameterList& list, Options& options) {
  const std::string key = key_of(spec);
  if (spec.value_name.empty()) {
    const bool flag_turns_off = spec.name.substr(0, 3) == "no-";
    if (read_switch(list, key) != flag_turns_off) spec.set(options, "");
    return;
  }
  naming_key(key, [&] {
    const Teuchos::ParameterEntry& entry = list.getEntry(key);
    if (entry.isType<bool>()) throw InputError("this takes a value, not a bool");
    std::string text = spelt(entry);
    if (spec.field == "which") {
      text = renamed(
          text, {{"LR", "rightmost"}, {"SR", "leftmost"}, {"LM", "largest"}, {"SM", "nearest"}});
    }
    spec.set(options, text);
  });
}

[[noreturn]] void refuse_key(const std::string& key, const ForeignKeys& foreign) {
  std::vector<std::string> keys;
  for (const api::OptionSpec& spec : api::option_table()) keys.push_back(key_of(spec));
  keys.insert(keys.end(), {sublist_key, timers_key});
  keys.insert(keys.end(), foreign.handled.begin(), foreign.handled.end());

  // Someone who knows an option as a flag or as a member is led to its key as well.
  std::vector<std::string> words = keys;
  words.insert(words.end(), foreign.idle.begin(), foreign.idle.end());
  std::map<std::string, std::string> key_for;
  for (const api::OptionSpec& spec : api::option_table()) {
    for (const std::string_view name : {spec.name, spec.field}) {
      key_for[words.emplace_back(name)] = key_of(spec);
    }
  }
  if (const auto word = api::closest(key, words)) {
    throw InputError(fmt::format(R"(unknown parameter "{}": did you mean "{}"?)", key,
                                 key_for.count(*word) > 0 ? key_for[*word] : *word));
  }
  throw InputError(
      fmt::format(R"(unknown parameter "{}": the keys are "{}")", key, fmt::join(keys, "\", \"")));
}

bool contains(const std::vector<std::string>& keys, const std::string& key) {
  return std::find(keys.begin(), keys.end(), key) != keys.end();
}

}  // namespace

std::vector<std::string> anasazi_tuning_keys() {
  // Those of Krylov-Schur, block and generalised Davidson, and LOBPCG.
  return {"Block Size",
          "Convergence Norm",
          "Dynamic Extra NEV",
          "Extra NEV Blocks",
          "Full Ortho",
          "In Situ Restarting",
          "Init",
          "Initial Guess",
          "Locking Norm",
          "Locking Quorum",
          "Locking Tolerance",
          "Max Locked",
          "Maximum Iterations",
          "Num Blocks",
          "Num Restart Blocks",
          "Orthogonalization",
          "Orthogonalization Constant",
          "Print Number of Ritz Values",
          "Recover",
          "Relative Convergence Tolerance",
          "Relative Locking Tolerance",
          "Restart Dimension",
          "Step Size",
          "Test Space",
          "Use Leading Vectors",
          "Use Locking"};
}

bool read_switch(const Teuchos::ParameterList& list, const std::string& key) {
  if (!list.isParameter(key)) return false;
  std::string text;
  naming_key(key, [&] {
    text = spelt(list.getEntry(key));
    if (text != "true" && text != "false") {
      throw InputError(fmt::format("'{}' is not true or false", text));
    }
  });
  return text == "true";
}

Options read_options(const Teuchos::ParameterList& list, const ForeignKeys& foreign,
                     std::vector<std::string>& notes) {
  const std::vector<api::OptionSpec>& table = api::option_table();
  Options options;
  std::vector<std::string> idle;
  for (auto entry = list.begin(); entry != list.end(); ++entry) {
    const std::string& key = list.name(entry);
    const auto spec = std::find_if(table.begin(), table.end(),
                                   [&](const api::OptionSpec& row) { return key_of(row) == key; });
    if (spec != table.end()) {
      set_option(*spec, list, options);
    } else if (key == timers_key) {
      options.timers = read_switch(list, key);
    } else if (key == sublist_key) {
      if (!list.isSublist(key)) throw InputError(fmt::format("\"{}\" must be a sublist", key));
      options.solver_parameters = Teuchos::rcp(new Teuchos::ParameterList(list.sublist(key)));
    } else if (contains(foreign.idle, key)) {
      idle.push_back(key);
    } else if (!contains(foreign.handled, key)) {
      refuse_key(key, foreign);
    }
  }
  if (list.isType<std::string>("Which") && list.get<std::string>("Which") == "SM" &&
      options.target.value_or(0) != 0.0) {
    throw InputError(R"("Which" = "SM" means nearest to zero: with a "Target", say "nearest")");
  }
  api::validate(options);
  if (!idle.empty()) {
    notes.push_back(fmt::format("These parameters belong to another method, and had no effect: {}.",
                                fmt::join(idle, ", ")));
  }
  return options;
}

}  // namespace rakes::adapters

rakes::Options rakes::options_from(const Teuchos::ParameterList& list) {
  std::vector<std::string> notes;
  return adapters::read_options(list, {}, notes);
}
