// Results as JSON, in the format that docs/files.md describes. Not collective.
#pragma once

#include <rakes/result.hpp>
#include <string>
#include <string_view>

namespace rakes::io {

/// Rises when a key goes or changes its meaning, but not when one is added.
constexpr int json_format = 1;

std::string_view name_of(Verdict verdict);

/// The text is valid JSON whatever the strings hold, and its numbers read back exactly.
std::string result_json(const Result& result, double read_seconds);
std::string result_json(const StabilityResult& result, double read_seconds);

}  // namespace rakes::io
