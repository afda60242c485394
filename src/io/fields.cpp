#include "io/fields.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <optional>

namespace rakes::io {
namespace {

/// Drops a leading plus, and rewrites Fortran's exponents: 1.0D+00, 1.0Q+00 and 1.0-100.
std::string in_c_notation(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  std::string number(text);
  if (const auto letter = number.find_first_of("dDqQE"); letter != npos) number[letter] = 'e';
  // Fortran leaves the letter out only to make room for a third digit.
  constexpr std::size_t bare_exponent_length = 4;
  const auto sign = number.find_last_of("+-");
  if (sign != npos && sign + bare_exponent_length == number.size() && number.find('.') < sign &&
      number.find('e') == npos) {
    number.insert(sign, 1, 'e');
  }
  return number;
}

/// Overflow gives infinity, and underflow zero.
std::optional<double> to_double(const std::string& number) {
  double value = 0;
  const char* end = number.data() + number.size();
  const auto result = fast_float::from_chars(number.data(), end, value);
  if (result.ec == std::errc::invalid_argument || result.ptr != end) return std::nullopt;
  return value;
}

/// Whether the last digit written is worth at most 1. That of 1.2345678e+08 is worth 10.
bool resolves_units(const std::string& number) {
  const auto letter = number.find('e');
  if (letter == npos) return true;
  const auto point = number.find('.');
  const std::size_t decimals = point == npos ? 0 : letter - point - 1;
  const auto exponent = to_double(in_c_notation(std::string_view(number).substr(letter + 1)));
  return exponent && *exponent <= static_cast<double>(decimals);
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string quote(std::string_view text) {
  constexpr std::size_t max_shown = 48;  // more than any number takes
  std::string shown;
  for (const char c : text.substr(0, max_shown)) {
    const bool printable = c >= ' ' && c <= '~';
    shown += printable ? std::string(1, c) : fmt::format("\\x{:02X}", static_cast<std::uint8_t>(c));
  }
  return fmt::format("'{}{}'", shown, text.size() > max_shown ? "..." : "");
}

std::string_view Fields::word(std::string_view what) {
  if (empty()) lines_.fail(fmt::format("the {} is missing", what));
  const char* begin = next_;
  while (!ends_word(next_)) ++next_;
  return {begin, static_cast<std::size_t>(next_ - begin)};
}

std::int64_t Fields::integer(std::string_view what) {
  if (!empty()) {
    std::int64_t value = 0;
    const auto result = std::from_chars(next_, end_, value);
    if (result.ec == std::errc() && ends_word(result.ptr)) {
      next_ = result.ptr;
      return value;
    }
  }
  const auto text = word(what);
  const double value = finite_number(text, what);
  const auto refuse = [&](std::string_view cause) {
    lines_.fail(fmt::format("the {} {} {}", what, quote(text), cause));
  };
  constexpr double exact_limit = 0x1p53;  // from here on, doubles skip whole numbers
  if (std::abs(value) >= exact_limit) refuse("is too large");
  if (value != std::trunc(value)) refuse("is not a whole number");
  if (!resolves_units(in_c_notation(text))) refuse("may have been rounded; write all its digits");
  return static_cast<std::int64_t>(value);
}

std::int64_t Fields::count(std::string_view what) {
  const std::int64_t value = integer(what);
  if (value < 0) lines_.fail(fmt::format("the {} is negative: {}", what, value));
  return value;
}

double Fields::real(std::string_view what) {
  if (!empty()) {
    double value = 0;
    const auto result = fast_float::from_chars(next_, end_, value);
    if (result.ec == std::errc() && ends_word(result.ptr) && std::isfinite(value)) {
      next_ = result.ptr;
      return value;
    }
  }
  return finite_number(word(what), what);
}

double Fields::finite_number(std::string_view text, std::string_view what) const {
  const auto value = to_double(in_c_notation(text));
  if (value && std::isfinite(*value)) return *value;
  std::string_view cause = "is not a number";
  if (value) {
    cause = "is not finite in double precision";
  } else if (text.find(',') != npos) {
    cause = "holds a comma; use a decimal point, and blanks between numbers";
  }
  lines_.fail(fmt::format("the {} {} {}", what, quote(text), cause));
}

}  // namespace rakes::io
