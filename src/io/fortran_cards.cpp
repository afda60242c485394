#include "io/fortran_cards.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>

#include "io/fields.hpp"

namespace rakes::io {
namespace {

/// A cursor over a format in lower case and without blanks.
class FormatText {
 public:
  explicit FormatText(std::string_view text) : rest_(text) {}

  bool empty() const { return rest_.empty(); }

  bool take(std::string_view word) {
    const bool found = rest_.substr(0, word.size()) == word;
    if (found) rest_.remove_prefix(word.size());
    return found;
  }

  /// A number that `suffix` follows. Without both, nothing is taken.
  std::optional<std::size_t> take_number(std::string_view suffix = "") {
    constexpr std::size_t max_digits = 6;  // no line is longer
    const std::size_t digits = std::min(rest_.find_first_not_of("0123456789"), rest_.size());
    if (digits == 0 || digits > max_digits || rest_.substr(digits, suffix.size()) != suffix) {
      return std::nullopt;
    }
    const std::size_t number = std::stoul(std::string(rest_.substr(0, digits)));
    rest_.remove_prefix(digits + suffix.size());
    return number;
  }

 private:
  std::string_view rest_;
};

std::optional<FortranFormat> take_format(FormatText& text) {
  FortranFormat format;
  const auto take_scale = [&] {
    if (const auto scale = text.take_number("p")) format.has_scale = *scale != 0;
    text.take(",");
  };
  if (!text.take("(")) return std::nullopt;
  take_scale();
  format.per_line = text.take_number().value_or(1);
  const bool is_group = text.take("(");
  if (is_group) {
    format.width += text.take_number("x").value_or(0);
    text.take(",");
    take_scale();
  }
  const bool is_integer = text.take("i");
  const auto take_any = [&](std::initializer_list<std::string_view> words) {
    return std::any_of(words.begin(), words.end(), [&](auto word) { return text.take(word); });
  };
  if (!is_integer && !take_any({"es", "en", "e", "d", "f", "g"})) return std::nullopt;
  format.width += text.take_number().value_or(0);
  if (text.take(".")) format.has_decimals = text.take_number().value_or(0) > 0 && !is_integer;
  if (text.take("e")) text.take_number();
  if (is_group && text.take(",")) text.take_number("x");
  if ((is_group && !text.take(")")) || !text.take(")") || format.per_line == 0) return std::nullopt;
  return format;
}

/// Old compilers wrote a blank for the plus of an exponent: 1.0E 01.
bool is_exponent_gap(std::string_view text, std::size_t blank) {
  return blank > 0 && std::string_view("eEdD").find(text[blank - 1]) != npos;
}

}  // namespace

std::vector<FortranFormat> parse_fortran_formats(std::string_view line, const LineReader& lines) {
  std::string packed = lower_case(line);
  packed.erase(std::remove_if(packed.begin(), packed.end(), is_blank), packed.end());
  std::vector<FortranFormat> formats;
  FormatText text(packed);
  // A fourth format is that of the right-hand sides, which are not read.
  while (!text.empty() && formats.size() < 3) {
    const auto format = take_format(text);
    if (!format) break;
    formats.push_back(*format);
  }
  if (formats.size() < 2) {
    lines.fail(fmt::format("expected Fortran formats such as '(16I5) (16I5) (4E20.12)', found {}",
                           quote(line)));
  }
  return formats;
}

bool next_card(LineReader& lines, std::string_view& card) {
  while (lines.next(card)) {
    while (!card.empty() && is_blank(card.back())) card.remove_suffix(1);
    if (!card.empty()) return true;
  }
  return false;
}

std::int64_t CardSection::integer() { return Fields(next_field(), lines_).integer(what_); }

double CardSection::real() {
  std::string text(next_field());
  std::replace(text.begin(), text.end(), ' ', '+');
  const double value = Fields(text, lines_).real(what_);
  // Fortran would scale these, but the C programs that write them do not mean that.
  const bool implies_point = format_.has_decimals && text.find('.') == npos;
  const bool implies_scale = format_.has_scale && text.find_first_of("eEdDqQ+-", 1) == npos;
  if (value != 0 && (implies_point || implies_scale)) {
    lines_.fail(fmt::format("the {} {} is ambiguous: without {}, Fortran scales it by its format",
                            what_, quote(text), implies_point ? "a decimal point" : "an exponent"));
  }
  return value;
}

std::string_view CardSection::next_field() {
  if (next_ == fields_.size()) read_card();
  return fields_[next_++];
}

void CardSection::read_card() {
  std::string_view card;
  if (!next_card(lines_, card)) {
    lines_.fail(fmt::format("too few entries: the file ends where a {} should be, with {} to come",
                            what_, unread_));
  }
  if (card.find('%') != npos) lines_.fail("this format has no comments, but the line holds a '%'");
  const auto count =
      static_cast<std::size_t>(std::min(unread_, static_cast<std::int64_t>(format_.per_line)));
  unread_ -= static_cast<std::int64_t>(count);
  next_ = 0;

  constexpr std::size_t card_columns = 72;  // the rest of a punched card held its serial number
  std::string_view numbers = card;
  if (format_.per_line * format_.width <= card_columns && card.size() > card_columns) {
    numbers = card.substr(0, card.find_last_not_of(' ', card_columns - 1) + 1);
  }
  if (split_by_columns(numbers, count, format_.width)) {
    kept_to_columns_ = true;
    return;
  }
  // SciPy writes its values one column narrower than it declares.
  if (!kept_to_columns_ && format_.has_decimals && format_.width > 0 &&
      split_by_columns(card, count, format_.width - 1)) {
    return;
  }
  if (kept_to_columns_ && !lines_.line_was_ended()) {
    lines_.fail("the file ends within this line; is it truncated?");
  }
  kept_to_columns_ = false;
  split_at_blanks(card);
  if (fields_.size() != count) {
    lines_.fail(fmt::format("the header calls for {} number(s) on this line, each a {}, not {}",
                            count, what_, quote(card)));
  }
}

bool CardSection::split_by_columns(std::string_view card, std::size_t count, std::size_t width) {
  fields_.clear();
  if (width == 0 || card.size() != count * width) return false;
  for (std::size_t k = 0; k < count; ++k) {
    const std::string_view columns = card.substr(k * width, width);
    if (is_blank(columns.back())) return false;
    const std::string_view field = trimmed(columns);
    for (std::size_t place = 0; place < field.size(); ++place) {
      if (is_blank(field[place]) && !(field[place] == ' ' && is_exponent_gap(field, place))) {
        return false;
      }
    }
    fields_.push_back(field);
  }
  return true;
}

void CardSection::split_at_blanks(std::string_view card) {
  fields_.clear();
  for (Fields words(card, lines_); !words.empty();) fields_.push_back(words.word(what_));
}

}  // namespace rakes::io
