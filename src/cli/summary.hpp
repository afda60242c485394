// Results as text for people. Scripts should read the JSON.
#pragma once

#include <rakes/options.hpp>
#include <rakes/result.hpp>
#include <string>

namespace rakes::cli {

/// The first line: the answer, in words.
std::string headline(const Result& result, const Options& options);
std::string headline(const StabilityResult& result);

/// What follows it: the eigenvalues, the coverage, the work done and the warnings.
std::string details(const Result& result, double read_seconds);

}  // namespace rakes::cli
