#include "api/parse.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <limits>
#include <optional>
#include <rakes/error.hpp>

namespace rakes::api {
namespace {

using Complex = std::complex<double>;

/// Each point may cost a factorisation, so a longer range is a typing error.
constexpr double most_points_in_range = 10000;
/// The share of a step by which a range may miss its last point through rounding.
constexpr double range_slack = 1e-9;

[[noreturn]] void refuse(std::string_view text, std::string_view expected) {
  throw InputError(fmt::format("'{}' is not {}", text, expected));
}

std::string_view trimmed(std::string_view text) {
  const auto first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

/// Splits at the separators that are outside parentheses.
std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  int depth = 0;
  std::size_t start = 0;
  for (std::size_t i = 0; i <= text.size(); ++i) {
    if (i == text.size() || (text[i] == separator && depth == 0)) {
      pieces.push_back(trimmed(text.substr(start, i - start)));
      start = i + 1;
    } else if (text[i] == '(' || text[i] == ')') {
      depth += text[i] == '(' ? 1 : -1;
    }
  }
  return pieces;
}

/// Takes one of the characters from the front, if it is there, and the blanks after it.
bool take(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text.front()) == std::string_view::npos) return false;
  text = trimmed(text.substr(1));
  return true;
}

struct Term {
  double value = 1;
  bool has_sign = false;
  bool is_imaginary = false;
};

/// Takes "[sign] number", "[sign] number [*] i" or "[sign] i" from the front.
std::optional<Term> take_term(std::string_view& text) {
  Term term;
  const bool negative = take(text, "-");
  term.has_sign = negative || take(text, "+");
  const bool has_number =
      !text.empty() && (text.front() == '.' || (text.front() >= '0' && text.front() <= '9'));
  if (has_number) {
    const auto [end, error] =
        fast_float::from_chars(text.data(), text.data() + text.size(), term.value);
    if (error != std::errc() || !std::isfinite(term.value)) return std::nullopt;
    text = trimmed(text.substr(static_cast<std::size_t>(end - text.data())));
  }
  const bool has_times = has_number && take(text, "*");
  term.is_imaginary = take(text, "ijIJ");
  if (!term.is_imaginary && (has_times || !has_number)) return std::nullopt;
  if (negative) term.value = -term.value;
  return term;
}

template <class Integer>
Integer parse_integer(std::string_view text, std::string_view expected) {
  std::string_view digits = trimmed(text);
  take(digits, "+");
  Integer value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size()) refuse(text, expected);
  return value;
}

/// `noun` says what the points are.
void append_range(std::string_view text, std::string_view noun, std::vector<Complex>& points) {
  const auto pieces = split(text, ':');
  if (pieces.size() != 3) refuse(text, "a range FIRST:STEP:LAST, such as -20i:2i:20i");
  const Complex first = parse_complex(pieces[0]);
  const Complex step = parse_complex(pieces[1]);
  const Complex steps = (parse_complex(pieces[2]) - first) / step;
  if (step == 0.0 || !(steps.real() >= 0) ||
      std::abs(steps.imag()) > range_slack * (1 + steps.real())) {
    refuse(text,
           fmt::format("a range: its step does not lead from the first {} to the last", noun));
  }
  if (steps.real() >= most_points_in_range) {
    refuse(text, fmt::format("a range of at most {} {}s", most_points_in_range, noun));
  }
  // Multiples of the step come out as exact opposites, so conjugate poles share a factorisation.
  const Complex offset = first / step;
  const double whole = std::round(2 * offset.real()) / 2;
  const bool on_lattice = std::abs(offset - whole) <= range_slack;
  for (int i = 0; i <= steps.real() + range_slack; ++i) {
    points.push_back(on_lattice ? (whole + i) * step : first + static_cast<double>(i) * step);
  }
}

}  // namespace

int parse_int(std::string_view text) {
  return parse_integer<int>(text, "a whole number below 2^31");
}

std::uint64_t parse_unsigned(std::string_view text) {
  return parse_integer<std::uint64_t>(text, "a whole number from 0 to 2^64 - 1");
}

double parse_real(std::string_view text) {
  std::string_view rest = trimmed(text);
  const auto term = take_term(rest);
  if (!term || term->is_imaginary || !rest.empty()) refuse(text, "a finite real number");
  return term->value;
}

Complex parse_complex(std::string_view text) {
  constexpr std::string_view expected = "a complex number such as 2i, -0.1+2.2j or (1,2)";
  std::string_view rest = trimmed(text);
  if (rest.size() >= 2 && rest.front() == '(' && rest.back() == ')') {
    const auto parts = split(rest.substr(1, rest.size() - 2), ',');
    if (parts.size() == 2) return {parse_real(parts[0]), parse_real(parts[1])};
    if (parts.size() > 2) refuse(text, expected);
    rest = parts[0];
  }
  const auto as_complex = [](const Term& term) {
    return term.is_imaginary ? Complex(0, term.value) : Complex(term.value, 0);
  };
  const auto first = take_term(rest);
  if (!first) refuse(text, expected);
  if (rest.empty()) return as_complex(*first);
  const auto second = take_term(rest);
  if (!second || !second->has_sign || second->is_imaginary == first->is_imaginary ||
      !rest.empty()) {
    refuse(text, expected);
  }
  return as_complex(*first) + as_complex(*second);
}

Rectangle parse_rectangle(std::string_view text) {
  const auto sides = split(text, ',');
  if (sides.size() != 4) refuse(text, "a rectangle X0,X1,Y0,Y1");
  return {parse_real(sides[0]), parse_real(sides[1]), parse_real(sides[2]), parse_real(sides[3])};
}

std::vector<Complex> parse_poles(std::string_view text) {
  std::vector<Complex> poles;
  if (trimmed(text) == "auto") return poles;
  for (const std::string_view item : split(text, ',')) {
    if (item == "inf" || item == "Inf" || item == "infinity") {
      poles.emplace_back(std::numeric_limits<double>::infinity(), 0);
    } else if (item.find(':') != std::string_view::npos) {
      append_range(item, "pole", poles);
    } else {
      poles.push_back(parse_complex(item));
    }
  }
  return poles;
}

std::vector<double> parse_reals(std::string_view text) {
  std::vector<double> numbers;
  for (const std::string_view item : split(text, ',')) {
    const auto pieces = split(item, ':');
    if (pieces.size() == 1) {
      numbers.push_back(parse_real(item));
      continue;
    }
    if (pieces.size() != 3) refuse(item, "a range FIRST:STEP:LAST, such as -2:0.25:1");
    for (const std::string_view piece : pieces) parse_real(piece);  // refuses a complex one
    std::vector<Complex> range;
    append_range(item, "number", range);
    for (const Complex point : range) numbers.push_back(point.real() + 0.0);
  }
  return numbers;
}

}  // namespace rakes::api
