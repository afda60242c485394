// Option values as people type them. Each function throws InputError, quoting the text.
#pragma once

#include <complex>
#include <cstdint>
#include <rakes/options.hpp>
#include <string_view>
#include <vector>

namespace rakes::api {

int parse_int(std::string_view text);
std::uint64_t parse_unsigned(std::string_view text);
/// A finite number, in any locale.
double parse_real(std::string_view text);
/// "2", "2i", "-i", "-0.1+2.2j", "3 - 4*i", "(1,2)".
std::complex<double> parse_complex(std::string_view text);
/// "X0,X1,Y0,Y1".
Rectangle parse_rectangle(std::string_view text);
/// "auto" (no poles), or a comma list of complex numbers, "inf" and ranges FIRST:STEP:LAST.
std::vector<std::complex<double>> parse_poles(std::string_view text);
/// A comma list of real numbers and ranges FIRST:STEP:LAST.
std::vector<double> parse_reals(std::string_view text);

}  // namespace rakes::api
