#include "c/options.hpp"

#include <fmt/format.h>

#include <Teuchos_ParameterList.hpp>

#include "api/option_table.hpp"
#include "api/parse.hpp"
#include "api/suggestion.hpp"
#include "c/guard.hpp"

namespace rakes::c {
namespace {

const api::OptionSpec& spec_of(std::string_view name) {
  // Someone who knows an option by its member in C++ is led to its name as well.
  std::vector<std::string> words;
  std::map<std::string, std::string_view> name_for;
  for (const api::OptionSpec& spec : api::option_table()) {
    if (spec.name == name) return spec;
    for (const std::string_view word : {spec.name, spec.field}) {
      name_for[words.emplace_back(word)] = spec.name;
    }
  }
  const std::optional<std::string> meant = api::closest(name, words);
  throw InputError(fmt::format("unknown option '{}'{}", name,
                               meant ? fmt::format(": did you mean '{}'?", name_for[*meant]) : ""));
}

void set(rakes_options* options, const char* name, const char* value) {
  std::map<std::string, std::string>& texts = required(options, "options").texts;
  const api::OptionSpec& spec = spec_of(&required(name, "name"));
  const std::string text = value == nullptr ? "" : value;
  try {
    if (!spec.value_name.empty()) {
      if (value == nullptr) throw InputError("it needs a value");
      Options trial;
      spec.set(trial, text);
      texts[name] = text;
    } else if (text.empty() || text == "true" || text == "1") {
      texts[name] = "";
    } else if (text == "false" || text == "0") {
      texts.erase(name);
    } else {
      throw InputError(fmt::format("'{}' is not true or false", text));
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("option '{}': {}", name, error.what()));
  }
}

template <class Parse>
auto parsed(Parse parse, const std::string& text) -> std::optional<decltype(parse(text))> {
  try {
    return parse(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void set_parameter(Teuchos::ParameterList& list, const std::string& key, const std::string& text) {
  if (const std::size_t slash = key.find('/'); slash != std::string::npos) {
    const std::string name = key.substr(0, slash);
    if (list.isParameter(name) && !list.isSublist(name)) {
      throw InputError(fmt::format("solver parameters: \"{}\" has both a value and keys", name));
    }
    set_parameter(list.sublist(name), key.substr(slash + 1), text);
  } else if (text == "true" || text == "false") {
    list.set(key, text == "true");
  } else if (const auto real = parsed(api::parse_real, text); !real) {
    list.set(key, text);
  } else if (const auto whole = parsed(api::parse_int, text);
             whole && text.find_first_of(".eE") == std::string::npos) {
    list.set(key, *whole);
  } else {
    list.set(key, *real);
  }
}

/// Collective.
ComplexVector spread(const space::Layout& layout, const LocalVector& entries, const char* name) {
  layout.comm().together([&] {
    if (static_cast<space::Index>(entries.size()) == layout.local_size()) return;
    throw InputError(fmt::format("{} has {} entries on rank {}, but A has {} rows there", name,
                                 entries.size(), layout.comm().rank(), layout.local_size()));
  });
  space::Block block(layout, 2);
  double* real = block.column(0);
  double* imag = block.column(1);
  for (const std::complex<double> entry : entries) {
    *real++ = entry.real();
    *imag++ = entry.imag();
  }
  return block.share();
}

}  // namespace
}  // namespace rakes::c

using namespace rakes::c;

std::string rakes_options::description() const {
  std::string words;
  for (const auto* settings : {&texts, &solver_parameters}) {
    for (const auto& [name, text] : *settings) {
      words += fmt::format(", {}{}{}", name, text.empty() ? "" : " = ", text);
    }
  }
  const auto mention = [&](const auto& callback, const char* name) {
    if (callback) words += fmt::format(", {}", name);
  };
  mention(hooks.monitor, "a monitor");
  mention(hooks.stop, "a stop callback");
  mention(hooks.notify, "a notify callback");
  mention(hooks.pole_rule, "a pole rule");
  mention(hooks.ordering, "an ordering");
  mention(shifted_solver.factorize, "a shifted solver");
  mention(shifted_solver.solve_adjoint, "its adjoint");
  mention(preconditioner.factorize, "a preconditioner");
  mention(preconditioner.solve_adjoint, "its adjoint");
  if (!start_vectors.empty()) words += fmt::format(", {} start vector(s)", start_vectors.size());
  if (warm_start) {
    for (const Mode& mode : *warm_start) {
      words += fmt::format(", a warm start at ({},{})", mode.pair.re, mode.pair.im);
    }
  }
  return words;
}

rakes::Options rakes_options::on(const rakes::space::Layout& layout) const {
  rakes::Options options = hooks;
  for (const auto& [name, text] : texts) spec_of(name).set(options, text);
  if (!solver_parameters.empty()) {
    const auto list = Teuchos::rcp(new Teuchos::ParameterList);
    for (const auto& [key, text] : solver_parameters) set_parameter(*list, key, text);
    options.solver_parameters = list;
  }
  options.shifted_solver = factory_of(shifted_solver, layout.comm());
  options.preconditioner = factory_of(preconditioner, layout.comm());
  for (const LocalVector& vector : start_vectors) {
    options.start_vectors.push_back(spread(layout, vector, "a start vector"));
  }
  if (warm_start) {
    for (const Mode& mode : *warm_start) {
      options.warm_start.push_back(
          {{mode.pair.re, mode.pair.im}, spread(layout, mode.right, "the warm start")});
    }
  }
  return options;
}

int rakes_options_create(rakes_options** options) {
  return guarded([&] {
    required(options, "options") = nullptr;
    *options = new rakes_options;
  });
}

void rakes_options_destroy(rakes_options* options) { delete options; }

int rakes_options_set(rakes_options* options, const char* name, const char* value) {
  return guarded([&] { set(options, name, value); });
}

int rakes_options_set_int(rakes_options* options, const char* name, int64_t value) {
  return guarded([&] { set(options, name, fmt::to_string(value).c_str()); });
}

int rakes_options_set_real(rakes_options* options, const char* name, double value) {
  return guarded([&] { set(options, name, fmt::to_string(value).c_str()); });
}

int rakes_options_set_complex(rakes_options* options, const char* name, double re, double im) {
  return guarded([&] { set(options, name, fmt::format("({},{})", re, im).c_str()); });
}

int rakes_options_unset(rakes_options* options, const char* name) {
  return guarded([&] {
    required(options, "options").texts.erase(std::string(spec_of(&required(name, "name")).name));
  });
}

int rakes_options_set_solver_parameter(rakes_options* options, const char* key, const char* value) {
  return guarded([&] {
    std::map<std::string, std::string>& parameters = required(options, "options").solver_parameters;
    if (key == nullptr) refuse_null("key");
    if (value == nullptr) {
      parameters.erase(key);
    } else {
      parameters[key] = value;
    }
  });
}

int rakes_options_set_start_vectors(rakes_options* options, int64_t count, int64_t rows, int scalar,
                                    const double* values) {
  return guarded([&] {
    rakes_options& handle = required(options, "options");
    check_scalar(scalar);
    if (count < 0 || rows < 0) {
      throw rakes::InputError(
          fmt::format("'count' and 'rows' may not be negative, but are {} and {}", count, rows));
    }
    if (count > 0 && rows > 0 && values == nullptr) refuse_null("values");
    std::vector<LocalVector> vectors(static_cast<std::size_t>(count));
    for (LocalVector& vector : vectors) {
      for (int64_t i = 0; i < rows; ++i, values += scalar) {
        vector.emplace_back(values[0], scalar == RAKES_COMPLEX ? values[1] : 0);
      }
    }
    handle.start_vectors = std::move(vectors);
  });
}

int rakes_options_set_warm_start(rakes_options* options, const rakes_result* result) {
  return guarded([&] {
    required(options, "options").warm_start = result == nullptr ? nullptr : result->modes;
  });
}
