#include "api/solver_parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <rakes/error.hpp>

#include "api/suggestion.hpp"
#include "shifted/belos_settings.hpp"
#include "shifted/inverse.hpp"

namespace rakes::api {
namespace {

void refuse_unknown_keys(const Teuchos::ParameterList& list, const std::vector<std::string>& known,
                         const char* name, const std::string& fallback) {
  for (const auto& entry : list) {
    if (std::find(known.begin(), known.end(), entry.first) != known.end()) continue;
    const std::optional<std::string> meant = closest(entry.first, known);
    throw InputError(fmt::format("{}: unknown key \"{}\"; {}", name, entry.first,
                                 meant ? fmt::format("did you mean \"{}\"?", *meant) : fallback));
  }
}

}  // namespace

void validate_solver_parameters(const Options& options) {
  if (options.solver_parameters.is_null()) return;
  const std::vector<std::string> keys = shifted::belos_keys();
  refuse_unknown_keys(*options.solver_parameters, keys, "solver parameters",
                      fmt::format("the keys are {}", fmt::join(keys, ", ")));
  const shifted::BelosSettings settings = shifted::read_belos_settings(options.solver_parameters);
  if (settings.is_incomplete_lu()) {
    refuse_unknown_keys(settings.ifpack2, shifted::ifpack2_keys(), "Ifpack2 Settings",
                        "Ifpack2 would ignore it");
  }
}

}  // namespace rakes::api
