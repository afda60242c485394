// Results as text for people. Scripts should read the JSON.
#pragma once

#include <complex>
#include <cstdint>
#include <rakes/options.hpp>
#include <rakes/result.hpp>
#include <string>
#include <string_view>

namespace rakes::cli {

/// Such as "1 solve" or "2 solves".
std::string counted(std::int64_t count, std::string_view noun);

/// The lines of a table of eigenvalues, without their endings, so that a column may follow.
std::string table_heading();
std::string table_row(int number, std::complex<double> value, double backward_error);

/// The first line: the answer, in words.
std::string headline(const Result& result, const Options& options, bool was_followed = false);
std::string headline(const StabilityResult& result, bool is_discrete = false);

/// What follows it: the eigenvalues, the coverage, the work done and the warnings.
std::string details(const Result& result, double read_seconds);

}  // namespace rakes::cli
