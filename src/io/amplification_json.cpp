#include "io/amplification_json.hpp"

#include <cmath>

#include "io/json.hpp"

// Json writes null for a number that is not finite.
namespace rakes::io {
namespace {

const char* name_of(Weight weight) {
  if (weight == Weight::given) return "given";
  return weight == Weight::mass ? "mass" : "identity";
}

std::string document(const AmplificationResult& result, const AmplificationInputs& inputs,
                     const Json& answer) {
  Json json;
  json["format"] = json_format;
  json["status"] = status_word(result.status == Status::converged);
  json["interrupted"] = result.was_interrupted;
  json["inputs"] = {{"A", inputs.pencil.a},
                    {"B", inputs.pencil.b ? Json(*inputs.pencil.b) : Json()}};
  for (const auto& [key, path] : inputs.files) json["inputs"][key] = path;
  json["n"] = result.size;
  json["tolerance"] = inputs.tolerance;
  json["weight"] = name_of(result.weight);
  json["input_weight"] = name_of(result.input_weight);
  json.update(answer);
  json["poles"] = points_json(result.poles);
  json["counts"] = counts_json(result.counts);
  json["seconds"] = seconds_json(inputs.pencil.read_seconds, result.seconds);
  json["notes"] = result.notes;
  json["warnings"] = result.warnings;
  return text_of(json);
}

}  // namespace

std::string amplification_json(const ResolventResult& result, const AmplificationInputs& inputs) {
  Json entries = Json::array();
  for (const Gains& entry : result.frequencies) {
    entries.push_back({{"omega", entry.omega},
                       {"gains", entry.gains},
                       {"error", entry.error},
                       {"converged", entry.has_converged},
                       {"infinite", !entry.gains.empty() && std::isinf(entry.gains.front())}});
  }
  return document(result, inputs, {{"resolvent", entries}});
}

std::string amplification_json(const GrowthResult& result, const AmplificationInputs& inputs) {
  Json entries = Json::array();
  for (const Growth& entry : result.times) {
    entries.push_back({{"time", entry.time},
                       {"gain", entry.gain},
                       {"error", entry.error},
                       {"converged", entry.has_converged},
                       {"infinite", std::isinf(entry.gain)}});
  }
  return document(result, inputs, {{"growth", entries}});
}

std::string amplification_json(const PseudospectrumResult& result,
                               const AmplificationInputs& inputs,
                               const std::optional<RegionValues>& eigenvalues) {
  Json infinite = Json::array();
  for (const std::vector<double>& row : result.norm) {
    infinite.push_back(Json::array());
    for (const double norm : row) infinite.back().push_back(std::isinf(norm));
  }
  Json answer;
  answer["pseudospectrum"] = {{"re", result.re},
                              {"im", result.im},
                              {"norm", result.norm},
                              {"error", result.error},
                              {"converged", result.has_converged},
                              {"infinite", infinite}};
  answer["eigenvalues"] = eigenvalues ? points_json(eigenvalues->values) : Json();
  answer["eigenvalues_certified"] = eigenvalues && eigenvalues->is_certified;
  return document(result, inputs, answer);
}

}  // namespace rakes::io
