#include "io/table_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "io/fields.hpp"

namespace rakes::io {
namespace {

constexpr std::string_view mixed_marks = "does not have the decimal mark of the other numbers";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_spreadsheet_error(std::string_view text) {
  const std::string_view word = text.substr(0, text.find_first_of(" \t,;"));
  return word == "#N/A" || word == "#NAME?" ||
         (word.size() > 2 && word[0] == '#' && word.back() == '!' && lower_case(word) != word);
}

/// A # or % starts a comment where it starts a word. Neither #DIV/0! nor the cell "50 %" does.
bool starts_comment(std::string_view line, std::size_t at, char separator) {
  if ((line[at] != '#' && line[at] != '%') || (at > 0 && !is_blank(line[at - 1]))) return false;
  if (line[at] == '#') return !is_spreadsheet_error(line.substr(at));
  const std::string_view rest = trimmed(line.substr(at + 1));
  return at == 0 || separator == ' ' || !(rest.empty() || rest.front() == separator);
}

/// The place behind the quotes or brackets that open at `at`, or `at` if none do.
std::size_t behind_enclosure(std::string_view line, std::size_t at) {
  if (line[at] != '"' && line[at] != '(') return at;
  std::size_t close = line.find(line[at] == '(' ? ')' : '"', at + 1);
  while (line[at] == '"' && close != npos && line.substr(close, 2) == "\"\"") {
    close = line.find('"', close + 2);
  }
  return close == npos ? at : close + 1;
}

/// With the minus sign, the spaces and the wide digits of typography replaced.
std::string in_ascii(std::string_view text) {
  std::string ascii;
  while (!text.empty()) {
    const std::string_view three = text.substr(0, 3);
    std::size_t length = 3;
    if (three == "\xE2\x88\x92") {
      ascii += '-';
    } else if (three >= "\xEF\xBC\x8B" && three <= "\xEF\xBC\x99" && three.size() == 3) {
      ascii += static_cast<char>('+' + (three[2] - '\x8B'));
    } else if (three == "\xE2\x80\xAF" || text.substr(0, 2) == "\xC2\xA0") {
      ascii += ' ';
      if (text[0] == '\xC2') length = 2;
    } else {
      ascii += text[0];
      length = 1;
    }
    text.remove_prefix(length);
  }
  return std::string(trimmed(ascii));
}

/// Whether this is a whole number with the mark between its thousands, such as -12,345.
bool is_grouped(std::string_view text, char mark) {
  if (!text.empty() && (text[0] == '-' || text[0] == '+')) text.remove_prefix(1);
  if (text.size() < 5 || text.size() % 4 == 0 || text[0] == '0') return false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if ((text.size() - k) % 4 == 0 ? text[k] != mark : !is_digit(text[k])) return false;
  }
  return true;
}

/// The length of the i, j or im that ends an imaginary part, or 0.
std::size_t unit_length(std::string_view text) {
  if (text.size() > 2 && text.substr(text.size() - 2) == "im") return 2;
  return text.size() > 1 && (text.back() == 'i' || text.back() == 'j') ? 1 : 0;
}

/// Where the sign of the imaginary part stands, or 0 if there is no real part.
std::size_t imaginary_start(std::string_view text) {
  for (std::size_t at = 1; at < text.size(); ++at) {
    const bool is_sign = text[at] == '+' || text[at] == '-';
    if (is_sign && std::string_view("eEdD").find(text[at - 1]) == npos) return at;
  }
  return 0;
}

}  // namespace

void split_cells(std::string_view line, char separator, std::vector<Cell>& cells) {
  cells.clear();
  const auto parts = [&](char c) { return separator == ' ' ? is_blank(c) : c == separator; };
  // Blanks and the marks of comments lie below every character of a number.
  const auto ends_cell = [&](std::size_t at) {
    return line[at] == separator ||
           (line[at] <= '%' && (parts(line[at]) || starts_comment(line, at, separator)));
  };
  for (std::size_t at = 0; at < line.size(); ++at) {
    while (at < line.size() && is_blank(line[at]) && (separator == ' ' || line[at] != separator))
      ++at;
    if (at == line.size()) break;
    const std::size_t start = at;
    at = behind_enclosure(line, at);
    while (at < line.size() && !ends_cell(at)) ++at;
    const std::string_view text = trimmed(line.substr(start, at - start));
    const bool is_quoted = text.size() > 1 && text.front() == '"' && text.back() == '"';
    cells.push_back({is_quoted ? trimmed(text.substr(1, text.size() - 2)) : text, is_quoted});
    if (at < line.size() && !parts(line[at])) break;
  }
  while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
}

bool holds_no_cells(std::string_view line) {
  line = trimmed(line);
  if (!line.empty() && is_digit(line.front())) return false;
  // A spreadsheet writes an empty row as its separators.
  return line.find_first_not_of(",;\" \t") == npos || starts_comment(line, 0, ' ') ||
         line.substr(0, 3) == "```";
}

bool is_meant_as_number(std::string_view text) {
  const std::string word = lower_case(in_ascii(text));
  const std::size_t start = word.find_first_not_of("(+-.,");
  if (start == npos) return false;
  const std::string_view rest = std::string_view(word).substr(start);
  return is_digit(rest[0]) || rest == "na" || rest == "n/a" || rest == "nan" || rest == "inf" ||
         is_spreadsheet_error(text);
}

void CellNumbers::preview(const Cell& cell) {
  if (!(takes_comma_ || cell.is_quoted) || cell.text.find(',') == npos) return;
  const std::string text = in_ascii(cell.text);
  if (!is_meant_as_number(text) || text[0] == '(') return;
  const std::size_t last = text.find_last_of(".,");
  if (text[last] == ',' && !is_grouped(text, ',')) has_comma_ = true;
  const char other = text[last] == ',' ? '.' : ',';
  if (is_grouped(std::string_view(text).substr(0, last), other)) group_mark_ = other;
}

std::string_view CellNumbers::note_point(std::string_view number) {
  has_point_ = true;
  is_point_proven_ = is_point_proven_ || !is_grouped(number, '.');
  return has_comma_ ? mixed_marks : "";
}

std::string_view CellNumbers::settle_marks() {
  const std::size_t last = text_.find_last_of(".,");
  // A mark that comes twice is no decimal mark.
  const bool is_whole = last == npos || text_.find(text_[last]) != last ||
                        (text_[last] == group_mark_ && is_grouped(text_, group_mark_));
  const std::size_t decimal = is_whole ? npos : last;
  const std::string whole = text_.substr(0, decimal);
  const std::size_t group = whole.find_first_of(".,' ");
  if (group != npos && !is_grouped(whole, whole[group])) return "is not a number";
  if (decimal != npos && text_[decimal] == '.') {
    if (const auto fault = note_point(text_); !fault.empty()) return fault;
  } else if (decimal != npos) {
    if (!has_comma_ && is_grouped(text_, ',')) {
      return "holds a comma that may be a decimal comma or part thousands; use a decimal point";
    }
    if (has_point_) return mixed_marks;
    has_comma_ = true;
    text_[decimal] = '.';
  }
  if (group != npos) {
    const auto end = text_.begin() + static_cast<std::ptrdiff_t>(whole.size());
    text_.erase(std::remove(text_.begin(), end, whole[group]), end);
  }
  return text_.find_first_of(" \t\f\v\x1A") == npos ? "" : "is not a number";
}

std::string_view CellNumbers::plain(const Cell& cell, std::string_view what,
                                    const LineReader& lines) {
  const std::string_view text = cell.text;
  if (text.empty()) lines.fail(fmt::format("the {} is missing: a cell is empty", what));
  // Among decimal commas, 12.0 is still no number with thousands.
  if (has_comma_ && text.size() > 2 && text.substr(text.size() - 2) == ".0" &&
      text.find_first_not_of("-0123456789") == text.size() - 2) {
    return text;
  }
  const auto check = [&](std::string_view fault) {
    if (!fault.empty()) lines.fail(fmt::format("the {} {} {}", what, quote(text), fault));
  };
  int points = 0;
  bool is_usual = text.back() != '-';
  for (const char c : text) {
    if (is_digit(c)) continue;
    if (c == '.') ++points;
    is_usual = is_usual && (c == '.' || c == '-' || c == '+' || c == 'e' || c == 'E');
  }
  if (is_usual && points <= (group_mark_ == '.' ? 0 : 1)) {
    if (points == 1) check(note_point(text));
    return text;
  }
  text_ = in_ascii(text);
  if (text_.empty()) check("is not a number");
  if (text_.find('%') != npos) check("has a percent sign; write it as a plain number");
  if (text_[0] == '(') check("is in brackets, which may or may not mean a minus; write the sign");
  if (text_.back() == '-' && is_digit(text_[0])) text_ = '-' + text_.substr(0, text_.size() - 1);
  if (!takes_comma_ && !cell.is_quoted && text_.find(',') != npos) {
    check("holds a comma; use a decimal point, or semicolons between numbers");
  }
  check(settle_marks());
  return text_;
}

std::int64_t CellNumbers::index(const Cell& cell, std::string_view what, const LineReader& lines) {
  // Nearly every index is bare digits.
  std::int64_t bare = 0;
  const char* const last = cell.text.data() + cell.text.size();
  const auto [stop, fault] = std::from_chars(cell.text.data(), last, bare);
  if (fault == std::errc() && stop == last && is_digit(cell.text.front())) return bare;
  // 12.0 says nothing of the values' decimal mark.
  const std::size_t end = cell.text.find_first_not_of("0123456789");
  const bool is_bare = end == npos ? !cell.text.empty() : end > 0 && cell.text.substr(end) == ".0";
  return Fields(is_bare ? cell.text.substr(0, end) : plain(cell, what, lines), lines).count(what);
}

double CellNumbers::real(const Cell& cell, std::string_view what, const LineReader& lines) {
  return Fields(plain(cell, what, lines), lines).real(what);
}

CellNumbers::Value CellNumbers::value(const Cell& cell, const LineReader& lines) {
  std::string_view text = cell.text;
  const bool has_brackets = text.size() > 2 && text.front() == '(' && text.back() == ')';
  if (has_brackets) text = trimmed(text.substr(1, text.size() - 2));
  const auto part = [&](std::string_view digits, std::string_view what) {
    return real({trimmed(digits), cell.is_quoted}, what, lines);
  };
  const std::size_t unit = unit_length(text);
  if (unit == 0 || !is_meant_as_number(text)) {
    // Between separators, (1,5) may as well be an accountant's -1.5.
    const std::size_t comma =
        has_brackets && !takes_comma_ && !cell.is_quoted ? text.find(',') : npos;
    if (comma == npos) return {real(cell, "value", lines), false};
    const double first = part(text.substr(0, comma), "real part");
    return {{first, part(text.substr(comma + 1), "imaginary part")}, true};
  }
  text.remove_suffix(unit);
  const std::size_t sign = imaginary_start(text);
  if (sign == 0) return {{0, part(text, "imaginary part")}, true};
  const double first = part(text.substr(0, sign), "real part");
  const std::string_view rest = trimmed(text.substr(sign + 1));
  const double second = rest.empty() ? 1 : part(rest, "imaginary part");
  return {{first, text[sign] == '-' ? -second : second}, true};
}

}  // namespace rakes::io
