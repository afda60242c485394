// What every JSON output shares. Not collective.
#pragma once

#include <complex>
#include <nlohmann/json.hpp>
#include <rakes/result.hpp>
#include <string>
#include <vector>

namespace rakes::io {

using Json = nlohmann::ordered_json;

/// Rises when a key goes or changes its meaning, but not when one is added.
constexpr int json_format = 1;

inline const char* status_word(bool has_converged) {
  return has_converged ? "converged" : "not_converged";
}

inline Json complex_json(std::complex<double> z) { return {{"re", z.real()}, {"im", z.imag()}}; }

inline Json points_json(const std::vector<std::complex<double>>& points) {
  Json json = Json::array();
  for (const auto z : points) json.push_back(complex_json(z));
  return json;
}

inline Json counts_json(const Counts& counts) {
  return {{"factorizations", counts.factorizations},
          {"solves", counts.solves},
          {"block_solves", counts.block_solves},
          {"restarts", counts.restarts}};
}

inline Json seconds_json(double of_reading, const Seconds& seconds) {
  return {{"read", of_reading},
          {"solve", seconds.total},
          {"factorizations", seconds.factorizations},
          {"solves", seconds.solves}};
}

/// The content of a file, with U+FFFD for the bytes that are not valid UTF-8.
inline std::string text_of(const Json& json) {
  constexpr int indent = 2;
  return json.dump(indent, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace) + '\n';
}

}  // namespace rakes::io
