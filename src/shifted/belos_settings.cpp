#include "shifted/belos_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <rakes/error.hpp>

namespace rakes::shifted {
namespace {

using List = Teuchos::ParameterList;

constexpr const char* tolerance_key = "Convergence Tolerance";
constexpr const char* iterations_key = "Maximum Iterations";
constexpr const char* blocks_key = "Num Blocks";
constexpr const char* verbosity_key = "Verbosity";
constexpr const char* type_key = "Prec Type";
constexpr const char* degree_key = "Maximum Degree";
constexpr const char* ifpack2_key = "Ifpack2 Settings";

void require(bool holds, const char* key, const std::string& rule) {
  if (!holds) throw InputError(fmt::format("solver parameters: \"{}\" {}", key, rule));
}

template <class Value>
std::optional<Value> read(const List& list, const char* key, const char* type) {
  if (!list.isParameter(key)) return std::nullopt;
  require(list.isType<Value>(key), key, fmt::format("must be {}", type));
  return list.get<Value>(key);
}

std::optional<int> read_count(const List& list, const char* key, int least) {
  const std::optional<int> count = read<int>(list, key, "an int");
  require(count.value_or(least) >= least, key,
          fmt::format("must be at least {}, but it is {}", least, count.value_or(0)));
  return count;
}

void read_preconditioner(const List& list, BelosSettings& settings) {
  settings.degree = read_count(list, degree_key, 2);
  const std::optional<List> ifpack2 = read<List>(list, ifpack2_key, "a sublist");
  if (ifpack2) settings.ifpack2 = *ifpack2;
  const bool has_ifpack2_settings = settings.ifpack2.numParams() > 0;
  if (auto type = read<std::string>(list, type_key, "a string")) {
    std::transform(type->begin(), type->end(), type->begin(),
                   [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
    settings.preconditioner = *type == "NONE"         ? Preconditioner::none
                              : *type == "POLYNOMIAL" ? Preconditioner::polynomial
                                                      : Preconditioner::ifpack2;
    settings.ifpack2_type = *type;
  } else if (has_ifpack2_settings) {
    settings.preconditioner = Preconditioner::ifpack2;
  } else if (settings.degree) {
    settings.preconditioner = Preconditioner::polynomial;
  }
  require(!has_ifpack2_settings || settings.preconditioner == Preconditioner::ifpack2, ifpack2_key,
          "goes with an Ifpack2 preconditioner only");
  require(!settings.degree || settings.preconditioner == Preconditioner::polynomial, degree_key,
          "goes with the Polynomial preconditioner only");
}

}  // namespace

std::vector<std::string> belos_keys() {
  return {tolerance_key, iterations_key, blocks_key, verbosity_key,
          type_key,      degree_key,     ifpack2_key};
}

BelosSettings read_belos_settings(const Teuchos::RCP<const List>& list) {
  BelosSettings settings;
  if (!list.is_null()) {
    settings.backward_error = read<double>(*list, tolerance_key, "a double");
    if (const auto error = settings.backward_error) {
      require(*error > 0 && *error < 1, tolerance_key,
              fmt::format("must lie between 0 and 1, but it is {}", *error));
    }
    settings.most_iterations =
        read_count(*list, iterations_key, 1).value_or(settings.most_iterations);
    settings.cycle_length = read_count(*list, blocks_key, 1);
    settings.verbosity = read_count(*list, verbosity_key, 0).value_or(0);
    read_preconditioner(*list, settings);
  }
  // Solves go to full accuracy, so that some fill pays; Ifpack2's own default is none.
  constexpr const char* level_key = "fact: iluk level-of-fill";
  if (settings.ifpack2_type == "RILUK" && !settings.ifpack2.isParameter(level_key)) {
    settings.ifpack2.set(level_key, 1);
  }
  return settings;
}

}  // namespace rakes::shifted
