// Results as JSON, in the format that docs/formats.md describes. Not collective.
#pragma once

#include <optional>
#include <rakes/result.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace rakes::io {

/// Where a pencil came from.
struct Inputs {
  std::string a;
  std::optional<std::string> b = std::nullopt;
  double read_seconds = 0;
  /// Whether it stands for the map B x' = A x.
  bool is_discrete = false;
  /// The files of a polynomial, A0 first. Empty for a pencil.
  std::vector<std::string> coefficients = {};
};

/// With U+FFFD for the bytes that are not valid UTF-8.
std::string valid_utf8(std::string_view bytes);

std::string_view verdict_word(Verdict verdict);

/// The text is valid JSON whatever the strings hold, and its numbers read back exactly.
std::string result_json(const Result& result, const Inputs& inputs);
std::string result_json(const StabilityResult& result, const Inputs& inputs);

}  // namespace rakes::io
