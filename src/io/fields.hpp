// The words and numbers on a line of text, read the same way in every locale. No MPI.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "io/line_reader.hpp"

namespace rakes::io {

inline constexpr auto npos = std::string_view::npos;

/// Includes the Ctrl-Z with which DOS tools end a file.
inline bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1A';
}

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// The text in quotes, shortened and with unprintable bytes escaped, for a message.
std::string quote(std::string_view text);

/// A cursor over the line that a reader gave last. A percent sign starts a comment.
/// Every failure is an InputError that names the line; `what` names the field in it.
class Fields {
 public:
  Fields(std::string_view line, const LineReader& lines)
      : next_(line.data()), end_(line.data() + line.size()), lines_(lines) {}

  /// Whether only blanks and a comment remain.
  bool empty() {
    while (next_ != end_ && is_blank(*next_)) ++next_;
    return next_ == end_ || *next_ == '%';
  }

  std::string_view word(std::string_view what);
  /// Also in floating-point notation, if that has digits enough to fix the number.
  std::int64_t integer(std::string_view what);
  /// An integer that is not negative.
  std::int64_t count(std::string_view what);
  /// A finite number in the notation of C or Fortran.
  double real(std::string_view what);

 private:
  bool ends_word(const char* place) const {
    return place == end_ || is_blank(*place) || *place == '%';
  }
  double finite_number(std::string_view text, std::string_view what) const;

  const char* next_;
  const char* end_;
  const LineReader& lines_;
};

}  // namespace rakes::io
